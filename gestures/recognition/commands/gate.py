"""Passing on only the gestures that look meant."""

import math
from collections import deque
from dataclasses import replace

from gestures.recognition.events import Decision, Detail, Edge, GestureEvent, with_events
from gestures.recognition.model import Model
from gestures.recognition.parameters import PARAMETERS, GateParameters
from gestures.vocabulary import REST

_SENSITIVITY_RANGE = 2.0  # of the limit, from the calmest setting to the quickest
_SWING_SPEEDS = (60.0, 180.0)  # degrees a second
_HELD_SECONDS = (0.7, 1.45)
_REFUSED_SECONDS = 0.3


class CommandGate:
    """`Decision -> Decision`, in which a doubtful gesture is rest. It needs their `detail`."""

    def __init__(
        self, model: Model, sensitivity: float, parameters: GateParameters = PARAMETERS.gate
    ) -> None:
        self._p = parameters
        self._numbers = {name: k for k, name in enumerate(model.gestures)}
        self._limit = self._p.limit + _SENSITIVITY_RANGE * (sensitivity - 0.5)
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
            self._had_relaxed = time - self._relaxed_at <= self._p.relaxed_seconds
        shown, start, self.refused = decision, self._start, REST
        if start is not None and detail is not None and decision.gesture != self._last.gesture:
            held = time - start.time
            doubt = self._doubt(detail, self._numbers[start.gesture], held, swing)
            self._is_near_miss |= self._had_relaxed and doubt < self._limit + self._p.near_miss
            if doubt + self._p.busy * self._busy_before < self._limit:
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
            + self._p.faint * max(0.0, 1 - detail.efforts[k] / self._p.full_effort)
            + self._p.daily_life * max(0.0, detail.daily_life_odds[k] + self._p.daily_life_margin)
            + self._p.swinging * _ramp(swing, _SWING_SPEEDS)
            - self._p.held * _ramp(held, _HELD_SECONDS)
        )

    def _follow_activity(self, activity: float, time: float) -> None:
        if activity < self._p.still:
            self._relaxed_at = time
        before, busy = self._busy[-1]
        is_explained = time - self._commanded_at < self._p.aftermath_seconds
        now = 0.0 if is_explained else _ramp(activity, (self._p.still, self._p.active))
        kept = (
            math.exp(-max(0.0, time - before) / self._p.busy_seconds) if before > -math.inf else 1.0
        )
        self._busy.append((time, now + kept * (busy - now)))
        while len(self._busy) > 1 and not 0 <= time - self._busy[0][0] <= self._p.rise_seconds:
            self._busy.popleft()


def _ramp(value: float, ends: tuple[float, float]) -> float:
    """From 0 at the first end to 1 at the second."""
    return min(1.0, max(0.0, (value - ends[0]) / (ends[1] - ends[0])))
