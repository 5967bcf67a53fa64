"""What the recogniser tells the rest of the program."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from gestures.vocabulary import REST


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


def with_events(before: Decision, now: Decision) -> Decision:
    """`now`, with the events that lead to it from `before`."""
    if now.gesture == before.gesture:
        return replace(now, events=()) if now.events else now
    events = tuple(
        GestureEvent(edge, of.gesture, now.sample, now.time, of.confidence, of.effort)
        for edge, of in ((Edge.END, before), (Edge.START, now))
        if of.gesture != REST
    )
    return replace(now, events=events)
