"""What all sensors but the Myo share: their rate cannot be taken on trust, and they pick up hum."""

from dataclasses import replace

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recordings.recording import MIN_RATE
from gestures.signal.filters import MainsNotch, load_filters
from gestures.sources.base import Status
from gestures.sources.device import LinkError, ThreadedDevice
from gestures.sources.options import MAINS
from gestures.sources.pace import RateTracker

_RETUNED = 0.005  # a quarter of a hertz, at the mains' frequency


class Amplifier(ThreadedDevice):
    """Its signal comes out at `rate`, whatever it sends. `mains` is a key of `MAINS`."""

    pace_seconds = 0.5
    """Several times as long as its packets are usually late."""

    def __init__(self, clock: Clock, mains: str) -> None:
        super().__init__(clock)
        self._clock, self._mains = clock, mains
        self._pace = RateTracker(self.rate, self.pace_seconds)
        self._notch: MainsNotch | None = None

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
        pace = self._pace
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

    def _without_hum(self, samples: Floats, rate: float) -> Floats:
        self._notch = self._notch or MainsNotch(self.channels, rate, MAINS[self._mains])
        if abs(rate / self._notch.rate - 1) > _RETUNED:
            self._notch.tune(rate)
        return self._notch(samples)
