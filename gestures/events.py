"""What the recogniser tells the rest of the program."""

from dataclasses import dataclass, field
from enum import StrEnum


class Edge(StrEnum):
    START = "start"
    END = "end"


@dataclass(frozen=True, slots=True)
class GestureEvent:
    """A gesture began or ended. Every start is followed by its end before the next start."""

    edge: Edge
    gesture: str
    sample: int
    time: float
    confidence: float
    effort: float


@dataclass(frozen=True, slots=True)
class Decision:
    """The decoder's state after `sample` samples; the last of them was taken at `time` seconds.

    `confidence` runs from 0 to 1. `effort` is 0 at rest, 1 at the strength of the person's own
    calibration, and at most 2. `bad_channels`, counted from 0, were left out of this decision.
    `amplitudes` is each channel's mean |x| over the last window, once there has been one.
    """

    sample: int
    time: float
    gesture: str
    confidence: float
    effort: float
    events: tuple[GestureEvent, ...] = ()
    bad_channels: tuple[int, ...] = ()
    amplitudes: tuple[float, ...] = field(default=(), compare=False, repr=False)
