"""Passing on only the gestures that look meant."""

import math
from collections import deque
from dataclasses import replace

from gestures.recognition.events import Decision, Detail, Edge, GestureEvent, with_events
from gestures.recognition.model import Model
from gestures.vocabulary import REST

# A gesture passes at the first window whose doubt is under the limit. Doubt is the logarithm of
# its mismatch, and what the terms below add.
LIMIT = 0.55
SENSITIVITY_RANGE = 2.0  # of the limit, from the calmest setting to the quickest
FAINT, FULL_EFFORT = 3.0, 1.15
# A command comes out of a still arm, and daily life out of more daily life.
BUSY, BUSY_ACTIVITY, BUSY_SECONDS = 2.2, (0.12, 0.42), 0.5
RISE_SECONDS = 0.35  # before a gesture is recognised, the activity is its own
AFTERMATH_SECONDS = 0.75  # and so it is after a command
# And after a near miss by an arm that had just relaxed. Otherwise one refused move in a quick run
# would make the arm look busy, and have all the next ones refused too.
NEAR_MISS, RELAXED_SECONDS = 0.5, 0.5
ORDINARY, ORDINARY_MARGIN = 0.15, 3.0
# Degrees a second. Bounded, so that a clear gesture still passes on an arm that cannot keep still.
SWINGING, SWING_SPEEDS = 2.0, (60.0, 180.0)
# Holding on is what people do when nothing happens, and it lets a changed gesture through.
HELD, HELD_SECONDS = 1.0, (0.7, 1.45)
_REFUSED_SECONDS = 0.3


class CommandGate:
    """`Decision -> Decision`, in which a doubtful gesture is rest. It needs their `detail`."""

    def __init__(self, model: Model, sensitivity: float) -> None:
        self._numbers = {name: k for k, name in enumerate(model.gestures)}
        self._limit = LIMIT + SENSITIVITY_RANGE * (sensitivity - 0.5)
        self._last = Decision(0, 0.0, REST, 0.0, 0.0)
        self._start: GestureEvent | None = None
        self._busy: deque[tuple[float, float]] = deque([(-math.inf, 0.0)])
        self._busy_before, self._commanded_at = 0.0, -math.inf
        self._relaxed_at, self._had_relaxed, self._is_near_miss = -math.inf, False, False
        self.refused = REST
        """The gesture that is being made and has not passed, once that has lasted."""

    def __call__(self, decision: Decision, swing: float = 0.0) -> Decision:
        """`swing` is how fast the arm moves, in degrees a second."""
        detail, time = decision.detail, decision.time
        for event in decision.events:
            self._start = event if event.edge is Edge.START else None
            self._busy_before, self._is_near_miss = self._busy[0][1], False
            self._had_relaxed = time - self._relaxed_at <= RELAXED_SECONDS
        shown, start, self.refused = decision, self._start, REST
        if start is not None and detail is not None and decision.gesture != self._last.gesture:
            held = time - start.time
            doubt = self._doubt(detail, self._numbers[start.gesture], held, swing)
            self._is_near_miss |= self._had_relaxed and doubt < self._limit + NEAR_MISS
            if doubt + BUSY * self._busy_before < self._limit:
                late = replace(start, sample=decision.sample, time=time, lead=start.lead + held)
                late = replace(late, confidence=decision.confidence, effort=decision.effort)
                shown = replace(decision, events=(*decision.events, late))
                self._busy = deque([(time, self._busy_before)])
            else:
                shown = replace(decision, gesture=REST, effort=0.0)
                self.refused = decision.gesture if held >= _REFUSED_SECONDS else REST
        if shown.gesture != REST or self._is_near_miss:
            self._commanded_at = time
        if detail is not None:
            self._follow_activity(detail.activity, time)
        self._last = with_events(self._last, shown)
        return self._last

    @property
    def is_busy(self) -> bool:
        """Whether the arm is doing something other than commands."""
        return self._busy[-1][1] > 0.5

    def calm(self) -> None:
        """What the arm has just done was meant, so it counts against nothing."""
        self._busy = deque([(self._last.time, 0.0)])

    def _doubt(self, detail: Detail, k: int, held: float, swing: float) -> float:
        """All but that of a busy arm."""
        return (
            math.log(detail.mismatches[k] + 1e-9)
            + FAINT * max(0.0, 1 - detail.efforts[k] / FULL_EFFORT)
            + ORDINARY * max(0.0, detail.ordinariness[k] + ORDINARY_MARGIN)
            + SWINGING * _ramp(swing, SWING_SPEEDS)
            - HELD * _ramp(held, HELD_SECONDS)
        )

    def _follow_activity(self, activity: float, time: float) -> None:
        if activity < BUSY_ACTIVITY[0]:
            self._relaxed_at = time
        before, busy = self._busy[-1]
        is_explained = time - self._commanded_at < AFTERMATH_SECONDS
        now = 0.0 if is_explained else _ramp(activity, BUSY_ACTIVITY)
        kept = math.exp(-max(0.0, time - before) / BUSY_SECONDS) if before > -math.inf else 1.0
        self._busy.append((time, now + kept * (busy - now)))
        while len(self._busy) > 1 and not 0 <= time - self._busy[0][0] <= RISE_SECONDS:
            self._busy.popleft()


def _ramp(value: float, ends: tuple[float, float]) -> float:
    """From 0 at the first end to 1 at the second."""
    return min(1.0, max(0.0, (value - ends[0]) / (ends[1] - ends[0])))
