"""The two games and the two assessments, on timed inputs."""

import math

import numpy as np
import pytest

from game.activities.assessments.motion_test import MotionTest
from game.activities.assessments.target_test import TargetTest
from game.activities.balloon.rules import Balloon, Star
from game.activities.base.player_fit import PlayerFit
from game.activities.base.rules import Moment
from game.activities.duel.rules import Duel, DuelPhase
from game.session.difficulty import Difficulty
from tests.support.inputs import LEAD, Held, moments, replay

WRIST = ("fist", "flexion", "extension")


def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    ("gestures", "held", "height"),
    [
        (WRIST, Held("extension", 1, 2), 0.6),
        (WRIST, Held("extension", 1, 2, 0.5), 0.3),
        (WRIST, Held("flexion", 1, 2, 1.5), -0.9),
        (WRIST, Held("fist", 1, 2), 0),
        (WRIST, Held("extension", 0, 3), 1),
        (("fist",), Held("fist", 1, 2), 0.6 - 2 * 0.3),
    ],
)
def test_the_balloon_moves_in_proportion_to_effort(gestures, held, height):
    ride = Balloon(PlayerFit(gestures), rng())
    replay(ride, [held], 3)
    assert ride.height == pytest.approx(height, abs=1e-6)


def test_a_star_is_caught_only_at_its_height():
    steered, idle = Balloon(PlayerFit(WRIST), rng()), Balloon(PlayerFit(WRIST), rng())
    height = steered.course[0].height
    move = Held("extension" if height > 0 else "flexion", 1, 1 + abs(height) / 0.6)
    assert (replay(steered, [move], 7), replay(idle, [], 7)) == ("perfect", "miss")


@pytest.mark.parametrize("gestures", [WRIST, ("extension",)])
@pytest.mark.parametrize("inputs", [[], [Held("extension", 0, 99)]])
def test_the_ride_ends_and_gives_little_for_not_steering(gestures, inputs):
    ride = Balloon(PlayerFit(gestures, difficulty=Difficulty(1)), rng())
    replay(ride, inputs)
    assert ride.finished
    assert ride.hits <= bool(inputs)


@pytest.mark.parametrize("throw", ["rock", "paper", "scissors"])
def test_a_round_of_the_duel(throw):
    duel = Duel(PlayerFit(("flexion", "open", "fist")), rng())
    assert duel.controls == {"rock": "fist", "paper": "open", "scissors": "flexion"}
    pips = duel.pips_throw
    grades = replay(duel, [Held("fist", 0.3, 0.8), Held(duel.controls[throw], 2.5, 3)], 4)
    wins = (throw, pips) in {("rock", "scissors"), ("paper", "rock"), ("scissors", "paper")}
    assert (duel.thrown, duel.pips_throw) == (throw, pips)
    assert (grades == "perfect", duel.losses) == (wins, not wins and throw != pips)


@pytest.mark.parametrize(("time", "throw"), [(2.8, "rock"), (4.2, "paper"), (5.8, "scissors")])
def test_one_gesture_picks_the_lit_throw(time, throw):
    duel = Duel(PlayerFit(("fist",)), rng())
    replay(duel, [Held("fist", time, time + 0.5)], time + 1)
    assert (duel.phase, duel.thrown) == (DuelPhase.REVEAL, throw)


@pytest.mark.parametrize("inputs", [[], [Held("fist", 0, 999)]])
@pytest.mark.parametrize(
    "make",
    [
        lambda: Duel(PlayerFit(WRIST), rng()),
        lambda: MotionTest(WRIST, rng()),
        lambda: TargetTest(WRIST, rng()),
    ],
)
def test_it_ends_even_if_the_arm_never_moves_or_never_relaxes(make, inputs):
    rules = make()
    replay(rules, inputs)
    assert rules.finished
    assert rules.hits <= 3


def first_trial(test, inputs):
    """The measures, with `inputs` timed from the cue."""
    next(m for m in moments([], 3) if not test.observe(m) and test.cued_at)
    cued = test.cued_at
    for m in moments(inputs, 20):
        if test.observe(Moment(**{**vars(m), "time": cued + m.time})):
            return test.measures()


def test_the_motion_test_against_figures_worked_out_on_paper():
    test = MotionTest(("fist",), rng())
    inputs = [Held("open", 0.7, 1), Held("fist", 1, 1.5), Held("fist", 2, 9)]
    onset = 0.7 - LEAD
    assert first_trial(test, inputs) == pytest.approx(
        {
            "reaction_time": onset,
            "selection_time": 1 - onset,
            "completion_time": 2.5 - onset,
            "completion_rate": 1,
        }
    )


def test_a_motion_not_completed_in_five_seconds_fails():
    found = first_trial(MotionTest(("fist",), rng()), [Held("fist", 4.5, 9)])
    assert (found["completion_rate"], "completion_time" in found) == (0, False)


def test_a_gesture_that_is_never_let_go_completes_nothing():
    test = MotionTest(("fist",), rng())
    replay(test, [Held("fist", 0, 999)])
    assert (test.finished, test.hits) == (True, 0)


def test_stars_missed_while_away_come_again():
    ride = Balloon(PlayerFit(WRIST), rng())
    ride.course = [Star(time, 0.8) for time in (2, 4, 6, 8)]
    replay(ride, [], 7)
    assert (ride.rewind(3, 7), list(ride.results)) == (3, [0])


def test_the_target_test_against_figures_worked_out_on_paper():
    test = TargetTest(WRIST, rng())
    distance, width = abs(test.target.centre), test.target.width
    there, back = ("extension", "flexion")[:: 1 if test.target.centre > 0 else -1]
    # Past the far edge by 0.02, and back to the middle, a second each way.
    out, home = distance + width / 2 + 0.02, width / 2 + 0.02
    inputs = [Held(there, 1, 3, out / 0.9), Held(back, 3, 4, home / 0.45)]
    entered = 3 + 0.02 / home
    assert first_trial(test, inputs) == pytest.approx(
        {
            "overshoots": 1,
            "path_efficiency": distance / (out + home),
            "throughput": math.log2(distance / width + 1) / entered,
            "completion_rate": 1,
            "steering_gestures": 2,
        },
        rel=0.02,
    )
