"""Assessments that the plan schedules."""

from datetime import timedelta

import pytest

from benchmarks.following_the_plan import PlanFollower
from game.activities.coach import Coach
from tests.support.history import NOON, play

TEST = {"activity": "motion-test", "level": ""}


@pytest.mark.parametrize(
    ("taken", "is_due"),
    [
        (play(6, **TEST), False),
        (play(7, **TEST), True),
        (play(30, **TEST), True),
        (play(-1, **TEST), False),  # the clinic's clock is a little ahead
        (play(-9000, **TEST), True),
        (play(1, completed=False, **TEST), True),
        (play(1, source="sim", **TEST), True),
        (play(1, repetitions=0, **TEST), True),
        (play(0, repetitions=0, **TEST), False),
        (play(1, activity="target-test"), True),
    ],
)
def test_a_weekly_test_is_due_a_week_after_one_that_measured_something(store, taken, is_due):
    history = store.history(store.create_profile("Kim"))
    history.change_plan(motion_test_days=7)
    history.add(taken)
    assert (Coach(history, NOON.date(), simulated=False).test_due() is not None) == is_due


def test_no_test_comes_on_a_day_off(store):
    history = store.history(store.create_profile("Kim"))
    history.change_plan(motion_test_days=1, days_a_week=1, keeps_days_off=True)
    history.add(play(2))
    days = (NOON.date(), NOON.date() + timedelta(days=1))
    assert [Coach(history, d, simulated=False).test_due() for d in days] == [None, "motion-test"]


def finish(user):
    """After one turn."""
    while not user.app.screen.rules.results:
        user.step()
    user.app.screen.rules.finished = True
    user.wait(0.5)


def test_both_tests_come_first_are_shown_and_lead_on_though_one_meets_the_goal(at_home):
    user = at_home
    user.player.history.change_plan(motion_test_days=7, target_test_days=7, amount=1)
    user.click("Today's plan")
    for title, onward in (("Motion Test", "Next"), ("Target Test", "Done for today")):
        assert title in user.screen()
        user.go("Start", "My turn")
        finish(user)
        assert not user.buttons("Therapist") and "no stars" not in user.screen()
        user.click(onward)
    assert [each.activity for each in user.player.history.plays()] == ["target-test", "motion-test"]


def test_a_test_comes_before_a_chosen_game_too_and_can_be_put_off(at_home):
    user = at_home
    user.player.history.change_plan(motion_test_days=7)
    user.menus.activities.pick("balloon")
    user.click("Not now")
    assert "Balloon Ride" in user.screen()
    user.menus.home()
    user.click("Today's plan")
    assert "Motion Test" not in user.screen()
    assert user.menus.activities.coach().test_due() == "motion-test"


def test_a_resting_arm_gets_a_way_out_between_turns_and_its_misses_stand(at_home):
    user = at_home
    user.player.history.change_plan(target_test_days=7)
    user.stream.set_autoplay(False)
    user.go("Today's plan", "Start", "My turn")
    for missed in (2, 3):  # for the rest, and then for three in a row
        user.wait_until("Do you want to go on?")
        assert [turn.seconds >= 15 for turn in user.app.screen.rules.trials] == [True] * missed
        user.click("Carry on" if missed == 2 else "Leave")
    user.click("Today's plan")
    assert "Target Test" not in user.screen()


def test_pain_in_a_test_ends_the_day_and_no_test_is_offered(at_home):
    user = at_home
    user.player.history.change_plan(motion_test_days=7, target_test_days=7)
    user.stream.set_autoplay(False)
    user.go("Today's plan", "Start", "My turn")
    user.wait_until("Do you want to go on?")
    user.go("It hurts", "It hurt a little", "OK")
    assert user.menus.activities.coach().test_due() is None
    user.menus.play()
    assert "That is all for today" in user.screen()


@pytest.mark.slow
def test_the_headless_follower_takes_a_due_test_and_plays_on(store):
    player = PlanFollower(store, "moderate")
    player.history.change_plan(motion_test_days=2, notes_wait=True)
    test, song, later = (player.play_next(NOON + timedelta(days=d))[0] for d in (0, 1, 2))
    assert [each.activity for each in (test, song, later)] == [
        "motion-test",
        "rhythm",
        "motion-test",
    ]
    assert song.measures["notes_wait"]
