"""Cutting a stream into overlapping windows."""

import numpy as np

from gestures.arrays import Floats, Ints

HOP_SECONDS = 0.05
WINDOW_SECONDS = 0.2
TREND_SECONDS = 0.075


def hop_length(rate: float) -> int:
    """Samples between decisions, rounded down so that there are at least 20 a second."""
    return max(1, int(rate * HOP_SECONDS + 1e-9))


def window_length(rate: float, seconds: float = WINDOW_SECONDS) -> int:
    return round(rate * seconds)


def windows_ending_at(samples: Floats, ends: Ints, length: int) -> Floats:
    """`(samples, channels) -> (windows, channels, length)`."""
    return samples.take(ends[:, None] + np.arange(-length, 0), axis=0).mT.copy()


class Windower:
    """Gives a window after every `hop` samples, however the stream is chunked.

    Until `length` samples have passed, windows start with zeros. With `halves`, there is also
    a window in the middle of each hop.
    """

    def __init__(self, channels: int, length: int, hop: int, *, halves: bool = False) -> None:
        self._length = length
        self._hop = hop
        self._places = sorted({0, hop // 2 if halves else 0})
        self._tail: Floats = np.zeros((channels, length))
        self.seen = 0

    def __call__(self, samples: Floats) -> tuple[Floats, Ints]:
        """`(samples, channels) -> (windows, channels, length)`, and samples seen at each."""
        joined, length = np.concatenate([self._tail, samples.T], axis=1), self._length
        before, self.seen = self.seen, self.seen + len(samples)
        hops = range(before - before % self._hop, self.seen + 1, self._hop)
        ends = [n + at for n in hops for at in self._places if before < n + at <= self.seen]
        self._tail = joined[:, -length:]
        windows = np.array([joined[:, end - before : end - before + length] for end in ends])
        return windows.reshape(len(ends), len(joined), length), np.array(ends, int)
