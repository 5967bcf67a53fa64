"""Clocks are passed in, so that the same code runs live and faster than real time."""

from collections.abc import Callable

Clock = Callable[[], float]
"""Seconds from an arbitrary start, never going backwards, like `time.perf_counter`."""


class ManualClock:
    """A clock that moves only when told to."""

    def __init__(self) -> None:
        self._now = 0.0

    def __call__(self) -> float:
        return self._now

    def advance(self, seconds: float) -> None:
        self._now += seconds
