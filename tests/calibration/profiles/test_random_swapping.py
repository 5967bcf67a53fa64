"""Computers that edit, play and swap files, whatever their clocks say."""

import tempfile
from collections import Counter, defaultdict
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path
from random import Random

import pytest

from calibration.profiles import fields
from tests.conftest import EFFORT
from tests.support.computers import MONDAY, YEAR, Computer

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
