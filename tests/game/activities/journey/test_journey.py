import shutil
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import six_weeks
from calibration.profiles.plan import Dose, Goals, Plan, Unit
from calibration.profiles.records import PlayerSettings
from calibration.profiles.store import Store
from calibration.storage.database import FILE_NAME
from game.activities.journey.progress import journey_from, personal_bests, read_journey
from game.activities.journey.rewards import (
    KEEPSAKES,
    RewardKind,
    reward_on,
    rewards_of,
    stars_on,
)
from game.activities.journey.showing import showing, stage_for, staging_for
from game.audio.score import full_song_names
from game.ui.art.stages import stages
from tests.support.history import NOON, play
from tests.support.make_fixtures import FIXTURES

MONDAY = NOON.date() + timedelta(days=1)
doses = st.builds(Dose, st.integers(0, 400), st.floats(0, 2000))


def journey(days, plan=None):
    """`days` are doses, from a Monday on. None is a day off."""
    played = {MONDAY + timedelta(days=i): dose for i, dose in enumerate(days) if dose}
    goals = Goals([], (plan or Plan()).goal)
    return journey_from(played, goals, MONDAY + timedelta(days=len(days) - 1))


@pytest.mark.parametrize("calm", [False, True])
def test_every_day_brings_something_of_its_own_without_end(calm):
    rewards = [reward_on(day, calm=calm) for day in range(1, 200)]
    assert len({(each.key, each.stars) for each in rewards}) == len(rewards)
    assert len({each.key for each in rewards[:42]}) == 42
    assert not calm or {each.kind for each in rewards} == {
        RewardKind.PLACE,
        RewardKind.SONG,
        RewardKind.PLANT,
    }
    assert sum(stars_on(i, 199) for i in range(len(rewards_of(*KEEPSAKES)))) == 199 - 42


def test_every_song_and_place_is_on_the_way():
    assert sorted(each.name for each in rewards_of(RewardKind.SONG)) == full_song_names()
    assert sorted(each.name for each in rewards_of(RewardKind.PLACE)) == sorted(stages())


def test_a_weak_player_who_puts_in_the_time_goes_as_fast_as_an_able_one():
    plan = Plan(amount=300)
    for dose in (Dose(300, 500), Dose(60, 780)):
        assert [journey([dose] * n, plan).day for n in range(1, 43)] == list(range(1, 43))


@given(
    st.lists(st.none() | doses, min_size=1, max_size=20), st.none() | doses, st.sampled_from(Unit)
)
def test_no_day_takes_anything_away_or_is_worth_more_than_one(days, another, unit):
    plan = Plan(unit=unit, amount=20)
    before, after = journey(days, plan), journey([*days, another], plan)
    assert 0 <= after.distance - before.distance <= 1 + 1e-9
    assert after.weeks_met >= before.weeks_met and after.days_played >= before.days_played


@pytest.mark.parametrize(
    ("dose", "worth"),
    [(Dose(4, 900), 0), (Dose(20, 60), 0.6), (Dose(100, 200), 1), (Dose(5000, 9000), 1)],
)
def test_a_days_worth_stops_at_the_plans_goal(dose, worth):
    assert journey([dose]).distance == pytest.approx(worth)


@pytest.mark.parametrize(("keeps_days_off", "distance"), [(False, 9), (True, 5)])
def test_the_weekly_goal_and_days_off(store, keeps_days_off, distance):
    history = store.history(store.create_profile("Kim"))
    history.set_plan(Plan(days_a_week=3, keeps_days_off=keeps_days_off))
    saved = [history.add(play(-day, repetitions=100)) for day in range(1, 10)]
    found = read_journey(history, MONDAY + timedelta(days=8), simulated=False)
    assert sum(each.stars > 0 for each in saved) == distance
    assert (found.distance, found.weeks_met) == (distance, 1)
    assert found.week_words() == "This week: 2 of 3 days"


def test_hits_play_no_part_and_neither_does_simulated_play(store):
    history = store.history(store.create_profile("Kim"))
    history.add(play(1, hits=0, stars=0, score=0, repetitions=100, completed=False))
    history.add(play(0, hits=10, stars=3, repetitions=100))
    history.add(play(2, source="sim", repetitions=100))
    assert read_journey(history, NOON.date(), simulated=False).week[-3:] == (0, 1, 1)


def test_play_that_was_stored_by_the_first_release_counts(tmp_path):
    shutil.copy(FIXTURES / "v1" / FILE_NAME, tmp_path)
    with Store(tmp_path) as store:
        history = store.history(store.profiles()[0])
        assert read_journey(history, NOON.date(), simulated=True).distance > 0.5
        assert history.bests("rhythm", simulated=True)["1"].stars > 0


def test_a_best_that_was_set_after_the_days_goal_does_not_count(store):
    history = store.history(store.create_profile("Kim"))
    plays = [play(1, score=50, repetitions=100), play(1, score=999), play(0, score=70)]
    bests = {best.title: best.value for best in personal_bests(map(history.add, plays))}
    assert (bests["Highest score"], bests["Most hits in a row"]) == (70, 0)


def test_the_newest_things_are_on_show_until_the_player_chooses(store):
    kim = store.create_profile("Kim")
    assert (staging_for(kim, 0, "").hat, staging_for(kim, 0, "").companions) == ("sailor", ())
    assert staging_for(kim, 16, "").companions == ("octopus", "rabbit", "fox", "frog")
    for day, shown in ((1, True), (5, True), (16, False)):
        kim = store.save_profile(showing(kim, reward_on(day, calm=False), shown=shown))
    look = staging_for(store.profile_named("Kim"), 16, "")
    assert (look.hat, look.companions) == ("pirate", ("octopus", "rabbit", "fox", "crab"))
    calm = kim.changed(settings=PlayerSettings(calm=True))
    assert staging_for(calm, 5, "").companions == ("daisy", "lavender")


def test_which_stage_a_song_is_played_on(store):
    kim, places = store.create_profile("Kim"), ["harbour", "orchard", "reef"]
    assert stage_for(kim, 3, places, "harbour", 0) == "reef"  # just reached
    assert stage_for(kim, 4, places, "orchard", 0) == "orchard"
    assert [stage_for(kim, 4, places, "space", plays) for plays in range(3)] == places
    assert stage_for(kim.changed(stage="harbour"), 3, places, "orchard", 1) == "harbour"


@pytest.mark.slow
@pytest.mark.parametrize("skill", ["able", "severe"])
def test_two_simulated_days_each_bring_something_new_and_no_chart_twice(skill):
    days = six_weeks.simulate(skill, 2)
    charts = [chart for day in days for chart in day.charts]
    assert [day.reached for day in days] == [1, 2] and len(set(charts)) == len(charts) > 4
    assert skill != "able" or all(day.moves >= 300 for day in days)
    assert [day.opened for day in days] == [[], ["let-go"]]


@given(st.lists(st.none() | doses, min_size=1, max_size=14), st.sets(st.integers(0, 13)))
def test_pain_neither_earns_a_step_nor_costs_a_week(days, hurt):
    played = {MONDAY + timedelta(days=i): dose for i, dose in enumerate(days) if dose}
    painful, today = {MONDAY + timedelta(days=i) for i in hurt}, MONDAY + timedelta(len(days) - 1)
    found, without = journey_from(played, Goals([], Plan().goal), today, painful), journey(days)
    assert found.distance == without.distance
    assert without.weeks_met <= found.weeks_met <= found.days_played


def test_a_day_that_pain_cut_short_is_not_asked_of_its_week():
    played = {MONDAY + timedelta(days=i): Dose(100, 300) for i in range(4)}
    friday = MONDAY + timedelta(days=4)
    found = journey_from(played, Goals([], Plan().goal), friday, {MONDAY, friday})
    assert (found.week_goal, found.weeks_met, found.excused) == (4, 1, {4})
