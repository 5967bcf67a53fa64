"""What all sources of real signal share: a queue, a status, and connecting again and again."""

import logging
import os
import threading
from abc import abstractmethod
from collections import deque
from dataclasses import replace
from typing import Literal

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.signal.chunk import Chunk
from gestures.signal.motion import Motion
from gestures.sources.base import Source, State, Status

KEPT_SECONDS = 5.0
TIMING_SECONDS = 1.0
_MEASURED_SECONDS = 4.0
# Waits this long are close to those after which gestures count as stale. One or two are a stall.
_LONG_WAIT_SECONDS, _LONG_WAITS = 0.35, 3

# When a link or a radio stalls there is no message, so silence is the only sure sign.
WATCHDOG_SECONDS = 1.5
RETRY_SECONDS = 0.5
LOW_RATE_SHARE = 0.85
_STOPPING_SECONDS = 10.0

_log = logging.getLogger(__name__)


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


class LinkError(SourceError):
    """The link failed in a way that trying again may cure."""


class Device(Source):
    """Reads in a thread of its own, so that a slow game never costs a packet.

    `channels` and `rate` must be set before this is initialised.
    """

    is_live = True
    timing_seconds = TIMING_SECONDS
    """How far back the promptest packet is looked for, by which samples are timed."""
    low_rate_share = LOW_RATE_SHARE

    def __init__(self, clock: Clock) -> None:
        self._sample_queue = SampleQueue(self.rate, clock, self.motion_rate, self.timing_seconds)
        self._state = State.CONNECTING
        self._advice = ""
        self._battery: int | None = None
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def status(self) -> Status:
        if self._state is not State.STREAMING:
            return Status(self._state, self._advice, self._battery)
        rate, advice = self._arriving_rate, self._advice
        if is_bursty := self._sample_queue.is_bursty:
            advice = f"The signal comes in late bursts. {self.burst_advice}"
        elif rate is not None and rate < self.low_rate_share * self.rate:
            advice = f"Only {rate:.0f} of {self.rate:g} samples a second. {self.low_rate_advice}"
        return Status(self._state, advice, self._battery, rate, is_bursty=is_bursty)

    @property
    def _arriving_rate(self) -> float | None:
        return self._sample_queue.measured_rate

    def read(self) -> list[Chunk]:
        return self._sample_queue.take()

    def wait(self, seconds: float) -> None:
        self._sample_queue.wait(seconds)

    def _deliver(self, samples: Floats) -> None:
        self._sample_queue.put(samples)
        if self._state is not State.FINISHED:
            self._state, self._advice = State.STREAMING, ""

    def _link_down(self, reason: str) -> None:
        self._advice = reason
        if self._state is State.STREAMING:
            self._state = State.RECONNECTING
        self._sample_queue.mark_gap()

    @abstractmethod
    def _stream(self) -> None:
        """Connect, and deliver until `_stopping` is set. Every wait has a time limit."""

    def start(self) -> None:
        if self._thread is None:
            self._state = State.CONNECTING
            self._stopping.clear()
            self._thread = threading.Thread(
                target=self._stay_connected, name=self.kind, daemon=True
            )
            self._thread.start()

    def stop(self) -> None:
        thread, self._thread = self._thread, None
        if thread is not None:
            self._stopping.set()
            thread.join(_STOPPING_SECONDS)
            self._state = State.FINISHED
            self._sample_queue.mark_gap()

    def _stay_connected(self) -> None:
        while not self._stopping.is_set():
            try:
                self._stream()
            except LinkError as error:
                self._link_down(str(error))
            except SourceError as error:
                self._state, self._advice = State.FAILED, str(error)
                return
            except Exception as error:  # whatever went wrong, the cure is to connect again
                _log.debug("The %s link failed", self.kind, exc_info=True)
                self._link_down(f"The link failed ({error}). Check its cable and power.")
            self._stopping.wait(RETRY_SECONDS)


def require_allowed(route: Literal["bluetooth", "boards"], what: str) -> None:
    """Tests, and places that allow neither, keep Flexbeat off the radio and the network."""
    if route in os.environ.get("FLEXBEAT_BLOCK", "").lower().replace(",", " ").split():
        raise SourceError(
            f"{what} is blocked on this computer by FLEXBEAT_BLOCK. Remove that variable to use it."
        )
