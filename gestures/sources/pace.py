"""Keeping a stream at its stated rate, when the sensor really sends at another."""

from collections import deque

import numpy as np

from gestures.arrays import Floats

_DRIFT = 0.03  # more than any crystal's. Within it, signal passes untouched.
_CHANGE = 0.05
_AGREEING, _KEPT = 3, 32  # spans
_OUTLIER = 0.1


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
