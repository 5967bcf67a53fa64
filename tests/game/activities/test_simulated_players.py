"""Whole plays through the simulated signal and the real recogniser."""

from unittest.mock import patch

import numpy as np
import pytest

from benchmarks.fit import simulate, success
from calibration.profiles.store import local_now
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import play_headless
from game.activities.rhythm.levels import built_in_ids
from game.app.games import GAMES
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.sources.simulator.player import SKILLS, Skill
from tests.support.simulation import GESTURES, simulator


def played(model, name, fit, skill=None):
    clock = ManualClock()
    stream = LiveStream(simulator(2, skill, clock), clock)
    stream.recognise_with(model)
    game, level = GAMES.find(name)
    rules = game.rules(PlaySetup(fit, np.random.default_rng(0), level))
    # Notes that are seen coming are played the same at any step, and long steps are quicker.
    with patch(
        "game.activities.headless._STEP_SECONDS", 0.4 if level and not fit.notes_wait else 0.05
    ):
        return play_headless(rules, stream).summary(game.id, local_now())


@pytest.mark.parametrize("name", [*built_in_ids(), *GAMES.ids])
@pytest.mark.slow
def test_every_level_and_game_is_finished(model, name):
    play = played(model, name, PlayerFit(GESTURES))
    assert play.completed
    assert play.hits >= 0.7 * play.notes > 0


@pytest.mark.parametrize("name", ["10", *GAMES.ids])
@pytest.mark.slow
def test_one_gesture_is_enough(model, name):
    play = played(model, name, PlayerFit(("open",)))
    assert play.hits >= 0.7 * play.notes > 0


@pytest.mark.slow
def test_waiting_notes_let_a_very_slow_player_hit_nearly_all(model):
    usual, waiting = (
        played(model, "9", PlayerFit(GESTURES, notes_wait=waits), SKILLS["severe"])
        for waits in (False, True)
    )
    assert usual.hits < 0.6 * usual.notes
    assert waiting.hits > 0.95 * waiting.notes


def test_the_motion_test_finds_the_reaction_time(model):
    play = played(model, "motion-test", PlayerFit(GESTURES), Skill(reaction=0.9, slips=0))
    assert play.measures["reaction_time"] == pytest.approx(0.9, abs=0.12)


@pytest.mark.slow
def test_difficulty_parts_an_impaired_player_from_an_able_one_and_both_succeed():
    able, severe = (
        [play for play in simulate(skill, 11) if play.activity == "rhythm"]
        for skill in ("able", "severe")
    )
    assert severe[-1].difficulty < 4 < 8 < able[-1].difficulty
    assert 70 < success(severe[-4:]) < 92
    assert success(able[-2:]) > 70
