import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.procedure.cues import NoteKind
from game.activities.base.player_fit import PlayerFit
from game.activities.base.rules import Moment
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.chart import Chart, Note, Timing, chart_from_cues
from game.activities.rhythm.levels import built_in_ids, load_level
from game.activities.rhythm.rules import Judge
from game.audio.outline import outline_of
from game.audio.render import Performance
from game.session.difficulty import Difficulty
from gestures import Recording, Span
from tests.support.inputs import LEAD, Held, replay

MUSIC = Performance("steady_beat", 60, 12)
OUTLINE = outline_of(MUSIC.score, 60)
TIMING = Timing(delay=0.3 - LEAD, early=0.5, late=0.5, perfect=0.17)
TAPS = (Note("a", 2, 1), Note("b", 4, 1), Note("a", 6, 1))
HOLD = Note("a", 2, 4, NoteKind.HOLD)


def judge_of(*notes):
    return Judge(Chart("t", "Test", MUSIC, OUTLINE, 12, notes, TIMING))


def taps(*inputs):
    """Each is a gesture, and its time less the expected delay."""
    return [Held(gesture, time + 0.3, time + 0.5) for gesture, time in inputs]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([("a", 2), ("b", 4.1), ("a", 5.9)], "perfect perfect perfect"),
        ([("a", 1.55), ("b", 4.45)], "good good miss"),
        ([("a", 1.4), ("b", 4.6)], "stray miss stray miss miss"),
        ([("b", 1.9), ("a", 2.3)], "stray good miss miss"),
        ([("a", 1.9), ("a", 2.3)], "perfect stray miss miss"),
        ([], "miss miss miss"),
    ],
)
def test_taps(inputs, expected):
    assert replay(judge_of(*TAPS), taps(*inputs)) == expected


@pytest.mark.parametrize(
    ("spans", "expected"),
    [
        ([(2.3, 6.3)], "begun perfect"),
        ([(2.7, 6.3)], "begun perfect"),
        ([(2.3, 3), (3.5, 4.2), (4.7, 6.3)], "begun perfect"),  # short dropouts
        ([(2.3, 3.5), (4.6, 6.3)], "begun good"),  # a long one costs time, but is no stray
        ([(2.3, 5)], "begun good"),
        ([(2.3, 3.5)], "begun miss"),
        ([(3.2, 6.3)], "miss stray"),
        ([(0.5, 6.3)], "stray miss"),
    ],
)
def test_holds(spans, expected):
    assert replay(judge_of(HOLD), [Held("a", *span) for span in spans]) == expected


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([Held("a", 2.3, 6.3, 0.6)], "perfect"),
        ([Held("a", 2.3, 2.7, 1.3), Held("a", 2.7, 6.3, 0.6)], "perfect"),  # time to find it
        ([Held("a", 2.3, 4.6, 0.6), Held("a", 4.6, 6.3, 1.0)], "good"),
        ([Held("a", 2.3, 6.3, 1.0)], "miss"),
        ([Held("a", 2.3, 6.3, 0.3)], "miss"),
    ],
)
def test_graded_effort(inputs, expected):
    assert (
        replay(judge_of(Note("a", 2, 4, NoteKind.GENTLE, (0.4, 0.9))), inputs)
        == f"begun {expected}"
    )


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([Held("a", 2.3, 7.2)], "begun perfect perfect"),
        ([Held("a", 2.3, 8.4)], "begun perfect good"),
        ([Held("a", 2.3, 12)], "begun perfect miss"),
        ([Held("a", 2.3, 6.3), Held("rest", 6.3, 12, 0.6)], "begun perfect miss"),  # still tense
        ([], "miss miss"),  # doing nothing is not letting go
    ],
)
def test_relaxing(inputs, expected):
    assert replay(judge_of(HOLD, Note("rest", 7, 3, NoteKind.RELAX)), inputs) == expected


@pytest.mark.parametrize(("before", "after", "grade"), [(0.5, 0.55, "perfect"), (0, 0.8, "miss")])
def test_relaxing_is_back_to_the_arms_own_tone_and_not_a_clench_taken_for_it(before, after, grade):
    inputs = [Held("a", 2.3, 6.3, tone=before), Held("rest", 6.3, 12, 0, tone=after)]
    assert replay(judge_of(HOLD, Note("rest", 7, 3, NoteKind.RELAX)), inputs).endswith(grade)


def test_streaks_add_points_and_a_stray_costs_them():
    clean, strayed = judge_of(*TAPS), judge_of(*TAPS)
    replay(clean, taps(("a", 2), ("b", 4), ("a", 6.3)))
    replay(strayed, taps(("a", 2), ("b", 4), ("b", 5), ("a", 6.3)))
    assert (clean.score, strayed.score) == (100 + 105 + 80, 100 + 105 - 40 + 70)


@given(
    st.sampled_from(built_in_ids()),
    st.floats(1, 10),
    st.lists(st.tuples(st.sampled_from("abc"), st.floats(0, 110), st.floats(0, 6)), max_size=40),
)
def test_every_note_is_judged_exactly_once(level, step, inputs):
    judge = Judge(arrange(load_level(level), PlayerFit(("a", "b"), difficulty=Difficulty(step))))
    grades = replay(judge, [Held(g, start, start + length) for g, start, length in inputs]).split()
    assert judge.finished
    assert judge.hits + grades.count("miss") == len(judge.results) == len(judge.chart.notes)


@pytest.mark.parametrize("gestures", ["a", "ab", "abcd"])
@pytest.mark.parametrize("level", built_in_ids())
def test_holding_throughout_or_flailing_scores_badly(level, gestures):
    chart = arrange(load_level(level), PlayerFit(tuple(gestures)))

    def played(inputs):
        judge = Judge(chart)
        replay(judge, inputs)
        return judge

    late = chart.timing.delay + LEAD
    well = played(
        [
            Held(n.gesture, n.time + late, n.time + n.length + late, sum(n.band or (1, 1)) / 2)
            for n in chart.notes
            if n.kind is not NoteKind.RELAX
        ]
    )
    holding = played([Held("a", chart.notes[0].time + late, chart.seconds)])
    flailing = played(
        [Held(gestures[i % len(gestures)], 0.6 * i, 0.6 * i + 0.3) for i in range(200)]
    )
    assert (well.stars, well.hits, well.strays) == (3, len(chart.notes), 0)
    assert holding.stars == 0
    assert flailing.stars == 0
    assert max(holding.score, flailing.score) < 0.15 * well.score


@pytest.mark.parametrize(("lead", "expected"), [(0.35, "perfect"), (0.05, "good")])
def test_a_move_is_judged_by_its_onset_however_late_it_is_decided(lead, expected):
    (found,) = judge_of(*TAPS).observe(Moment(2.45, "a", 1, 1, started=True, lead=lead))
    assert found.grade == expected


@pytest.mark.parametrize("level", built_in_ids())
def test_no_chart_asks_for_moves_closer_than_an_arm_can_make_them(level):
    notes = arrange(load_level(level), PlayerFit(("a", "b"), difficulty=Difficulty(10))).notes
    assert min(np.diff([note.time for note in notes if note.kind is not NoteKind.RELAX])) > 1.09


def test_cues_become_notes_unless_the_cut_leaves_no_time_for_them():
    spans = [(0, 30, "fist"), (30, 600, "rest"), (600, 900, "FIST"), (1900, 2000, "fist")]
    recording = Recording(np.zeros((2000, 1)), spans=tuple(Span(*span) for span in spans))
    assert chart_from_cues(recording, ("fist",)).notes == (Note("fist", 3, 1.5),)
