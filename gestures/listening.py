"""Live gestures that are safe to act on: none comes from signal that arrived late."""

import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gestures.clock import ManualClock
from gestures.errors import ModelError
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import Decision, GestureEvent, with_events
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.unit_check import UnitCheck
from gestures.sources.base import State
from gestures.sources.probing import raise_if_unreachable
from gestures.sources.spec import open_source
from gestures.vocabulary import REST

STALE_SECONDS = 0.4
# A backlog has no times of its own, and its end can pass for new. It is through by then.
RECOVERY_SECONDS = 0.5
POLL_SECONDS = 0.01
_SURE_OF_REST = 0.65


class StaleSignalFilter:
    """Passes decisions on while they are prompt.

    After any stall, of the signal or of this program, the state is rest until signal has flowed
    for a moment and the arm has relaxed.
    """

    def __init__(self) -> None:
        self.is_steady = False
        self._last = Decision(0, 0.0, REST, 0.0, 0.0)
        self._heard_at: float | None = None
        self._doubted_until = float("-inf")
        self._must_relax = False

    def __call__(self, decisions: Sequence[Decision], now: float) -> list[Decision]:
        """Call it often, also with nothing."""
        times = [self._heard_at, *(decision.time for decision in decisions)]
        if any(time is not None and now - time > STALE_SECONDS for time in times):
            self._doubted_until, self._must_relax = now + RECOVERY_SECONDS, True
        self._heard_at = now if decisions else self._heard_at
        self.is_steady = self._heard_at is not None and now >= self._doubted_until
        if not self.is_steady:
            return self.end()
        passed = []
        for decision in decisions:
            # A recogniser that has started afresh has no amplitudes yet, and only assumes rest.
            self._must_relax |= bool(self._last.amplitudes) and not decision.amplitudes
            self._must_relax &= decision.gesture != REST or decision.confidence < _SURE_OF_REST
            shown = replace(decision, gesture=REST, effort=0.0) if self._must_relax else decision
            self._last = with_events(self._last, shown)
            passed.append(self._last)
        return passed

    def end(self) -> list[Decision]:
        """End the gesture that is under way, if there is one."""
        if self._last.gesture == REST:
            return []
        self._last = with_events(self._last, replace(self._last, gesture=REST, effort=0.0))
        return [self._last]


def require_rest(model: Model) -> None:
    if REST not in model.classes:
        raise ModelError(
            "This model has no rest class, so it would act on a relaxed arm. "
            "Train it with rest labelled, or name that label with `flexbeat train --rest`."
        )


def listen(
    model: Model, source: str = "myo", sensitivity: float = DEFAULT_SENSITIVITY
) -> Iterator[GestureEvent]:
    """Gesture events as they happen. Every start gets its end, also when the signal is lost.

    A replay runs as fast as it is read, and ends. An armband is waited for, and reconnected.
    """
    require_rest(model)
    fast = ManualClock() if source.startswith("replay") else None
    clock, wait = (fast, fast.advance) if fast else (time.perf_counter, time.sleep)
    opened, fresh = open_source(source, clock, model, imitate=True), StaleSignalFilter()
    model.require_signal(opened.channels, opened.rate, "The source")
    recogniser, began = Recogniser(model, sensitivity, at_once=True), clock()
    unit_check, warned = UnitCheck(model), ""
    with opened:
        while (status := opened.status).state is not State.FINISHED:
            is_connecting = status.state is State.CONNECTING
            raise_if_unreachable(opened, clock() - began if is_connecting else 0)
            wait(POLL_SECONDS)
            decisions = [each for chunk in opened.read() for each in recogniser.feed(chunk)]
            decisions = unit_check(decisions)
            advice = status.advice if status.is_bursty else ""
            if (warning := unit_check.warning or advice) not in ("", warned):
                warnings.warn(warned := warning, stacklevel=2)
            for decision in fresh(decisions, clock()):
                yield from decision.events
    for decision in fresh.end():
        yield from decision.events
