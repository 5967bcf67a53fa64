"""The bounded queue from a device's thread to the game's, which also gives samples their time."""

import threading
from collections import deque
from dataclasses import replace

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.signal.chunk import Chunk

KEPT_SECONDS = 5.0
_ANCHOR_SECONDS = 1.0
_MEASURED_SECONDS = 4.0


class SampleQueue:
    """Packets carry no time and arrive in bursts, so samples are timed by their count.

    The count is tied to the clock by the promptest recent packet. A late burst then keeps its
    true times, while drift and lost packets are made up for within about a second.
    """

    def __init__(self, rate: float, clock: Clock) -> None:
        self._rate = rate
        self._clock = clock
        self._lock = threading.Lock()
        self._chunks: deque[Chunk] = deque()
        self._waiting = 0
        self._count = 0
        self._offsets: deque[tuple[int, float]] = deque()  # by count; rising, so the first is least
        self._measured_from: tuple[float, int] | None = None
        self.measured_rate: float | None = None
        self._last_time = float("-inf")
        self._after_gap = False

    def put(self, samples: Floats) -> None:
        with self._lock:
            self._count += len(samples)
            now = self._clock()
            self._measure(now)
            time = self._anchor(now) + self._count / self._rate
            self._last_time = max(self._last_time, time)
            self._chunks.append(Chunk(samples, self._last_time, self._after_gap))
            self._after_gap = False
            self._waiting += len(samples)
            while self._waiting > KEPT_SECONDS * self._rate and len(self._chunks) > 1:
                self._waiting -= len(self._chunks.popleft().samples)
                self._chunks[0] = replace(self._chunks[0], after_gap=True)

    def mark_gap(self) -> None:
        """The stream has broken; what comes next does not continue it."""
        with self._lock:
            self._after_gap = self._count > 0
            self._offsets.clear()
            self._measured_from = self.measured_rate = None

    def take(self) -> list[Chunk]:
        with self._lock:
            chunks, self._waiting = list(self._chunks), 0
            self._chunks.clear()
        return chunks

    def _anchor(self, now: float) -> float:
        offsets, offset = self._offsets, now - self._count / self._rate
        while offsets and offsets[-1][1] >= offset:
            offsets.pop()
        offsets.append((self._count, offset))
        while offsets[0][0] <= self._count - _ANCHOR_SECONDS * self._rate:
            offsets.popleft()
        return offsets[0][1]

    def _measure(self, now: float) -> None:
        since, count = self._measured_from = self._measured_from or (now, self._count)
        if now - since >= _MEASURED_SECONDS:
            self.measured_rate = (self._count - count) / (now - since)
            self._measured_from = (now, self._count)
