from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.rules.chart import ON_THE_BEAT, Chart, Note, chart_from_cues
from game.rules.judge import Grade, Judge
from game.rules.levels import LevelError, load_level, parse_level
from game.rules.song_clock import SongClock
from gestures import Recording, Span

CHART = Chart("t", "Test", "", 60, 10, (Note("a", 2, 1), Note("b", 4, 1), Note("a", 6, 1)))
HEAD = "title: T\nsong: s\ntempo: 120\nnotes:\n"


def replay(inputs, chart=CHART):
    """`inputs` are (gesture, when the movement began)."""
    judge, grades = Judge(chart), []
    for gesture, time in inputs:
        grades += judge.advance(time + ON_THE_BEAT.delay)
        grades.append(judge.start(gesture, time + ON_THE_BEAT.delay))
    return judge, [judgement.grade.value for judgement in grades + judge.advance(1e9)]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([("a", 2), ("b", 4.1), ("a", 5.9)], "perfect perfect perfect"),
        ([("a", 1.55), ("b", 4.5)], "good good miss"),
        ([("a", 1.4), ("b", 4.6)], "stray miss miss stray miss"),
        ([("b", 1.9), ("a", 2.3)], "stray good miss miss"),
        ([("a", 1.9), ("a", 2.3)], "perfect stray miss miss"),
        ([], "miss miss miss"),
    ],
)
def test_timed_inputs(inputs, expected):
    assert replay(inputs)[1] == expected.split()


def test_streaks_add_points_and_a_stray_breaks_them():
    assert replay([("a", 2), ("b", 4), ("a", 6.3)])[0].score == 100 + 105 + 80
    assert replay([("a", 2), ("b", 4), ("b", 5), ("a", 6.3)])[0].score == 100 + 105 + 70


@given(st.lists(st.tuples(st.floats(-1, 11), st.sampled_from("abc")), max_size=30))
def test_every_note_is_judged_once_and_every_input_counted(inputs):
    judge, grades = replay([(gesture, time) for time, gesture in sorted(inputs)])
    assert judge.hits + grades.count(Grade.MISS) == 3
    assert judge.hits + judge.strays == len(inputs)


def test_flailing_earns_fewer_stars_than_playing():
    chart = load_level("1").chart(["a", "b"])
    flailing = [("ab"[i % 2], i * 0.5) for i in range(160)]
    assert replay(flailing, chart)[0].stars <= 1
    assert replay([(note.gesture, note.time) for note in chart.notes], chart)[0].stars == 3


@pytest.mark.parametrize("count", range(1, 9))
def test_the_level_uses_all_gestures_about_equally(count):
    uses = Counter(note.gesture for note in load_level("1").chart("abcdefgh"[:count]).notes)
    assert len(uses) == count
    assert max(uses.values()) <= 2 * min(uses.values())


def test_a_level_file_gives_notes_in_seconds():
    chart = parse_level(HEAD + "A . | . b  # the end", "9").chart(["x", "y"])
    assert [(note.gesture, note.time) for note in chart.notes] == [("x", 0), ("y", 1.5)]
    assert chart.seconds == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "A .\nA Z", "line 6: 'Z'"),
        ("tempo: fast", "line 1: the tempo"),
        ("\nspeed: 3", "line 2: 'speed'"),
        (HEAD + ". .", "at least one note"),
        ("notes:\nA", "`title:`"),
    ],
)
def test_mistakes_in_a_level_name_their_line(text, message):
    with pytest.raises(LevelError, match=message):
        parse_level(text, "9")


def test_cues_become_notes_unless_the_cut_leaves_no_time_for_them():
    spans = (
        Span(0, 30, "fist"),
        Span(30, 600, "rest"),
        Span(600, 900, "FIST"),
        Span(1900, 2000, "fist"),
    )
    chart = chart_from_cues(Recording(np.zeros((2000, 1)), spans=spans), ("fist",))
    assert chart.notes == (Note("fist", 3, 1.5),)


@given(st.lists(st.floats(-1, 1), min_size=1, max_size=50))
def test_the_song_clock_never_runs_backwards(errors):
    clock, positions = SongClock(100, 0), [0]
    for frame, error in enumerate(errors, start=1):
        clock.ease_toward(frame / 60 + error, 100 + frame / 60)
        positions.append(clock.position(100 + frame / 60))
    assert (np.diff(positions) > 0).all()


def test_the_song_clock_settles_on_the_music():
    clock = SongClock(0, 0)
    for frame in range(600):
        clock.ease_toward(frame / 60 - 0.08, frame / 60)
    assert clock.position(10) == pytest.approx(9.92, abs=0.005)
