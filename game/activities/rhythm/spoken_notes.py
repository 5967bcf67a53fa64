"""What to say during a song, for players who do not read."""

from calibration.procedure.cues import NoteKind
from game.activities.rhythm.chart import Chart

_FIRST_AHEAD_SECONDS, _AHEAD_SECONDS, _RELAX_AHEAD_SECONDS = 3.5, 1.6, 0.2
_AFTER_A_NOTE_SECONDS = 0.2
_BEFORE_PLAY_SECONDS = 3.0  # at the end of a rest


def timed_prompts(chart: Chart) -> list[tuple[float, str]]:
    """Song times and prompts. Taps and plain holds are explained once, and the others each time.

    None comes before the note ahead of its own has passed, or it would be taken for that one.
    """
    found, explained, free_from = [], set[NoteKind](), 0.0
    for note in chart.notes:
        ahead = _AHEAD_SECONDS if explained else _FIRST_AHEAD_SECONDS
        if note.kind is NoteKind.RELAX:
            found.append((note.time - _RELAX_AHEAD_SECONDS, "note_relax"))
        elif note.band or note.kind not in explained:
            found.append((max(free_from, note.time - ahead), f"note_{note.kind}"))
        explained.add(note.kind)
        free_from = note.end + _AFTER_A_NOTE_SECONDS
    for since, until in chart.rests:
        found += [(since, "rest"), (until - _BEFORE_PLAY_SECONDS, "rest_over")]
    return sorted(found)
