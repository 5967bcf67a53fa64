"""Computers that edit, play and swap files, whatever their clocks say."""

import json
import sqlite3
import tempfile
from collections import Counter, defaultdict
from contextlib import ExitStack, closing
from datetime import UTC, date, datetime, timedelta, timezone
from pathlib import Path
from random import Random

import numpy as np
import pytest

from calibration.profiles import fields
from calibration.profiles.plan import Plan, Unit
from calibration.profiles.records import PlayerSettings, Reason
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from calibration.storage.database import FILE_NAME, encoded
from calibration.storage.migrations import MIGRATIONS
from game.activities.journey.progress import read_journey
from game.report.progress import Progress
from gestures.recognition.adaptation.ordinary import with_ordinary
from gestures.recognition.statistics.patterns import Patterns
from tests.conftest import EFFORT
from tests.support.history import NOON, play

MONDAY = NOON + timedelta(days=1)
YEAR = timedelta(days=365)


class Computer:
    def __init__(self, folder, now=MONDAY):
        self.now, self.folder = now, folder
        self.store = Store(folder, lambda: self.now)

    kim = property(lambda self: self.store.profile_named("Kim"))
    history = property(lambda self: self.store.history(self.kim))
    plan = property(lambda self: self.history.plan())

    def change(self, **changes):
        self.history.change_plan(**changes)

    def play(self, repetitions=100, **others):
        return self.history.add(play(now=self.now, repetitions=repetitions, **others))

    def play_days(self, days):
        """On weekdays."""
        for _ in range(days):
            if self.now.weekday() < 5:
                self.play()
            self.now += timedelta(days=1)

    def export(self, name="kim"):
        export_profile(self.store, self.kim, file := self.folder / f"{name}.flexbeat")
        return file

    def take(self, other):
        file = other.export() if isinstance(other, Computer) else other
        return " ".join(import_profile(self.store, file).sentences())

    def journey(self):
        return read_journey(self.history, self.now.date(), simulated=False)

    def adherence(self):
        return Progress.read(self.history, self.now.date(), None, simulated=False).adherence()

    def days_met(self):
        goals, doses = (
            self.history.goals(simulated=False),
            self.history.doses(date.min, simulated=False),
        )
        return {day for day, dose in doses.items() if goals.is_met(day, dose)}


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
    taught = with_ordinary(model, Patterns.measure(features, np.zeros(len(features), int), 1, 8))
    home.store.add_model(home.kim, model, Reason.CALIBRATION, simulated=False)
    clinic.take(home)
    clinic.now, home.now = MONDAY + timedelta(days=1, hours=hours), MONDAY + timedelta(days=1)
    clinic.store.add_model(clinic.kim, model, Reason.CALIBRATION, simulated=False)
    home.store.add_model(home.kim, taught, Reason.DAILY_LIFE, simulated=False)
    home.take(clinic)
    clinic.take(home)
    for each in (home, clinic):
        current = each.store.current_model(each.kim, simulated=False)
        assert current.created == clinic.now and current.model.statistics.ordinary is not None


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
    assert "calibration is the newer" in home.take(clinic)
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


CLOCKS = [*[timedelta(hours=h) for h in (0, 1, 5, 24, 24, 24, -9)], YEAR, -YEAR]
ZONES = [timezone(timedelta(hours=hours)) for hours in (-11, 0, 13)]


class Changes:
    """Who knew of which change, kept apart from the store. Each has a value of its own."""

    def __init__(self):
        self.known, self.replaced, self.touched = defaultdict(set), set(), set()

    def make(self, who, field, value):
        """Setting the value that applies replaces only its rivals."""
        self.replaced |= {each for each in self.known[who] if each[0] == field and each[1] != value}
        self.known[who].add((field, value))

    def standing(self):
        return set().union(*self.known.values()) - self.replaced


def value_of(computer, field):
    if field == "lateness":
        return round(computer.kim.lateness * 1000)
    return getattr(computer.plan, field)


def set_value(computer, field, value):
    if field == "lateness":
        computer.store.change_profile(computer.kim, lateness=value / 1000)
    else:
        computer.change(**{field: value})


def swap_at_random(chance, computers):
    usual = {"amount": 100, "rest_seconds": 30, "lateness": 0}
    changes, files, titles = Changes(), [], []
    unused = chance.sample([value for value in range(31, 300) if value != 100], 60)
    for step in range(60):
        here, field = chance.choice(computers), chance.choice(list(usual))
        here.now = (here.now + chance.choice(CLOCKS)).astimezone(chance.choice(ZONES))
        match chance.choice(
            ["edit", "touch", "week", "play", "play", "export", "import", "import"]
        ):
            case "edit":
                set_value(here, field, value := unused.pop())
                changes.make(here, field, value)
            case "touch":
                was = value_of(here, field)
                set_value(here, field, was + 1)
                set_value(here, field, was)
                if was != usual[field]:
                    changes.make(here, field, was)
                    changes.touched.add((field, was))
            case "week":
                here.change(days_a_week=chance.randint(1, 3), keeps_days_off=chance.random() < 0.5)
            case "play":
                titles.append(here.play(chance.randrange(150), title=str(step)).title)
            case "export":
                files.append((here.export(step), set(changes.known[here])))
            case "import" if files:
                file, known = chance.choice(files[-3:])
                journey, met = here.journey(), here.days_met()
                stars = sum(each.stars for each in here.history.plays())
                here.take(file)
                changes.known[here] |= known
                assert here.journey().distance >= journey.distance - 1e-9
                assert here.journey().weeks_met >= journey.weeks_met
                assert here.days_met() >= met
                assert sum(each.stars for each in here.history.plays()) >= stars
    return changes, titles


def check_random_swapping(seed, count):
    chance = Random(seed)
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        starts = [MONDAY, chance.choice([MONDAY, datetime(1970, 1, 1, tzinfo=UTC)]), MONDAY]
        computers = [Computer(Path(folder, str(i)), starts[i]) for i in range(count)]
        for each in computers:
            stack.enter_context(each.store).database.rows("PRAGMA synchronous = OFF")
        first, *others = computers
        first.store.create_profile("Kim")
        for each in others:
            each.take(first)
        changes, titles = swap_at_random(chance, computers)
        for _ in range(2):  # taking in a new goal is itself news, for that day's plays
            for each in others:
                first.take(each)
            for each in others:
                each.take(first)
        for each in others:
            assert (each.plan, each.kim.lateness) == (first.plan, first.kim.lateness)
            assert each.history.conflicts() == first.history.conflicts()
            assert each.history.plays() == first.history.plays()
            assert each.days_met() == first.days_met()
            assert each.journey().distance == pytest.approx(first.journey().distance)
            assert "nothing new" in each.take(first) or first.history.conflicts()
        assert Counter(each.title for each in first.history.plays()) == Counter(titles)
        standing = changes.standing()
        edited = {field for field, _ in standing}
        shown = {(field, value_of(first, field)) for field in edited}
        for conflict in first.history.conflicts():
            if conflict.field == fields.GOAL:
                shown.add(("amount", conflict.other["amount"]))
            elif conflict.field in edited:
                scale = 1000 if conflict.field == "lateness" else 1
                shown.add((conflict.field, round(conflict.other * scale)))
        # A touch can settle an earlier conflict, and is then a choice that may be shown too.
        assert standing <= shown <= standing | changes.touched


@pytest.mark.parametrize("seed", range(6))
def test_computers_end_up_agreeing_and_lose_no_play_and_no_change(seed):
    check_random_swapping(seed, 2)


@pytest.mark.slow
@pytest.mark.parametrize("count", [2, 3])
def test_many_more_orders_and_clocks(count):
    for seed in range(100, 100 + 25 * EFFORT):
        check_random_swapping(seed, count)
