"""Whether a measure is called changed."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from benchmarks.verdicts import called, made_up
from calibration.profiles.plan import Goals, Plan
from calibration.profiles.plays import Tally
from game.app.games import MEASURES
from game.report.change import FORTNIGHT, Verdict, changes
from game.report.progress import Progress
from game.report.summary import answer
from tests.support.history import NOON, play

TODAY = NOON.date()


def progress_of(plays, **fields):
    empty = Progress(TODAY, TODAY, TODAY, False, plays, {}, Goals([], Plan().goal), [], set(), [])
    return replace(empty, **fields)


def songs(name, first, latest, days=range(41, -1, -1), **later):
    """The measure steps half way, and so do the `later` fields."""
    usual = {"difficulty": 4, "gestures": {"fist": Tally(10, 8, 9)}}
    waits = later.pop("measures", {})
    return [
        play(ago, measures={name: first + 0.01 * (ago % 3)}, **usual)
        if ago > 20
        else play(ago, measures={name: latest + 0.01 * (ago % 3)} | waits, **usual | later)
        for ago in days
    ]


def change_in(name, plays, **fields):
    found = changes(progress_of(plays, **fields), MEASURES)
    return next(each for each in found if name in (each.measure.name, each.measure.title))


@pytest.mark.parametrize(
    ("name", "first", "latest", "verdict"),
    [
        ("let_go_time", 1.5, 1.0, Verdict.BETTER),
        ("let_go_time", 1.0, 1.5, Verdict.WORSE),
        ("let_go_time", 1.0, 0.99, Verdict.SCATTER),
        ("lateness", -0.1, -0.4, Verdict.WORSE),
        ("device_delay", 0.4, 0.2, Verdict.LOWER),
    ],
)
def test_each_measure_knows_which_way_is_better(name, first, latest, verdict):
    assert change_in(name, songs(name, first, latest)).verdict is verdict


@pytest.mark.parametrize(
    ("later", "fields", "verdict"),
    [
        ({}, {"recalibrations": [TODAY - timedelta(days=20)]}, Verdict.RECALIBRATION),
        ({}, {"recalibrations": [TODAY - timedelta(days=38)]}, Verdict.BETTER),
        ({}, {"recalibrations": [TODAY - timedelta(days=34)]}, Verdict.RECALIBRATION),
        ({}, {"edits": [(TODAY, "sensitivity")]}, Verdict.SETTINGS),
        ({}, {"edits": [(TODAY, "goal")]}, Verdict.BETTER),
        ({"source": "lsl"}, {}, Verdict.SENSOR),
        ({"gestures": {"open": Tally(10, 8, 9)}}, {}, Verdict.GESTURES),
        ({"measures": {"notes_wait": 1}}, {}, Verdict.WAITING),
        ({"difficulty": 6}, {}, Verdict.DIFFICULTY),
    ],
)
def test_a_change_across_other_conditions_is_called_that(later, fields, verdict):
    plays = songs("let_go_time", 1.5, 1.0, **later)
    assert change_in("let_go_time", plays, **fields).verdict is verdict


def test_many_plays_on_few_days_are_too_few():
    plays = songs("let_go_time", 1.5, 1.0, days=[41] * 30 + [40] * 30 + [1] * 30 + [0] * 30)
    assert change_in("let_go_time", plays).verdict is Verdict.TOO_FEW


def test_six_weekly_results_can_be_compared():
    plays = songs("let_go_time", 1.5, 1.0, days=range(35, -1, -7))
    assert change_in("let_go_time", plays).verdict is Verdict.BETTER


def test_a_difficulty_that_only_found_the_player_is_no_progress():
    plays = [play(41 - day, difficulty=min(2 + day, 8)) for day in range(42)]
    assert change_in("Difficulty", plays).verdict is Verdict.SCATTER
    assert change_in("Difficulty", plays[:18]).verdict is Verdict.SETTLING


def test_the_fortnights_hold_both_ends_and_never_overlap():
    rng = np.random.default_rng(0)
    for _ in range(100):
        days = sorted(set(rng.integers(0, rng.integers(1, 90), rng.integers(1, 30)).tolist()))
        found = change_in("hold_waver", songs("hold_waver", 1, 1, days=days[::-1]))
        assert found.first.start == TODAY - timedelta(days=days[-1])
        if found.latest:
            assert max(found.first.values) < found.latest.start
            assert max(found.latest.values) == TODAY - timedelta(days=days[0])
            assert max(found.latest.values) - found.latest.start <= 2 * FORTNIGHT


def test_the_answer_tells_of_the_worse_as_of_the_better():
    plays = songs("let_go_time", 1.5, 1.0) + songs("hold_waver", 0.1, 0.3)
    found = changes(progress_of(sorted(plays, key=lambda each: each.finished)), MEASURES)
    assert answer(found).startswith("Mixed: better in 1 and worse in 1 of the 4 measures")


def test_an_unchanged_player_is_seldom_called_changed_and_a_changed_one_mostly_is():
    rng = np.random.default_rng(1)
    assert sum(bool(called(made_up(rng, 0.3, 0))) for _ in range(40)) <= 2
    assert sum(called(made_up(rng, 0.3, 3)) == {Verdict.BETTER} for _ in range(10)) >= 9
