import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures import FlexbeatError, Recording, open_source
from gestures.clock import ManualClock
from gestures.sources.base import State
from gestures.sources.device import KEPT_SECONDS, SampleQueue
from gestures.sources.replay import ReplaySource
from gestures.sources.simulator.anatomy import ImitatedArm
from gestures.sources.simulator.player import SimulatedPlayer, Skill
from tests.support.simulation import GESTURES, commands, performed, simulator

RAMP = Recording(np.arange(600.0).reshape(300, 2), rate=100)
PACKET = np.zeros((2, 8))


def read_for(source, clock, steps):
    chunks = []
    for seconds in steps:
        clock.advance(seconds)
        chunks += source.read()
    return chunks


def joined(chunks):
    return np.concatenate([chunk.samples for chunk in chunks])


def held(spec, gesture="fist"):
    with open_source(f"sim:seed=1,{spec}") as source:
        source.simulator.held = gesture
        return joined([chunk for _ in range(100) for chunk in source.read()])[100:]


@given(st.lists(st.floats(0, 0.4), max_size=30))
def test_replay_gives_what_is_due_and_nothing_early(steps):
    clock = ManualClock()
    with ReplaySource(RAMP, clock) as source:
        chunks = read_for(source, clock, [0.02, *steps])
    assert len(joined(chunks)) == pytest.approx(min(300, clock() * 100), abs=1)
    assert np.array_equal(joined(chunks), RAMP.samples[: len(joined(chunks))])
    assert chunks[-1].time == pytest.approx(len(joined(chunks)) / 100)


def test_replay_with_no_clock_runs_to_the_end():
    with ReplaySource(RAMP) as source:
        chunks = [chunk for _ in range(70) for chunk in source.read()]
        assert source.status.state is State.FINISHED
    assert np.array_equal(joined(chunks), RAMP.samples)


def test_simulated_signal_does_not_depend_on_how_it_is_read():
    signals = []
    for step in (0.005, 0.125):
        clock = ManualClock()
        source = simulator(clock=clock)
        source.player.cue("fist", 0.3, 0.7, (), foreseen=False)
        signals.append(joined(read_for(source, clock, [step] * round(1 / step))))
    assert np.array_equal(*signals)


def test_simulated_signal_is_eight_bit_with_crosstalk_and_a_ramp():
    source = simulator(strength=3)
    source.simulator.held = "fist"
    signal = joined([chunk for _ in range(100) for chunk in source.read()])
    assert (signal.min(), signal.max()) == (-128, 127)
    assert np.array_equal(signal, signal.round())
    assert np.abs(signal[:4]).mean() < 0.6 * np.abs(signal[100:]).mean()
    assert np.corrcoef(signal[:, 1], signal[:, 2])[0, 1] > 0.2


def test_the_simulator_can_be_weak_noisy_and_turned():
    usual = held("").std(axis=0)
    assert held("weak").std() < 0.3 * held("").std()
    assert held("noisy", None).std() > 2 * held("", None).std()
    assert held("turn=90").std(axis=0) == pytest.approx(np.roll(usual, 2), rel=0.15)
    assert held("flipped").std(axis=0) == pytest.approx(usual[::-1], rel=0.15)


def test_the_simulator_can_imitate_a_model(model):
    assert commands(model, performed(anatomy=ImitatedArm(model))) == GESTURES


def test_the_simulated_player_is_late_and_sometimes_slips():
    player = SimulatedPlayer(Skill(reaction=0.4, slips=0.3), np.random.default_rng(0))
    at_cue, later = [], []
    for start in range(0, 900, 3):
        player.cue("fist", start, start + 1, GESTURES, foreseen=False)
        at_cue.append(player.intent(start + 0.1)[0])
        later.append(player.intent(start + 0.8)[0])
    assert set(at_cue) == {"rest"}
    assert later.count("fist") / 300 == pytest.approx(0.7, abs=0.07)
    assert set(later) == {"rest", *GESTURES}


@pytest.mark.parametrize(
    "spec",
    [
        *("", "wifi", "replay", "sim:strong", "sim:turn=x", "sim:loose=9", "sim:tone=nan"),
        *("sim:release=-1", "sim:sensors=3", "sim:sensors=1,loose=2"),
    ],
)
def test_unknown_sources_are_refused(spec):
    with pytest.raises(FlexbeatError, match=r"no source|no option|numbered 1 to [18]"):
        open_source(spec)


def arrivals(times):
    clock = ManualClock()
    sample_queue = SampleQueue(200, clock)
    for time in times:
        clock.advance(time - clock())
        sample_queue.put(PACKET)
    return sample_queue.take()


def test_a_late_burst_keeps_its_true_times():
    true = 0.01 * np.arange(1, 301)
    arrived = np.where((true > 1) & (true < 1.6), 1.6, true)
    assert [chunk.time for chunk in arrivals(arrived)] == pytest.approx(true)


@pytest.mark.parametrize("gap", [0.0099, 0.0101, 0.011])
def test_sample_time_follows_drift_and_loss(gap):
    arrived = gap * np.arange(1, 3001)
    assert arrived[-1] - 0.11 < arrivals(arrived)[-1].time <= arrived[-1] + 1e-9


def test_an_unread_inbox_keeps_only_the_newest_and_says_so():
    chunks = arrivals(0.01 * np.arange(1, 3001))
    assert len(joined(chunks)) == KEPT_SECONDS * 200
    assert [chunk.after_gap for chunk in chunks[:2]] == [True, False]
