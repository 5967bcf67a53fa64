"""Two armbands, on a clock that the tests turn."""

import numpy as np
import pytest

from calibration.procedure.simulated import record_rounds
from calibration.profiles.records import Pace
from gestures import Recogniser, Recording, train
from gestures.clock import ManualClock
from gestures.sources.base import State
from gestures.sources.device import Device
from gestures.sources.pair import PairSource
from gestures.sources.simulator.anatomy import TypicalArm
from tests.support.simulation import GESTURES, performed, simulator


class Band(Device):
    """Sends `signal(seconds)` in pairs of samples by its own crystal, and in bursts."""

    channels, rate = 8, 200.0

    def __init__(self, clock, signal, speed, seed):
        super().__init__(clock)
        self.clock, self.signal, self.step = clock, signal, 0.005 / speed
        self.sent, self.due, self.away = 0, 0.0, (0, 0)
        self.rng = np.random.default_rng(seed)

    def _stream(self):
        pass

    def start(self):
        pass

    stop = start

    def tick(self):
        now = self.clock()
        while now >= self.due and (self.sent + 2) * self.step <= now:
            times = (self.sent + np.array([1, 2])) * self.step
            self.sent += 2
            if self.away[0] <= now < self.away[1]:
                self._link_down("Gone.")
            else:
                self._deliver(self.signal(times).astype(np.float32))
        self.due = self.due if now < self.due else now + self.rng.uniform(0, 0.03)


def run(signals, seconds, speeds=(1.0, 1.01), away=None):
    clock = ManualClock()
    bands = [
        Band(clock, *each, seed) for seed, each in enumerate(zip(signals, speeds, strict=True))
    ]
    if away is not None:
        bands[away[0]].away = away[1:]
    with PairSource(*bands, clock) as pair:
        for _ in range(seconds * 200):
            clock.advance(0.005)
            for band in bands:
                band.tick()
            for chunk in pair.read():
                yield chunk, pair.status


def its_time(times):
    return np.tile(times[:, None], 8)


@pytest.mark.parametrize("speeds", [(1.0, 1.01), (1.005, 0.995)])
def test_drift_never_parts_the_two(speeds):
    chunks = [chunk for chunk, _ in run([its_time] * 2, 60, speeds)]
    joined = np.concatenate([chunk.samples for chunk in chunks])
    assert joined.shape == (pytest.approx(12_000 * min(speeds), abs=30), 16)
    assert np.abs(joined[200:, 0] - joined[200:, 8]).max() < 0.04  # unmended, 0.6 s by the end
    assert max(abs(chunk.time - chunk.samples[-1, 0]) for chunk in chunks[100:]) < 0.03


@pytest.mark.parametrize("lost", [0, 1])
def test_either_can_drop_out_and_come_back_in_step(lost):
    found = list(run([its_time] * 2, 8, away=(lost, 2, 5)))
    alone = [(c, status) for c, status in found if 2.5 < c.time < 4.9]
    assert sum(len(c.samples) for c, _ in alone) > 450
    assert not any(c.samples[:, 8 * lost].any() for c, _ in alone)
    assert {(s.state, s.advice) for _, s in alone} == {
        (State.RECONNECTING, f"Armband {lost + 1} of 2: Gone.")
    }
    last, status = found[-1]
    assert (status.state, last.samples[-1, 0]) == (
        State.STREAMING,
        pytest.approx(last.samples[-1, 8], abs=0.04),
    )


@pytest.mark.parametrize("lost", [0, 1])
@pytest.mark.slow
def test_gestures_are_recognised_on_one_band_while_the_other_is_away(lost):
    def both(recording):
        """The second band sits half a pod further round."""
        return Recording(
            np.hstack([recording.samples[:, i::2] for i in (0, 1)]), 200, recording.spans
        )

    wide = TypicalArm(16)
    rounds = record_rounds(simulator(anatomy=wide), GESTURES, Pace.SLOW, np.random.default_rng(0))
    live, later = Recogniser(train([both(r) for r in rounds])), both(performed(anatomy=wide))
    signals = [
        lambda times, i=i: later.samples[(times * 200).round().astype(int), 8 * i : 8 * i + 8]
        for i in (0, 1)
    ]
    chunks = (chunk for chunk, _ in run(signals, 17, (1, 1), away=(lost, 5, 13)))
    events = (e for chunk in chunks for d in live.feed(chunk) for e in d.events)
    assert tuple(e.gesture for e in events if e.edge == "start") == GESTURES
