"""Difficulty, rests, and measuring moves."""

import numpy as np
import pytest

from calibration.profiles.plan import Plan
from game.activities.base.moves import MoveLog
from game.activities.base.rests import RestPlanner
from game.session.difficulty import next_difficulty
from gestures import Decision, Edge, GestureEvent
from tests.support.history import play


@pytest.mark.parametrize(
    ("last", "plan", "step"),
    [
        ({"hits": 8}, Plan(), 5),
        ({"hits": 10}, Plan(), 6),
        ({"hits": 6}, Plan(), 4),
        ({"hits": 10, "strays": 6}, Plan(), 5),
        ({"hits": 0}, Plan(), 2.5),
        ({"hits": 10}, Plan(hardest=5), 5),
        ({"hits": 0}, Plan(easiest=4), 4),
        ({"hits": 0, "repetitions": 0}, Plan(), 5),
        ({"hits": 10, "measures": {"notes_wait": 1}}, Plan(), 5),
        ({"hits": 0, "notes": 2}, Plan(), 5),
    ],
)
def test_difficulty_follows_success_within_the_limits(last, plan, step):
    assert next_difficulty([play(difficulty=5, **last)], plan).step == step


def test_the_first_play_is_within_the_limits_too():
    assert next_difficulty([], Plan(hardest=2)).step == 2


@pytest.mark.parametrize(
    ("results", "sagging"),
    [("1111011110" + "0010001000", True), ("1111011110" + "0110101100", False), ("0" * 30, False)],
)
def test_a_break_is_for_a_fall_not_for_a_low_level(results, sagging):
    rests = RestPlanner()
    for result in results:
        rests.note(hit=result == "1")
    assert rests.is_declining() is sagging


def test_a_rest_is_owed_after_the_planned_time_unless_one_was_taken():
    rests, plan = RestPlanner(), Plan(rest_every_minutes=2, rest_seconds=30)
    rests.played(80, now=80)
    assert rests.rest_owed(plan, 85) == 0
    rests.played(80, now=165)
    assert rests.rest_owed(plan, 170) == 25
    assert rests.rest_owed(Plan(rest_every_minutes=None), 170) == 0
    assert rests.rest_owed(plan, 200) == 0
    rests.played(80, now=280)
    assert rests.rest_owed(plan, 281) == 0


def logged(model, steps):
    """`steps` are (gesture, effort, each electrode's rise above rest), 20 a second."""
    log, before = MoveLog(model), "rest"
    for i, (gesture, effort, rise) in enumerate(steps):
        events = (GestureEvent(Edge.START, gesture, i, i / 20, 1, effort),) * (gesture != before)
        amplitudes = tuple(model.rest_amplitudes + rise)
        log.observe(Decision(i, i / 20, gesture, 1, effort, events, (), amplitudes), i / 20)
        before = gesture
    return log


RISE = np.array([20, 30, 10, 0, 3, 9, 3, 0])
RELAXED, FIST = [("rest", 0, 0)], [("fist", 1, RISE)]


def test_waver_and_co_contraction_against_figures_worked_out_on_paper(model):
    wavering = [("fist", 0.8, RISE), ("fist", 1.2, RISE)] * 20
    found = logged(model, RELAXED * 10 + wavering + RELAXED).measures()
    assert (found["hold_waver"], found["co_contraction"]) == pytest.approx((0.2, 15 / 60))


@pytest.mark.parametrize(("between", "count"), [([("rest", 0, RISE)] * 8, 1), (RELAXED * 8, 2)])
def test_a_dropout_is_no_new_repetition_but_letting_go_is(model, between, count):
    log = logged(model, RELAXED * 10 + FIST * 20 + between + FIST * 20)
    assert log.repetitions() == {"fist": count}
