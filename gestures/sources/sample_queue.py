"""The bounded queue from a device's thread to the game's, which also gives samples their time."""

import threading
from collections import deque
from dataclasses import replace

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.signal.chunk import Chunk
from gestures.signal.motion import Motion

KEPT_SECONDS = 5.0
TIMING_SECONDS = 1.0
_MEASURED_SECONDS = 4.0
# Waits this long are close to those after which gestures count as stale. One or two are a stall.
_LONG_WAIT_SECONDS, _LONG_WAITS = 0.35, 3


class _SampleClock:
    """Packets carry no time and arrive in bursts, so samples are timed by their count.

    The count is tied to the clock by the promptest recent packet. A late burst then keeps its
    true times, while drift and lost packets are made up for within `seconds`.
    """

    def __init__(self, rate: float, seconds: float = TIMING_SECONDS) -> None:
        self.rate, self._seconds = rate, seconds
        self.count = 0
        self._offsets: deque[tuple[int, float]] = deque()  # by count; rising, so the first is least
        self._last_time = float("-inf")

    def time_of(self, count: int, now: float) -> float:
        """When the last of `count` samples that arrive `now` was taken."""
        self.count += count
        offsets, offset = self._offsets, now - self.count / self.rate
        while offsets and offsets[-1][1] >= offset:
            offsets.pop()
        offsets.append((self.count, offset))
        while offsets[0][0] <= self.count - self._seconds * self.rate:
            offsets.popleft()
        self._last_time = max(self._last_time, offsets[0][1] + self.count / self.rate)
        return self._last_time

    def mark_gap(self) -> None:
        self._offsets.clear()


class SampleQueue:
    """Motion samples travel with the next chunk of signal."""

    def __init__(
        self,
        rate: float,
        clock: Clock,
        motion_rate: float | None = None,
        timing_seconds: float = TIMING_SECONDS,
    ) -> None:
        self._rate = rate
        self._clock = clock
        self._changed = threading.Condition()
        self._chunks: deque[Chunk] = deque()
        self._waiting = 0
        self._times = _SampleClock(rate, timing_seconds)
        self._motion_times = _SampleClock(motion_rate or rate)
        self._motion: deque[tuple[float, Floats]] = deque(maxlen=round(motion_rate or 0))
        self._measured_from: tuple[float, int] | None = None
        self.measured_rate: float | None = None
        self._after_gap = False
        self._arrived: float | None = None
        self._long_waits: deque[float] = deque(maxlen=_LONG_WAITS)  # when each ended
        self.is_bursty = False

    def set_rate(self, rate: float) -> None:
        """Of the samples that are put from now on."""
        with self._changed:
            self._rate = self._times.rate = rate
            self._times.mark_gap()
            self._measured_from = self.measured_rate = None

    def put(self, samples: Floats) -> None:
        with self._changed:
            now, motion = self._clock(), None
            time = self._times.time_of(len(samples), now)
            self._measure(now)
            self._watch_for_bursts(now)
            if self._motion:
                motion = Motion.of(*map(np.array, zip(*self._motion, strict=True)))
                self._motion.clear()
            self._chunks.append(Chunk(samples, time, self._after_gap, motion))
            self._after_gap = False
            self._waiting += len(samples)
            while self._waiting > KEPT_SECONDS * self._rate and len(self._chunks) > 1:
                self._waiting -= len(self._chunks.popleft().samples)
                self._chunks[0] = replace(self._chunks[0], after_gap=True)
            self._changed.notify_all()

    def put_motion(self, values: Floats) -> None:
        """One sample, `(10,)`."""
        with self._changed:
            self._motion.append((self._motion_times.time_of(1, self._clock()), values))

    def mark_gap(self) -> None:
        """The stream has broken; what comes next does not continue it."""
        with self._changed:
            self._after_gap = self._times.count > 0
            self._times.mark_gap()
            self._motion_times.mark_gap()
            self._motion.clear()
            self._measured_from = self.measured_rate = self._arrived = None

    def take(self) -> list[Chunk]:
        with self._changed:
            chunks, self._waiting = list(self._chunks), 0
            self._chunks.clear()
        return chunks

    def wait(self, seconds: float) -> None:
        """Until there is something to take, but no longer than this."""
        with self._changed:
            self._changed.wait_for(lambda: self._chunks, seconds)

    def _watch_for_bursts(self, now: float) -> None:
        if self._arrived is not None and now - self._arrived > _LONG_WAIT_SECONDS:
            self._long_waits.append(now)
        self._arrived = now
        self.is_bursty = sum(now - at < _MEASURED_SECONDS for at in self._long_waits) == _LONG_WAITS

    def _measure(self, now: float) -> None:
        total = self._times.count
        since, count = self._measured_from = self._measured_from or (now, total)
        if now - since >= _MEASURED_SECONDS:
            self.measured_rate = (total - count) / (now - since)
            self._measured_from = (now, total)
