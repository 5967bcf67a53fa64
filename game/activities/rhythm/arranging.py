"""A level as written -> the chart for one player."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from calibration.procedure.cues import NoteKind
from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.chart import Chart, Note, Timing
from game.activities.rhythm.level_file import Level, LevelNote
from gestures.vocabulary import REST

TAP_SECONDS = 0.7
_TAP_SHARE = 0.55  # of the time to the next note
_PERFECT_SHARE = 0.35  # of the hit window
# Muscles that build up slowly are recognised this long before the move shows, and are not early.
_RUN_UP_SECONDS = 0.33
_NARROWEST_PERFECT = 0.08  # an onset cannot be told more exactly
_SLOWEST_FOR_RUNS = 0.85  # of the written tempo
_SHARE_SLACK = 1.0  # notes that a gesture may be ahead of its share, to keep a pattern whole
_LEAST_OF_SHARE = 0.3  # what a gesture that is ahead for the day still gets, for variety


def arrange(level: Level, fit: PlayerFit) -> Chart:
    difficulty = fit.difficulty
    tempo = _tempo(level, fit)
    spaced = _spaced(level, fit, 60 / tempo)
    cast = _GestureAssigner(fit, [slot for slot, _ in spaced if slot is not None])
    notes = [
        note if slot is None else replace(note, gesture=cast.take(slot)) for slot, note in spaced
    ]
    for i, (note, following) in enumerate(pairwise(list(notes))):
        if note.kind is NoteKind.TAP:
            room = _TAP_SHARE * (following.time - note.time)
            notes[i] = replace(note, length=min(TAP_SECONDS, room))
    window = difficulty.window
    perfect = max(_NARROWEST_PERFECT, _PERFECT_SHARE * window)
    timing = Timing(fit.delay, max(window, _RUN_UP_SECONDS), window, perfect, difficulty.steadiness)
    seconds = max(level.beats * 60 / tempo, notes[-1].end + fit.delay + window + 0.7)
    return Chart(level.id, level.title, level.song, tempo, seconds, tuple(notes), timing)


def _tempo(level: Level, fit: PlayerFit) -> int:
    """The difficulty's tempo, or a slower one if notes would come too close and be left out."""
    wanted = round(level.tempo * fit.difficulty.tempo)
    slowest = min(wanted, round(level.tempo * _SLOWEST_FOR_RUNS))
    return max(range(wanted, slowest - 1, -1), key=lambda bpm: len(_spaced(level, fit, 60 / bpm)))


def _spaced(level: Level, fit: PlayerFit, beat: float) -> list[tuple[int | None, Note]]:
    """Each note's slot and the note, without those that come too soon for this player."""
    kept: list[tuple[int | None, Note]] = []
    overrun: float | None = None  # of the last note past its written end; None if it was left out
    for written in level.notes:
        note = _note(written, fit, beat)
        if note.kind is NoteKind.RELAX:
            if overrun is not None:  # it stays with the note that it lets go of
                kept.append((None, replace(note, time=note.time + overrun)))
            continue
        last = kept[-1][1] if kept else None
        # A relax note is a gap already.
        free = last and (last.time if last.kind is NoteKind.RELAX else last.end)
        if last and (note.time + 1e-6 < (free or 0) + fit.difficulty.gap or note.time < last.end):
            overrun = None
        else:
            kept.append((written.slot, note))
            overrun = 0.0 if note.kind is NoteKind.TAP else note.length - written.beats * beat
    return kept


def _note(written: LevelNote, fit: PlayerFit, beat: float) -> Note:
    plan, kind = fit.plan, written.kind
    length = written.beats * beat
    if kind is NoteKind.TAP:
        length = TAP_SECONDS
    elif kind is not NoteKind.RELAX:
        length = plan.hold_seconds or length
    least, most = plan.least_effort / 100, plan.most_effort / 100
    bands = {
        NoteKind.GENTLE: (least, (least + most) / 2),
        NoteKind.FIRM: ((least + most) / 2, most),
    }
    return Note(REST, written.beat * beat, length, kind, bands.get(kind))


class _GestureAssigner:
    """Gives the letters to gestures, so that over a day each gets its share of the plan.

    A level with fewer letters than the player has gestures takes those that are furthest behind.
    """

    def __init__(self, fit: PlayerFit, slots: list[int]) -> None:
        """`slots` has one entry a note."""
        self._slots = sorted(set(slots))
        parts = {g: share / sum(fit.shares.values()) for g, share in fit.shares.items()}
        by_the_end = len(slots) + sum(fit.done.get(gesture, 0) for gesture in parts)
        owed = {g: part * by_the_end - fit.done.get(g, 0) for g, part in parts.items()}
        chosen = sorted(owed, key=lambda g: -owed[g])[: len(self._slots)]
        self._shares = {
            g: max(owed[g], _LEAST_OF_SHARE * parts[g] * len(slots)) for g in parts if g in chosen
        }
        self._given: Counter[str] = Counter()

    def take(self, slot: int) -> str:
        gestures, total = list(self._shares), sum(self._shares.values())
        count = self._given.total() + 1
        ahead = {g: self._given[g] - count * share / total for g, share in self._shares.items()}
        gesture = gestures[self._slots.index(slot) % len(gestures)]
        if ahead[gesture] > _SHARE_SLACK:
            gesture = min(gestures, key=lambda g: ahead[g])
        self._given[gesture] += 1
        return gesture
