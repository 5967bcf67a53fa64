"""Putting an envelope on a common footing, whatever the sensor adds to it.

One sensor rests at zero and another at a fifth of its range. Features are logarithms, so over a
low resting amplitude they magnify the fading tail of a move, which then runs into the next one.
Over a high one they hardly see a move at all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from gestures.arrays import Floats

REST_SHARE = 0.15  # where rest is put, against how far a channel rises
_LEAST_RISE = 0.3  # of the largest, so that an idle channel's noise is not magnified
_LOWEST = 0.25  # of the resting amplitude, for a sensor that has drifted down
_REST_PERCENTILE, _RISEN_PERCENTILE = 25, 90


@dataclass(frozen=True, eq=False)
class Baseline:
    """`(samples, channels)` in and out. It moves each channel's `rest` to its `level`."""

    rest: Floats
    level: Floats

    @classmethod
    def measure(cls, relaxed: Floats, gestures: Sequence[Floats]) -> Self | None:
        """From `(samples, channels)` of rest and of each gesture. None if nothing rises."""
        rest = resting_amplitude(relaxed)
        risen = [np.percentile(each, _RISEN_PERCENTILE, axis=0) for each in gestures]
        rise = np.max([rest, *risen], axis=0) - rest
        if not rise.any():
            return None
        return cls(rest, REST_SHARE * np.maximum(rise, _LEAST_RISE * rise.max()))

    def __call__(self, samples: Floats) -> Floats:
        return np.maximum(samples - self.rest + self.level, _LOWEST * self.level)


def resting_amplitude(relaxed: Floats) -> Floats:
    """`(samples, channels) -> (channels,)`. Late and lingering moves do not lift it."""
    return np.percentile(relaxed.astype(float), _REST_PERCENTILE, axis=0)
