"""Lab Streaming Layer through a real outlet on loopback, and signal of other shapes."""

import numpy as np
import pytest

from calibration.procedure.simulated import record_rounds
from calibration.procedure.verdict import calibrate
from calibration.profiles.records import Pace
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import play_headless
from game.activities.rhythm.game import RHYTHM
from game.session.live_stream import LiveStream
from gestures import FlexbeatError, open_source
from gestures.clock import ManualClock
from gestures.signal.filters import MainsNotch
from gestures.sources.base import State
from gestures.sources.simulator.anatomy import TypicalArm
from tests.support.outlet import amplifier
from tests.support.programs import collect, streaming, wait_for
from tests.support.simulation import GESTURES, simulator


@pytest.mark.parametrize(
    ("channels", "rate", "hum", "option", "is_gone"),
    [(1, 200, 50, "", True), (32, 2000, 60, ",mains=60", True), (4, 500, 60, ",mains=50", False)],
)
def test_a_stream_of_any_shape_arrives_without_its_hum(channels, rate, hum, option, is_gone):
    with (
        amplifier(channels, rate, hum=hum, offset=5000) as amp,
        open_source(f"lsl:{amp.name}{option}") as source,
    ):
        samples = np.concatenate([chunk.samples for chunk in collect(source, 1.5 * rate)])
    assert (source.channels, source.rate) == (channels, rate)
    assert (samples[-rate // 2 :].std(axis=0).max() < 10) == is_gone


def test_it_waits_for_a_stream_that_comes_back_and_refuses_one_that_changed():
    with amplifier() as amp:
        source = open_source(f"lsl:{amp.name}")
        source.start()
        streaming(source)
    try:
        wait_for(lambda: source.status.state is State.RECONNECTING)
        with amplifier(channels=5, name=amp.name):
            wait_for(lambda: "no longer has 4 channels" in source.status.advice)
        source.read()
        with amplifier(name=amp.name):
            assert collect(source, 10)[0].after_gap
    finally:
        source.stop()


def test_mistakes_are_explained(monkeypatch):
    monkeypatch.setattr("gestures.sources.lsl.SEARCH_SECONDS", 0.1)
    with pytest.raises(FlexbeatError, match="No LSL stream called Kim's"):
        open_source("lsl:Kim's")
    with pytest.raises(FlexbeatError, match="50, 60"):
        open_source("lsl:x,mains=55")


def test_the_notch_spares_the_muscles_and_does_not_depend_on_chunks():
    noise = np.random.default_rng(0).normal(size=(8000, 2))
    whole, notch = MainsNotch(2, 1000, (50, 60))(noise), MainsNotch(2, 1000, (50, 60))
    assert np.allclose(whole, np.concatenate([notch(part) for part in np.array_split(noise, 99)]))
    assert whole.std() > 0.93


@pytest.mark.parametrize(("channels", "rate"), [(1, 2000), (4, 250), (16, 200), (32, 2000)])
@pytest.mark.slow
def test_calibrating_and_playing_on_other_amplifiers(channels, rate):
    arm, gestures, rng = TypicalArm(channels, rate), GESTURES[:channels], np.random.default_rng(0)
    model, verdict = calibrate(
        record_rounds(simulator(anatomy=arm), gestures, Pace.SLOW, rng), gestures
    )
    clock = ManualClock()
    stream = LiveStream(simulator(1, clock=clock, anatomy=arm), clock)
    stream.recognise_with(model)
    rules = RHYTHM.rules(PlaySetup(PlayerFit(model.gestures), rng, "1"))
    play_headless(rules, stream)
    assert (verdict.problems, rules.hits >= 14, rules.strays <= 2) == ([], True, True)
