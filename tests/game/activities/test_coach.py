from datetime import timedelta

import pytest

from calibration.profiles.plan import Dose, Plan, Unit
from game.activities.coach import Coach
from game.activities.timing_advice import timing_advice
from game.app.games import GAMES
from game.report.progress import Progress
from tests.support.history import NOON, play


@pytest.fixture
def history(store):
    store.now = lambda: NOON - timedelta(days=100)
    return store.history(store.create_profile("Kim"))


def coach(history, simulated=False):
    return Coach(history, NOON.date(), simulated=simulated)


def test_only_a_persons_own_moves_are_dose(history):
    for each in (play(), play(completed=False), play(1), play(repetitions=0)):
        history.add(each)
    history.add(play(source="sim", repetitions=500))
    history.add(play(source="replay", repetitions=500))
    assert coach(history).dose() == Dose(18, 120)
    assert coach(history, simulated=True).dose() == Dose(500, 60)


@pytest.mark.parametrize(
    ("days_a_week", "met_days_ago", "streak"),
    [
        (7, [0, 1, 2], 3),
        (7, [1, 2], 2),  # today is not over
        (7, [0, 1, 3], 2),
        (7, [2, 3], 0),
        (5, [0, 3, 4], 3),  # two days off are planned
        (5, [0, 4, 5], 1),
        (5, [0, 3, 6], 2),  # two days off a week, not two after each day
    ],
)
def test_the_streak(history, days_a_week, met_days_ago, streak):
    history.set_plan(Plan(unit=Unit.MINUTES, amount=2, days_a_week=days_a_week))
    for ago in range(8):
        history.add(play(ago, seconds=120 if ago in met_days_ago else 60))
    assert coach(history).streak() == streak


def test_a_new_plan_does_not_rewrite_earlier_days(store, history):
    history.set_plan(Plan(amount=5))
    history.add(play(1))
    store.now = lambda: NOON
    today = store.history(store.profile_named("Kim"))
    today.set_plan(Plan(amount=50))
    today.set_plan(Plan(amount=60))
    assert (coach(today).streak(), coach(today).plan.amount) == (1, 60)
    assert len(today.plans().changes) == 2


@pytest.mark.parametrize(("first_goal", "met"), [(5, 1), (20, 0)])
def test_a_goal_that_was_met_stays_met_when_it_is_raised(store, history, first_goal, met):
    def set_goal(amount, hours):
        store.now = lambda: NOON + timedelta(hours=hours)
        store.history(store.profile_named("Kim")).set_plan(Plan(amount=amount))

    set_goal(1, -3)  # passed on the way, and never played under
    set_goal(first_goal, -2)
    history.add(play())
    set_goal(50, 1)
    set_goal(60, 2)
    history.add(play(now=NOON + timedelta(hours=3), repetitions=30))
    (week,) = Progress.read(history, NOON.date(), None, simulated=False).weeks()
    assert (coach(history).streak(), week.met, history.plan().amount) == (met, met, 60)


def test_the_plan_moves_through_new_songs_known_ones_and_games(history):
    order = []
    for _ in range(8):
        name = coach(history).next_up(GAMES.between_songs)
        history.add(play(level=name) if name.isdecimal() else play(activity=name, level=""))
        order.append(name)
    assert order == ["1", "2", "balloon", "3", "4", "duel", "1", "5"]


def test_timing_is_suggested_only_from_enough_moves_that_are_clearly_off(store):
    kim = store.create_profile("Kim")
    measures = {"responses": 12, "lateness": 0.5, "device_delay": 0.22}
    advice = timing_advice(play(measures=measures), kim)
    assert (advice.lateness, advice.device_delay) == (0.5, 0.22)
    assert timing_advice(play(measures=measures), kim.changed(**vars(advice))) is None
    assert timing_advice(play(measures=measures | {"responses": 3}), kim) is None
