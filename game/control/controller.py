"""When gestures may press keys: after the countdown, while unlocked, and on fresh signal only."""

from collections.abc import Sequence
from enum import Enum, auto

from calibration.profiles.bindings import Bindings
from game.control.mapper import Mapper
from game.system.key_output.actions import LOCK
from game.system.key_output.keyboard import Output
from gestures.listening import StaleSignalFilter
from gestures.recognition.events import Decision, Edge, GestureEvent

LOCK_SECONDS = 1.0  # so that a stray gesture neither locks nor unlocks


class KeyState(Enum):
    COUNTING = auto()
    ARMED = auto()
    LOCKED = auto()
    NO_SIGNAL = auto()


class Controller:
    def __init__(self, bindings: Bindings, output: Output, countdown: float) -> None:
        self.bindings = bindings
        self.mapper = Mapper(bindings, output)
        self.locked = False
        self.countdown_left = countdown
        self._countdown = countdown
        self._fresh = StaleSignalFilter()
        self._is_worn = True
        self._now: float | None = None
        self._locking_since: float | None = None

    @property
    def key_state(self) -> KeyState:
        if self.locked:
            return KeyState.LOCKED
        if not (self._fresh.is_steady and self._is_worn):
            return KeyState.NO_SIGNAL
        return KeyState.COUNTING if self.countdown_left > 0 else KeyState.ARMED

    def lock(self) -> None:
        self.locked = True
        self.mapper.release_all()

    def unlock(self) -> None:
        """By hand, which leaves the focus in our window, so it counts down again."""
        self.locked, self.countdown_left = False, self._countdown

    def update(self, decisions: Sequence[Decision], now: float) -> list[GestureEvent]:
        """Returns the events that were fresh, whether they pressed anything or not."""
        elapsed, self._now = 0.0 if self._now is None else now - self._now, now
        fresh = self._fresh(decisions, now)
        if fresh and fresh[-1].amplitudes:
            self._is_worn = 2 * len(fresh[-1].bad_channels) <= len(fresh[-1].amplitudes)
        events = [event for decision in fresh for event in decision.events]
        self._follow_lock(events, now)
        if self.key_state is KeyState.COUNTING:
            self.countdown_left -= elapsed
        if self.key_state is not KeyState.ARMED:
            self.mapper.release_all()
            fresh = []
        self.mapper.update(fresh, now)
        return events

    def finish(self) -> list[GestureEvent]:
        self.mapper.release_all()
        return [event for decision in self._fresh.end() for event in decision.events]

    def _follow_lock(self, events: list[GestureEvent], now: float) -> None:
        for event in events:
            binding = self.bindings.get(event.gesture)
            is_lock = event.edge is Edge.START and binding is not None and binding.action == LOCK
            self._locking_since = now if is_lock else None
        if self._locking_since is not None and now - self._locking_since >= LOCK_SECONDS:
            self._locking_since, self.locked = None, not self.locked
