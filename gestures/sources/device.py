"""What all sources of real signal share: a queue, a status, and connecting again and again."""

import logging
import threading
from abc import abstractmethod

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.signal.chunk import Chunk
from gestures.sources.base import Source, State, Status
from gestures.sources.sample_queue import TIMING_SECONDS, SampleQueue

# When a link or a radio stalls there is no message, so silence is the only sure sign.
WATCHDOG_SECONDS = 1.5
RETRY_SECONDS = 0.5
LOW_RATE_SHARE = 0.85
_STOPPING_SECONDS = 10.0

_log = logging.getLogger(__name__)


class LinkError(SourceError):
    """The link failed in a way that trying again may cure."""


class Device(Source):
    """`channels` and `rate` must be set before this is initialised."""

    is_live = True
    timing_seconds = TIMING_SECONDS
    """How far back the promptest packet is looked for, by which samples are timed."""
    low_rate_share = LOW_RATE_SHARE

    def __init__(self, clock: Clock) -> None:
        self._sample_queue = SampleQueue(self.rate, clock, self.motion_rate, self.timing_seconds)
        self._state = State.CONNECTING
        self._advice = ""
        self._battery: int | None = None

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


class ThreadedDevice(Device):
    """Reads in a thread of its own, so that a slow game never costs a packet."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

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
