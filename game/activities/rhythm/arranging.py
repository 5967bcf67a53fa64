"""A level as written -> the chart for one player."""

from dataclasses import replace

from calibration.procedure.cues import NoteKind
from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.assigning import GestureAssigner
from game.activities.rhythm.chart import (
    TAP_SECONDS,
    Chart,
    Note,
    effort_band,
    timing_for,
    with_room,
)
from game.activities.rhythm.level_file import Level, LevelNote
from game.audio.outline import outline_of
from game.audio.render import Performance
from gestures.vocabulary import REST

_SLOWEST_FOR_RUNS = 0.85  # of the written tempo
_SHARE_SLACK = 1.0  # in notes


def arrange(level: Level, fit: PlayerFit) -> Chart:
    tempo = _tempo(level, fit)
    spaced = _spaced(level, fit, 60 / tempo)
    slots = [slot for slot, _ in spaced if slot is not None]
    cast = GestureAssigner(fit.shares, fit.done, slots, _SHARE_SLACK)
    notes = [
        note if slot is None else replace(note, gesture=cast.take(slot)) for slot, note in spaced
    ]
    timing = timing_for(fit)
    seconds = max(level.beats * 60 / tempo, timing.end_after(notes[-1]))
    music = Performance(level.song, tempo, seconds)
    outline = outline_of(music.score, tempo)
    return Chart(level.id, level.title, music, outline, seconds, with_room(notes), timing)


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
    return Note(REST, written.beat * beat, length, kind, effort_band(kind, plan))
