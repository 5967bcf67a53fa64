"""The notes of one play, in seconds of song time."""

from dataclasses import dataclass

from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_SHORTEST_OPENING_CUE_SECONDS = 1.0


@dataclass(frozen=True)
class Note:
    """Start `gesture` at `time`. It is expected to last about `length`."""

    gesture: str
    time: float
    length: float


@dataclass(frozen=True)
class Timing:
    """A gesture recognised `delay` after its note is on time. The rest are margins around that."""

    delay: float
    early: float
    late: float
    perfect: float


# Muscles ramp up and the decoder waits for evidence, so windows are far wider than for keys.
ON_THE_BEAT = Timing(delay=0.28, early=0.5, late=0.55, perfect=0.17)
# A recording's cues came unannounced. This is 0.5 s before to 2 s after, as in the benchmarks.
AFTER_A_CUE = Timing(delay=0.5, early=1.0, late=1.5, perfect=0.25)


@dataclass(frozen=True)
class Chart:
    level: str
    title: str
    song: str
    tempo: float
    seconds: float
    notes: tuple[Note, ...]
    timing: Timing = ON_THE_BEAT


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
        answerable = time <= last_start if time else length >= _SHORTEST_OPENING_CUE_SECONDS
        if span.label != REST and answerable:
            notes.append(Note(spelling.get(span.label.casefold(), span.label), time, length))
    return Chart(
        "cues",
        "Cues of a recording",
        "steady_beat",
        96,
        recording.seconds,
        tuple(notes),
        AFTER_A_CUE,
    )
