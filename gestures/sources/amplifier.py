"""What all sensors but the Myo share: their rate cannot be taken on trust, and they pick up hum."""

from collections import deque
from dataclasses import replace

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recordings.recording import MIN_RATE
from gestures.signal.filters import MainsNotch, load_filters
from gestures.sources.base import Status
from gestures.sources.device import Device, LinkError
from gestures.sources.options import MAINS

_DRIFT = 0.03  # more than any crystal's. Within it, signal passes untouched.
_CHANGE = 0.05
_AGREEING, _KEPT = 3, 32  # spans
_OUTLIER = 0.1

_RETUNED = 0.005  # a quarter of a hertz, at the mains' frequency


class RateTracker:
    """Follows the true rate from when samples arrive, and leaves out or repeats some to suit.

    Arrivals are often late but never early, so only the promptest of each `seconds` counts. A
    stall or a loss spoils one or two of the spans between those, and a new rate shows in them all.
    """

    def __init__(self, rate: float, seconds: float) -> None:
        self._seconds = seconds
        self._place = 0.0  # of the next sample to pass on, among those still to come
        self.start(rate)

    def start(self, rate: float) -> None:
        """The stream begins, or begins again, and probably at this rate."""
        self.rate = rate
        self._count = 0
        self._arrivals: list[tuple[int, float]] = []  # each is a count and a time
        self._promptest: tuple[int, float] | None = None
        self._spans: deque[tuple[int, float]] = deque(maxlen=_KEPT)

    def differs_from(self, rate: float) -> bool:
        return abs(self.rate / rate - 1) > _DRIFT

    def note(self, count: int, now: float) -> None:
        """So many samples have arrived."""
        if self._arrivals and now - self._arrivals[0][1] >= self._seconds:
            self._add_span(min(self._arrivals, key=lambda each: each[1] - each[0] / self.rate))
            self._arrivals.clear()
        self._count += count
        self._arrivals.append((self._count, now))

    def brought_to(self, rate: float, samples: Floats) -> Floats:
        """`(samples, channels)` in and out. Blending neighbours would make raw signal weaker."""
        if not self.differs_from(rate):
            return samples
        step = self.rate / rate
        places = np.arange(self._place, len(samples) - 1e-9, step)
        self._place = max(0.0, self._place + step * len(places) - len(samples))
        return samples[places.astype(int)]

    def _add_span(self, promptest: tuple[int, float]) -> None:
        before = self._promptest or promptest
        count, seconds = promptest[0] - before[0], promptest[1] - before[1]
        if seconds < self._seconds / 2:
            self._promptest = before
            return
        self._promptest = promptest
        self._spans.append((count, seconds))
        changes = [n / s / self.rate - 1 for n, s in self._spans][-_AGREEING:]
        if len(changes) == _AGREEING and (min(changes) > _CHANGE or max(changes) < -_CHANGE):
            self._spans = deque(list(self._spans)[-_AGREEING:], _KEPT)
        elif len(self._spans) < 2 * _AGREEING:
            return
        counts, lengths = np.array(self._spans).T
        rates = counts / lengths
        is_usual = np.abs(rates / np.sort(rates)[len(rates) // 2] - 1) < _OUTLIER
        self.rate = float(counts[is_usual].sum() / lengths[is_usual].sum())


class Amplifier(Device):
    """Its signal comes out at `rate`, whatever it sends. `mains` is a key of `MAINS`."""

    pace_seconds = 0.5
    """Several times as long as its packets are usually late."""

    def __init__(self, clock: Clock, mains: str) -> None:
        super().__init__(clock)
        self._clock, self._mains = clock, mains
        self._pace = RateTracker(self.rate, self.pace_seconds)
        self._notch: MainsNotch | None = None
        self._last_good: Floats = np.zeros((1, self.channels))

    @property
    def status(self) -> Status:
        return replace(super().status, is_resampled=self._pace.differs_from(self.rate))

    @property
    def _arriving_rate(self) -> float | None:
        if self._pace.differs_from(self.rate):
            return float(f"{self._pace.rate:.2g}")  # so that advice does not change all the time
        return super()._arriving_rate

    def _prepare(self) -> None:
        """Call it before each connection, or samples would pile up while the filters load."""
        load_filters()
        self._pace.start(self._pace.rate)
        self._notch = None

    def _take(self, samples: Floats) -> None:
        """`(samples, channels)`, as they have just arrived."""
        pace, samples = self._pace, self._mended(samples)
        pace.note(len(samples), self._clock())
        if (rate := pace.rate) < MIN_RATE / 2:
            pace.start(self.rate)
            raise LinkError(f"Only {rate:.0f} samples a second arrive. {self.low_rate_advice}")
        if not self.sensor.is_envelope:
            samples = self._without_hum(
                samples, rate if pace.differs_from(self.rate) else self.rate
            )
        if len(samples := pace.brought_to(self.rate, samples)):
            self._deliver(samples.astype(np.float32))

    def _mended(self, samples: Floats) -> Floats:
        """What is no number takes the last good value. Zero would be a spike on an offset."""
        both = np.concatenate([self._last_good, samples])
        is_good = np.abs(both) < np.finfo(np.float32).max
        if not is_good.all():
            self.malformed_packets += 1
            good = np.maximum.accumulate(np.arange(len(both))[:, None] * is_good)
            both = np.take_along_axis(both, good, axis=0)
        self._last_good = both[-1:]
        return both[1:]

    def _without_hum(self, samples: Floats, rate: float) -> Floats:
        self._notch = self._notch or MainsNotch(self.channels, rate, MAINS[self._mains])
        if abs(rate / self._notch.rate - 1) > _RETUNED:
            self._notch.tune(rate)
        return self._notch(samples)
