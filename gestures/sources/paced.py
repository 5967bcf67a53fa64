"""Sources that compute their samples, and need no thread."""

from abc import abstractmethod

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.signal.chunk import Chunk
from gestures.signal.motion import Motion
from gestures.sources.base import Source, State, Status

_UNPACED_SECONDS = 0.05
_LONGEST_CATCH_UP_SECONDS = 10.0


class PacedSource(Source):
    """Gives the samples that are due by `clock`; with no clock, 50 ms at every `read`."""

    def __init__(self, clock: Clock | None) -> None:
        self._clock = clock
        self._state = State.CONNECTING
        self._origin = 0.0
        self._position = 0

    @abstractmethod
    def _produce(self, count: int) -> Floats:
        """The next `count` samples, or fewer at the end of the signal."""

    def _sense(self, start: float, stop: float) -> Motion | None:
        """The motion between these seconds of the signal, with its times on the clock."""
        return None

    @property
    def status(self) -> Status:
        return Status(self._state)

    @property
    def time(self) -> float:
        """When the newest sample was taken."""
        return self._origin + self._position / self.rate

    def start(self) -> None:
        """Begin at the first sample, now."""
        self._origin = self._clock() if self._clock else 0.0
        self._position = 0
        self._state = State.STREAMING

    def stop(self) -> None:
        self._state = State.FINISHED

    def read(self) -> list[Chunk]:
        if self._state is not State.STREAMING:
            return []
        seconds = self._clock() - self.time if self._clock else _UNPACED_SECONDS
        after_gap = seconds > _LONGEST_CATCH_UP_SECONDS  # the computer slept
        if after_gap:
            self._origin += seconds - _UNPACED_SECONDS
            seconds = _UNPACED_SECONDS
        due = int(seconds * self.rate + 1e-6)
        if due <= 0:
            return []
        samples, start = self._produce(due), self._position / self.rate
        self._position += len(samples)
        if len(samples) < due:
            self._state = State.FINISHED
        if not len(samples):
            return []
        motion = self._sense(start, self._position / self.rate) if self.motion_rate else None
        return [Chunk(samples, self.time, after_gap, motion)]
