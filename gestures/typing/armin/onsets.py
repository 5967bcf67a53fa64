"""Finding taps, from RMS times sample entropy."""

import numpy as np

from gestures.arrays import Floats
from gestures.typing.armin.features import TOLERANCE, sample_entropy

HOP_SECONDS = 0.06
FEWEST_WINDOWS = 5
_FEWEST_SAMPLES = 30  # entropy needs them, also where they last longer than a hop
_MOST_WINDOWS = 25  # an arm that never relaxes must not make one endless tap


def window_and_hop(rate: float) -> tuple[int, int]:
    hop = max(1, round(HOP_SECONDS * rate))
    return max(hop, _FEWEST_SAMPLES), hop


def activity(windows: Floats) -> Floats:
    """Scaled `(windows, channels, length) -> (windows,)`: the sum of RMS x entropy."""
    entropies = np.reshape([sample_entropy(w.T, TOLERANCE) for w in windows], windows.shape[:2])
    return (entropies * np.sqrt((windows**2).mean(axis=2))).sum(axis=1)


class Segmenter:
    """Active and quiet windows in, taps out.

    One quiet window between active ones is mended, and fewer than five active ones are noise.
    """

    def __init__(self) -> None:
        self._count = 0
        self._first: int | None = None
        self._last = 0

    @property
    def is_idle(self) -> bool:
        return self._first is None

    def step(self, is_active: bool) -> tuple[int, int] | None:
        """The first and last window of a tap that has just ended."""
        self._count += 1
        if is_active:
            self._first, self._last = (
                self._count if self._first is None else self._first,
                self._count,
            )
        if self._first is None:
            return None
        is_over = self._count - self._last >= 2 or self._count - self._first >= _MOST_WINDOWS
        return self.finish() if is_over else None

    def finish(self) -> tuple[int, int] | None:
        first, self._first = self._first, None
        return (
            (first, self._last)
            if first is not None and self._last - first + 1 >= FEWEST_WINDOWS
            else None
        )
