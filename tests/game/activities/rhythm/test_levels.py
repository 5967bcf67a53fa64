from collections import Counter
from contextlib import suppress
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.procedure.cues import NoteKind
from calibration.profiles.history import Best
from calibration.profiles.plan import Plan
from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.level_file import LevelError, parse_level
from game.activities.rhythm.levels import added_levels_folder, built_in_ids, load_level, open_levels
from game.session.difficulty import Difficulty
from game.system.assets import ASSETS

HEAD = "title: T\nsong: carousel\ntempo: 60\nnotes:\n"
LEVELS = [load_level(level_id) for level_id in built_in_ids()]


def parsed(text):
    return parse_level(text, "x", ["carousel"], "x.txt")


def test_a_level_file_gives_notes_in_seconds_after_a_lead_in():
    level = parsed(HEAD + "A . | b - . . # a remark\nA:firm - relax - - B:Gentle -")
    notes = arrange(level, PlayerFit(("x", "y"))).notes
    assert [(n.gesture, n.time, n.end, n.kind) for n in notes] == [
        ("x", 8, 8, "tap"),
        ("y", 10, 12, "hold"),
        ("x", 14, 16, "firm"),
        ("rest", 16, 19, "relax"),
        ("y", 19, 21, "gentle"),
    ]
    assert (notes[2].band, notes[4].band) == (pytest.approx((0.9, 1.4)), pytest.approx((0.4, 0.9)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "A .\nA Z", "x.txt, line 6: 'Z'"),
        (HEAD + "AB", "line 5: 'AB'"),
        (HEAD + "A . -", "line 5: a dash must follow"),
        (HEAD + "A:hard -", "line 5: 'A:hard'"),
        (HEAD + ".\nA:firm .\nA", "line 6: a firm note needs a length"),
        (HEAD + "relax - A", "line 5: relax must follow"),
        (HEAD + "A . " * 200, "line 5: the level passes 6 minutes"),
        ("tempo: fast", "line 1: the tempo"),
        ("tempo: 60\ntempo: 70", "line 2: `tempo:` is given twice"),
        ("song: other", "line 1: there is no song 'other'; use carousel"),
        ("\nspeed: 3", "line 2: 'speed'"),
        (HEAD + ". .", "at least one note"),
        ("notes:\nA", "`title:`"),
    ],
)
def test_mistakes_name_their_line(text, message):
    with pytest.raises(LevelError, match=message):
        parsed(text)


@given(
    st.lists(st.sampled_from([*"AbH-.|\n#:", "A:firm", "relax", "tempo: ²", "\0"])),
    st.floats(1, 10),
)
def test_any_notes_give_a_playable_chart_or_a_level_error(cells, step):
    with suppress(LevelError):
        chart = arrange(
            parsed(HEAD + " ".join(cells)), PlayerFit(("x",), difficulty=Difficulty(step))
        )
        assert 0 < chart.notes[0].time <= chart.notes[-1].end < chart.seconds


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_added_level_opens_however_it_was_saved(encoding):
    added_levels_folder().mkdir(parents=True)
    text = (
        (ASSETS / "example_level.txt")
        .read_text()
        .replace("My level", "Zoë’s")
        .replace("\n", "\r\n")
    )
    (added_levels_folder() / "Mine.TXT").write_bytes(text.encode(encoding))
    level = load_level("Mine")
    assert (level.title, {note.kind for note in level.notes}) == ("Zoë’s", set(NoteKind))


def test_twelve_levels_grow_from_one_slow_gesture_to_quick_runs():
    first, last = (
        arrange(level, PlayerFit(tuple("abcd"))).notes for level in (LEVELS[0], LEVELS[-1])
    )
    assert len(LEVELS) >= 12
    assert {note.gesture for note in first} == {"a"}
    assert min(b.time - a.time for a, b in pairwise(first)) > 3
    assert min(b.time - a.time for a, b in pairwise(last)) < 1.15
    assert {note.kind for note in last} == set(NoteKind)


@given(
    st.sampled_from(LEVELS),
    st.integers(1, 8),
    st.floats(1, 10),
    st.sampled_from([None, 1.0, 4.0, 10.0]),
)
def test_a_chart_fits_the_gestures_the_difficulty_and_the_hold_time(level, count, step, hold):
    fit = PlayerFit(tuple("abcdefgh"[:count]), Plan(hold_seconds=hold), Difficulty(step))
    notes = arrange(level, fit).notes
    moves = [note for note in notes if note.kind is not NoteKind.RELAX]
    assert len(moves) >= 5
    assert {note.gesture for note in moves} <= set(fit.gestures)
    assert all(b.time >= a.end - 1e-6 for a, b in pairwise(notes))
    assert all(b.time - a.end >= fit.difficulty.gap - 1e-6 for a, b in pairwise(moves))
    assert not hold or all(note.length == hold for note in moves if note.kind is not NoteKind.TAP)


@pytest.mark.parametrize("shares", [{}, {"a": 4, "c": 0}, {"a": 2, "b": 3, "d": 0, "e": 0}])
def test_a_day_of_songs_gives_each_gesture_its_share(shares):
    plan, done = Plan(shares), Counter()
    for level in LEVELS[:8]:
        notes = arrange(level, PlayerFit(tuple("abcde"), plan, done=done)).notes
        done.update(note.gesture for note in notes if note.kind is not NoteKind.RELAX)
    wanted = plan.shares_of(tuple("abcde"))
    assert {g: n / done.total() for g, n in done.items()} == pytest.approx(
        {g: share / sum(wanted.values()) for g, share in wanted.items()}, abs=0.04
    )


def test_a_star_or_a_second_try_opens_the_next_level():
    starred, tried, tried_twice = Best(1, 0, 1, 0), Best(0, 0, 1, 0), Best(0, 0, 2, 0)
    assert open_levels({}, all_open=False) == ["1"]
    assert open_levels({"1": starred, "2": tried}, all_open=False) == ["1", "2"]
    assert open_levels({"1": starred, "2": tried_twice}, all_open=False) == ["1", "2", "3"]
    assert open_levels({}, all_open=True) == built_in_ids()
