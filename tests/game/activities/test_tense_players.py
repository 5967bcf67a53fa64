"""Simulated arms that will not relax, through the real recogniser."""

from functools import cache

import numpy as np
import pytest

from calibration.profiles.records import Reason
from calibration.profiles.store import local_now
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import calibrated_on, play_headless
from game.app.games import GAMES
from game.session.live_stream import LiveStream
from gestures import open_source
from gestures.clock import ManualClock

slow = pytest.mark.slow


@cache
def loose_model(arm):
    return calibrated_on(open_source(f"sim:{arm}").simulator)


def played(arm, impairment, name="1", held=None, autoplay=True):
    clock, model = ManualClock(), loose_model(arm)
    source = open_source(f"sim:{arm},{impairment},slips=0,seed=1", clock)
    stream, source.simulator.held = LiveStream(source, clock, autoplay=autoplay), held
    stream.recognise_with(model)
    game, level = GAMES.find(name)
    rules = game.rules(PlaySetup(PlayerFit(model.gestures), np.random.default_rng(0), level))
    return play_headless(rules, stream).summary(game.id, local_now())


@pytest.mark.parametrize(
    ("arm", "impairment"),
    [
        ("weak,sensors=1", "tense"),
        *(pytest.param(arm, "tense", marks=slow) for arm in ("", "faint", "sensors=2")),
        *(pytest.param("", each, marks=slow) for each in ("swelling", "slow-release", "tiring")),
    ],
)
def test_an_impaired_arm_hits_a_songs_notes(arm, impairment):
    play = played(arm, impairment)
    least = 0.8 if impairment == "slow-release" else 0.85  # its moves run into each other
    assert play.hits >= least * play.notes and play.strays <= 2


@slow
def test_a_play_tells_tone_from_a_slow_release():
    loose, tense, lingering = (played("", each).measures for each in ("", "tense", "slow-release"))
    assert abs(loose["resting_tone"]) < 0.05 and 0.15 < tense["resting_tone"] < 0.5
    assert max(loose["let_go_time"], tense["let_go_time"]) < 0.3 < 0.7 < lingering["let_go_time"]


@slow
@pytest.mark.parametrize("held", [None, "flexion"])
@pytest.mark.parametrize("name", ["5", "balloon"])
@pytest.mark.parametrize("arm", ["", "sensors=1"])
def test_tone_or_a_clench_alone_scores_next_to_nothing(arm, name, held):
    assert played(arm, "tense,swelling", name, held, autoplay=False).hits <= 2


def test_a_faint_tense_arm_with_one_sensor_works_the_menus(user):
    user.app.connection.connect(open_source("sim:weak,tense,sensors=1,seed=0", user.app.clock))
    kim, sensor = user.app.store.create_profile("Kim"), user.stream.source.sensor.key
    model = loose_model("weak,sensors=1")
    user.app.store.add_model(kim, model, Reason.CALIBRATION, simulated=True, sensor=sensor)
    user.app.navigation.begin_session(kim).home()
    user.menus.activities.pick("1")
    user.wait_until("12 in a row")
    user.go("Pause", "Leave")
    user.wait(3)
    assert user.stream.latest.tone > 0.1 and "Start scanning" in user.screen()
    user.gesture(1, 0.6)
    user.wait(2.4)
    assert user.app.screen.menu.focused.label == "Songs"
    user.gesture(1, 0.6)
    assert "Paper Kites" in user.screen()
