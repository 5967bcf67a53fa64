"""The notes of one play, in seconds of song time."""

from dataclasses import dataclass

from calibration.procedure.cues import NoteKind
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_SHORTEST_OPENING_CUE_SECONDS = 1.0
_SHORTEST_TAIL_SECONDS = 0.2


@dataclass(frozen=True)
class Note:
    """Start `gesture` at `time`, and keep it for `length`; a tap need not be kept.

    `band` is the least and most effort, for a gentle or firm note.
    """

    gesture: str
    time: float
    length: float
    kind: NoteKind = NoteKind.TAP
    band: tuple[float, float] | None = None

    @property
    def end(self) -> float:
        """When it stops asking for anything."""
        return self.time if self.kind is NoteKind.TAP else self.time + self.length


@dataclass(frozen=True)
class Timing:
    """A move whose onset is `delay` after its note is on time, and the next three are margins
    around that. `steadiness` is the share of a long note that must be kept."""

    delay: float
    early: float
    late: float
    perfect: float
    steadiness: float = 0.6


# A recording's cues came unannounced. This is 0.5 s before to 2 s after.
AFTER_A_CUE = Timing(delay=0.3, early=0.8, late=1.7, perfect=0.35)


@dataclass(frozen=True)
class Chart:
    level: str
    title: str
    song: str
    tempo: float
    seconds: float
    notes: tuple[Note, ...]
    timing: Timing


def chart_from_cues(recording: Recording, gestures: tuple[str, ...]) -> Chart:
    """A note for every gesture label that the recording leaves time to answer.

    Labels take the spelling that they have in `gestures`.
    """
    spelling = {gesture.casefold(): gesture for gesture in gestures}
    last_start = recording.seconds - AFTER_A_CUE.delay - AFTER_A_CUE.late
    notes = []
    for span in recording.spans:
        time, length = span.start / recording.rate, len(span) / recording.rate
        # A short label at the very start is the tail of a cue from before the cut.
        is_whole = time + length + _SHORTEST_TAIL_SECONDS <= recording.seconds
        answerable = time <= last_start or is_whole
        answerable = answerable if time else length >= _SHORTEST_OPENING_CUE_SECONDS
        if span.label != REST and answerable:
            notes.append(Note(spelling.get(span.label.casefold(), span.label), time, length))
    title = "Cues of a recording"
    return Chart("cues", title, "steady_beat", 96, recording.seconds, tuple(notes), AFTER_A_CUE)
