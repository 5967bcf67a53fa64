"""What a merge does in each case, whatever the clocks say."""

import json
import sqlite3
from contextlib import ExitStack, closing
from datetime import timedelta, timezone

import numpy as np
import pytest

from calibration.profiles.plan import Plan, Unit
from calibration.profiles.records import PlayerSettings, Reason
from calibration.storage.database import FILE_NAME, encoded
from calibration.storage.migrations import MIGRATIONS
from gestures.recognition.adaptation.daily_life import with_daily_life
from gestures.recognition.statistics.class_statistics import Patterns
from tests.support.computers import MONDAY, YEAR, Computer
from tests.support.history import NOON, play


@pytest.fixture
def computer(tmp_path):
    with ExitStack() as stack:

        def opened(name):
            stack.enter_context((made := Computer(tmp_path / name)).store)
            return made

        yield opened


@pytest.fixture
def clinic(computer):
    (clinic := computer("clinic")).store.create_profile("Kim")
    return clinic


@pytest.fixture
def home(computer, clinic):
    (home := computer("home")).take(clinic)
    return home


@pytest.mark.parametrize("ahead", [timedelta(hours=1), YEAR, -YEAR])
def test_the_clinics_goal_arrives_whatever_home_has_touched(clinic, home, ahead):
    home.now += ahead
    for was, goal in ((100, 200), (200, 250), (250, 300)):
        clinic.change(amount=goal)
        for amount in (was + 25, was):
            home.change(amount=amount)
        home.change(rest_seconds=goal)
        said = home.take(clinic)
        assert f"Goal changed from {was} repetitions a day to {goal} repetitions a day." in said
        assert "Conflict" not in said
    assert "Rest for changed from 30 s to 300 s." in clinic.take(home)
    assert home.plan == clinic.plan == Plan(amount=300, rest_seconds=300)


def test_a_change_replaces_what_its_computer_knew_even_from_a_clock_that_was_ahead(clinic, home):
    home.now += YEAR
    home.change(amount=50)
    clinic.take(home)
    clinic.now = clinic.now.astimezone(timezone(timedelta(hours=-11)))
    clinic.change(amount=150)
    assert "Conflict" not in home.take(clinic) + clinic.take(home)
    assert home.plan.amount == clinic.plan.amount == 150


def test_a_true_conflict_is_shown_and_the_gentler_applies_until_someone_chooses(clinic, home):
    clinic.change(amount=200)
    home.change(unit=Unit.MINUTES, amount=10)
    for said in (home.take(clinic), clinic.take(home)):
        assert "Conflict: Goal was set to 10 minutes a day and to 200 repetitions a day" in said
    assert home.plan == clinic.plan == Plan(unit=Unit.MINUTES, amount=10)
    home.change(rest_seconds=60)
    assert len(home.history.conflicts()) == 1
    clinic.change(unit=Unit.REPETITIONS, amount=200)
    assert "Conflict" not in home.take(clinic)
    assert home.plan == Plan(amount=200, rest_seconds=60)


def test_ends_of_a_range_that_clash_give_a_valid_plan_and_a_conflict(clinic, home):
    clinic.change(easiest=7, least_effort=90)
    home.change(hardest=5, most_effort=100)
    assert home.take(clinic).count("do not fit together") == 2
    assert home.plan == Plan(easiest=5, hardest=5, least_effort=60, most_effort=100)
    home.history.keep_what_applies()
    assert "Conflict" not in clinic.take(home)
    assert clinic.plan == home.plan


def test_shares_and_a_therapists_settings_merge_one_by_one_and_volumes_stay(clinic, home):
    clinic.change(shares={"fist": 3})
    clinic.store.change_profile(clinic.kim, notes_wait=True, settings=PlayerSettings(calm=True))
    home.change(shares={"open": 0})
    home.store.change_profile(home.kim, settings=PlayerSettings(large_text=True, music_volume=0.1))
    assert "Notes wait for me changed from off to on." in home.take(clinic)
    clinic.take(home)
    assert home.plan == clinic.plan == Plan({"fist": 3, "open": 0})
    assert home.kim.notes_wait
    assert home.kim.settings == PlayerSettings(calm=True, large_text=True, music_volume=0.1)
    assert clinic.kim.settings == PlayerSettings(calm=True, large_text=True)


@pytest.mark.parametrize(
    "changes",
    [{"amount": 500, "days_a_week": 7}, {"days_a_week": 2, "keeps_days_off": True}, {"amount": 10}],
)
def test_a_plan_that_arrives_late_changes_no_day_that_is_over(clinic, home, changes):
    clinic.now += timedelta(days=5)
    clinic.change(**changes)
    home.play_days(14)
    home.play(40)
    home.now += timedelta(days=1)
    assert (home.adherence(), home.journey().distance) == ((10, 11), 10.7)
    home.take(clinic)
    clinic.now = home.now
    clinic.take(home)
    for each in (home, clinic):
        assert (each.adherence(), each.journey().distance) == ((10, 11), 10.7)
        assert each.plan == Plan(**changes)


def test_days_with_no_play_go_by_the_plan_of_the_computer_that_is_played_on(home):
    home.play_days(7)
    home.change(days_a_week=2)
    home.now += timedelta(days=14)
    assert home.adherence() == (5, 9)


def test_one_play_at_the_clinic_does_not_judge_the_days_missed_at_home(clinic, home):
    home.play_days(7)
    clinic.change(days_a_week=7)
    clinic.now += timedelta(days=4)
    clinic.play(10)
    home.now += timedelta(days=7)
    assert home.adherence() == (5, 10)
    home.take(clinic)
    assert home.adherence() == (5, 10)


def test_a_first_play_on_a_computer_that_is_a_year_slow_is_set_apart(clinic, home):
    clinic.now -= YEAR
    clinic.play()
    home.play_days(14)
    home.take(clinic)
    assert home.adherence() == (10, 10)


@pytest.mark.parametrize("hours", [-1, 1])
def test_daily_life_outlasts_the_other_computers_calibration(clinic, home, model, hours):
    features = model.statistics.patterns.means
    taught = with_daily_life(model, Patterns.measure(features, np.zeros(len(features), int), 1, 8))
    home.store.add_model(home.kim, model, Reason.CALIBRATION, simulated=False)
    clinic.take(home)
    clinic.now, home.now = MONDAY + timedelta(days=1, hours=hours), MONDAY + timedelta(days=1)
    clinic.store.add_model(clinic.kim, model, Reason.CALIBRATION, simulated=False)
    home.store.add_model(home.kim, taught, Reason.DAILY_LIFE, simulated=False)
    home.take(clinic)
    clinic.take(home)
    for each in (home, clinic):
        current = each.store.current_model(each.kim, simulated=False)
        assert current.created == clinic.now and current.model.statistics.daily_life is not None


def test_a_goal_that_is_lowered_after_play_applies_that_day_unless_it_is_put_back(clinic, home):
    home.play(80)
    for amount in (75, 100):
        home.change(amount=amount)
    assert not home.days_met()
    home.change(amount=75)
    clinic.take(home)
    clinic.change(amount=200)
    home.take(clinic)
    assert (home.days_met(), home.journey().day) == ({MONDAY.date()}, 1)


def test_a_plan_edit_with_the_clock_set_back_loses_nothing(home):
    home.change(amount=50)
    home.play_days(7)
    home.change(amount=300, hardest=6)
    today, home.now = home.now, home.now - YEAR
    home.change(rest_seconds=45)
    home.now = today
    assert home.plan == Plan(amount=300, hardest=6, rest_seconds=45)
    assert (home.adherence(), home.journey().day) == ((5, 5), 5)


def test_a_calibration_or_a_play_dated_ahead_does_not_stay_the_newest(clinic, home, model):
    home.now += YEAR
    home.store.add_model(home.kim, model, Reason.CALIBRATION, simulated=False)
    home.play(title="Ahead")
    home.now -= YEAR
    home.play(title="Afterwards")
    clinic.take(home)
    clinic.store.add_model(clinic.kim, model, Reason.CALIBRATION, simulated=False)
    assert "newer calibration" in home.take(clinic)
    for each in (home, clinic):
        assert each.store.current_model(each.kim, simulated=False).created == MONDAY
        assert [play.title for play in each.history.plays()] == ["Afterwards", "Ahead"]


def test_a_store_of_version_2_keeps_its_days_when_it_meets_a_plan_that_it_never_had(
    tmp_path, computer
):
    def of_version_2(name, plans, days):
        (tmp_path / name).mkdir()
        with closing(sqlite3.connect(tmp_path / name / FILE_NAME)) as db, db:
            db.executescript(";".join([*MIGRATIONS[0], *MIGRATIONS[1], "PRAGMA user_version = 2"]))
            choices = json.dumps(
                {"id": 1, "name": "Kim", "arm": "right", "notes_wait": name != "home"}
            )
            row = (choices, (NOON + timedelta(hours=len(name))).isoformat())
            db.execute("INSERT INTO profiles VALUES (1, 'same', 'Kim', 'kim', ?, ?)", row)
            for day, plan in plans.items():
                row = ((MONDAY + timedelta(days=day)).isoformat(), json.dumps(plan))
                db.execute("INSERT INTO plans VALUES (NULL, 1, ?, ?)", row)
            for each in (play(-day, now=MONDAY, repetitions=60) for day in days):
                db.execute(
                    "INSERT INTO plays VALUES (NULL, 1, ?, ?, 'rhythm', '1', 'myo', 1, 60, 60, 9, "
                    "2, ?)",
                    (each.finished.isoformat(), str(each.finished.date()), encoded(each)),
                )
        (opened := computer(name)).now = MONDAY + timedelta(days=7)
        return opened

    first = {-1: {"amount": 50}}
    clinic = of_version_2("clinic", first | {1: {"amount": 200}}, range(3))
    home = of_version_2("home", first | {3: {"amount": 50, "hardest": 7}}, range(5))
    assert (clinic.adherence(), clinic.journey().distance) == ((2, 5), 2.65)
    said = home.take(clinic)
    assert "with 0 results added. Goal changed from 50" in said and "Conflict" not in said
    clinic.take(home)
    assert (home.kim.notes_wait, clinic.kim.notes_wait) == (False, True)
    for each in (home, clinic):
        assert each.plan == Plan(amount=200, hardest=7)
        assert (each.adherence(), each.journey().day) == ((5, 5), 5)
