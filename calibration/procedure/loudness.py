"""How active each muscle is, while there is no model yet."""

from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.signal.filters import input_filter
from gestures.signal.sensor import Sensor
from gestures.signal.windows import Windower, hop_length, window_length

_REMEMBERED_WINDOWS = 200  # ten seconds, which always hold some rest
# A relaxed arm's true envelope is about this many times its own ripple.
_LEVEL_OVER_RIPPLE = 7.0
_LEAST_LEVEL = 0.05  # of the latest rise, for a sensor that stands quite still at rest


class Loudness:
    """Amplitudes that are above zero, and that a move multiplies, 20 times a second."""

    def __init__(self, sensor: Sensor) -> None:
        channels, rate = sensor.channels, sensor.rate
        self._is_envelope = bool(sensor.is_envelope)
        self._filter = input_filter(channels, rate, is_envelope=self._is_envelope)
        self._windower = Windower(channels, window_length(rate), hop_length(rate))
        self._means: deque[Floats] = deque(maxlen=_REMEMBERED_WINDOWS)
        self._ripples: deque[Floats] = deque(maxlen=_REMEMBERED_WINDOWS)

    def __call__(self, samples: Floats) -> list[tuple[int, Floats]]:
        """For each whole window, how many of these samples came after it, and `(channels,)`."""
        windows, ends = self._windower(self._filter(samples))
        return [
            (self._windower.seen - end, self._amplitudes(window))
            for window, end in zip(windows, ends.tolist(), strict=True)
            if end >= window.shape[1]
        ]

    def _amplitudes(self, window: Floats) -> Floats:
        if not self._is_envelope:
            return np.abs(window).mean(axis=1)
        # A sensor adds an offset of its own, so the resting level is told from the ripple.
        self._means.append(mean := window.mean(axis=1))
        self._ripples.append(window.std(axis=1))
        means = np.array(self._means)
        rest, ripple = np.percentile([means, np.array(self._ripples)], 25, axis=1)
        step = float((window == window.round()).all())  # a count of the converter
        least = max(_LEAST_LEVEL * float((means - rest).max()), 2 * step, 1e-30)
        level = np.maximum(_LEVEL_OVER_RIPPLE * ripple, least)
        return np.maximum(1 + (mean - rest) / level, 0.5)  # so rest stays at 1 as `level` changes
