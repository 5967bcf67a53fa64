"""The bounded queue from a device's thread to the game's, which also gives samples their time."""

import threading
from collections import deque
from dataclasses import replace

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.sources.base import Chunk

KEPT_SECONDS = 5.0
_ANCHOR_PACKETS = 100


class Inbox:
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
        self._offsets: deque[float] = deque(maxlen=_ANCHOR_PACKETS)
        self._last_time = float("-inf")
        self._after_gap = False

    def put(self, samples: Floats) -> None:
        with self._lock:
            self._count += len(samples)
            self._offsets.append(self._clock() - self._count / self._rate)
            time = min(self._offsets) + self._count / self._rate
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

    def take(self) -> list[Chunk]:
        with self._lock:
            chunks, self._waiting = list(self._chunks), 0
            self._chunks.clear()
        return chunks
