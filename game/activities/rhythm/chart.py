"""The notes of one play, in seconds of song time."""

from dataclasses import dataclass, replace
from itertools import pairwise

from calibration.procedure.cues import NoteKind
from calibration.profiles.plan import Plan
from game.activities.base.player_fit import PlayerFit
from game.audio.music import Music
from game.audio.outline import Outline, outline_of
from game.audio.render import Performance
from game.audio.score import CUE_SONG
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

TAP_SECONDS = 0.7
_TAP_SHARE = 0.55  # of the time to the next note
_PERFECT_SHARE = 0.35  # of the hit window
# Muscles that build up slowly are recognised this long before the move shows, and are not early.
_RUN_UP_SECONDS = 0.33
_NARROWEST_PERFECT = 0.08  # an onset cannot be told more exactly
_CUE_TEMPO = 96
_LONGEST_CUE_MUSIC_SECONDS = 600.0  # a long replay plays on in silence, so that it starts at once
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

    def end_after(self, last: Note) -> float:
        """How long a chart must last for its last note to be judged."""
        return last.end + self.delay + self.late + 0.7


# A recording's cues came unannounced. This is 0.5 s before to 2 s after.
AFTER_A_CUE = Timing(delay=0.3, early=0.8, late=1.7, perfect=0.35)


@dataclass(frozen=True)
class Chart:
    """`rests` are stretches without notes, each from and until a time, that the plan asks for."""

    level: str
    title: str
    music: Music
    outline: Outline
    seconds: float
    notes: tuple[Note, ...]
    timing: Timing
    rests: tuple[tuple[float, float], ...] = ()

    @property
    def tempo(self) -> float:
        return self.outline.tempo


def timing_for(fit: PlayerFit) -> Timing:
    window = fit.difficulty.window
    perfect = max(_NARROWEST_PERFECT, _PERFECT_SHARE * window)
    early = max(window, _RUN_UP_SECONDS)
    return Timing(fit.delay, early, window, perfect, fit.difficulty.steadiness)


def effort_band(kind: NoteKind, plan: Plan) -> tuple[float, float] | None:
    least, most = plan.least_effort / 100, plan.most_effort / 100
    middle = (least + most) / 2
    return {NoteKind.GENTLE: (least, middle), NoteKind.FIRM: (middle, most)}.get(kind)


def with_room(notes: list[Note]) -> tuple[Note, ...]:
    """Each tap shortened so that the arm has time to come back before the next note."""
    gaps = [_TAP_SHARE * (after.time - note.time) for note, after in pairwise(notes)]
    return tuple(
        replace(note, length=min(TAP_SECONDS, gap)) if note.kind is NoteKind.TAP else note
        for note, gap in zip(notes, [*gaps, TAP_SECONDS], strict=False)
    )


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
    music = Performance(CUE_SONG, _CUE_TEMPO, min(recording.seconds, _LONGEST_CUE_MUSIC_SECONDS))
    title, outline = "Cues of a recording", outline_of(music.score, _CUE_TEMPO)
    return Chart("cues", title, music, outline, recording.seconds, tuple(notes), AFTER_A_CUE)
