"""Noticing signal in another unit than a typing model's, to which a resting arm would type."""

from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.signal.filters import HighPass, MainsNotch

_BLOCK_SECONDS, _BLOCKS = 0.25, 8
# Against the model's scale. Typing is about a half, and a clenched fist some tens.
_FAINTEST, _LOUDEST_PAUSE, _LOUDEST = 0.02, 2.0, 40.0


class UnitCheck:
    """Follows one stream. `fits` is None until there is enough of it to tell.

    Signal that has been lost, and stands still, does not fit either.
    """

    def __init__(self, channels: int, rate: float, scale: float) -> None:
        self._high_pass, self._notch = (
            HighPass(channels, rate),
            MainsNotch(channels, rate, (50, 60)),
        )
        self._scale, self._length = scale, round(_BLOCK_SECONDS * rate)
        self._held: Floats = np.zeros((0, channels))
        self._levels: deque[float] = deque(maxlen=_BLOCKS)
        self.fits: bool | None = None

    def __call__(self, samples: Floats) -> list[bool]:
        """Whether each quarter of a second that these complete fits."""
        self._held = np.concatenate([self._held, self._notch(self._high_pass(samples))])
        verdicts = []
        while len(self._held) >= self._length:
            block, self._held = self._held[: self._length], self._held[self._length :]
            level = float(np.median(np.abs(block), axis=0).mean()) / self._scale
            self._levels.append(level)
            pause = min(each for each in (*self._levels, np.inf) if each > _FAINTEST)
            self.fits = _FAINTEST < level < _LOUDEST and pause < _LOUDEST_PAUSE
            verdicts.append(self.fits)
        return verdicts
