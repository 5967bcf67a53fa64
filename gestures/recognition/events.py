"""What the recogniser tells the rest of the program."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from gestures.arrays import Floats
from gestures.signal.chunk import Chunk
from gestures.vocabulary import REST


class Edge(StrEnum):
    START = "start"
    END = "end"


@dataclass(frozen=True, slots=True)
class GestureEvent:
    """A gesture began or ended. Every start is followed by its end before the next start.

    It was decided after `sample` samples, at `time`. The muscles changed `lead` seconds earlier.
    """

    edge: Edge
    gesture: str
    sample: int
    time: float
    confidence: float
    effort: float
    lead: float = 0.0

    @property
    def onset(self) -> float:
        """The estimated time at which the muscles started, or for an end began to let go."""
        return self.time - self.lead


class Detail(NamedTuple):
    """What gesture control needs to know of one window. The lists have a value for each gesture.

    `activity` is the loudness of the last moment: 0 at rest, and 1 for the average gesture.
    """

    activity: float
    efforts: Sequence[float]
    mismatches: Sequence[float]
    daily_life_odds: Sequence[float]
    features: Floats


@dataclass(frozen=True, slots=True)
class Decision:
    """The decoder's state after `sample` samples; the last of them was taken at `time` seconds.

    `confidence` runs from 0 to 1. `effort` is 0 at rest, 1 at the strength of the person's own
    calibration, and at most 2. `bad_channels`, counted from 0, were left out of this decision.
    `amplitudes` is each channel's mean |x| over the last window, once there has been one.
    `candidate` is a gesture that may be starting, and `evidence` how far it has come toward being
    decided, from 0 to 1. They are for feedback only. `tone` is the arm's present background, as a
    share of a calibrated gesture: 0 at the rest of calibration, and below 0 if it is calmer than
    that. `background` is each channel's mean |x| in it. `detail` is internal.
    """

    sample: int
    time: float
    gesture: str
    confidence: float
    effort: float
    events: tuple[GestureEvent, ...] = ()
    bad_channels: tuple[int, ...] = ()
    amplitudes: tuple[float, ...] = field(default=(), compare=False, repr=False)
    candidate: str = field(default=REST, compare=False, repr=False)
    evidence: float = field(default=0.0, compare=False, repr=False)
    detail: Detail | None = field(default=None, compare=False, repr=False)
    tone: float = field(default=0.0, compare=False)
    background: tuple[float, ...] = field(default=(), compare=False, repr=False)


def with_events(before: Decision, now: Decision) -> Decision:
    """`now`, with the events that lead to it from `before`. Its own are kept where they fit."""
    own = {(event.edge, event.gesture): event for event in now.events}
    if now.gesture == before.gesture:
        return replace(now, events=()) if now.events else now
    events = tuple(
        own.get((edge, of.gesture))
        or GestureEvent(edge, of.gesture, now.sample, now.time, of.confidence, of.effort)
        for edge, of in ((Edge.END, before), (Edge.START, now))
        if of.gesture != REST
    )
    return replace(now, events=events)


@dataclass(frozen=True)
class Feed:
    """What arrived since the last frame."""

    chunks: list[Chunk] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
