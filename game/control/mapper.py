"""Decisions in, key presses and mouse actions out."""

from collections.abc import Sequence

from calibration.profiles.bindings import LOCK, Binding, Bindings, Mode
from game.system.key_output.actions import (
    DOUBLE_CLICK,
    DRAG,
    PLAYER_KEYS,
    POINTER,
    RECENTRE,
    WHEEL,
    keys_of,
    parts_of,
)
from game.system.key_output.keyboard import Output
from gestures.recognition.events import Decision, Edge

# A game that polls misses a shorter press, or a shorter gap between two.
TAP_SECONDS = 0.1
GAP_SECONDS = 0.05
REPEAT_SECONDS = 0.3
POINTER_SPEED = 400.0  # pixels a second, at the calibrated effort
WHEEL_SPEED = 8.0  # notches a second, at the calibrated effort
_WHEEL_WAIT_SECONDS = 0.6  # so that a quick move is one notch
_FIXED_MODES = {DOUBLE_CLICK: Mode.TAP, DRAG: Mode.TOGGLE} | dict.fromkeys(PLAYER_KEYS, Mode.TAP)
_LONGEST_STEP_SECONDS = 0.1
_SLACK = 1e-6


class Mapper:
    """Only a gesture that starts in its sight does anything."""

    def __init__(self, bindings: Bindings, output: Output) -> None:
        self._bindings, self._output = bindings, output
        self.down: dict[str, float] = {}
        """Action -> when its keys went down."""
        self._released: dict[str, float] = {}
        self._owed: set[str] = set()
        self._toggled: set[str] = set()
        self.active: Binding | None = None
        self._effort = self._repeat_at = self._now = self._travel = self._notches = 0.0

    def update(self, decisions: Sequence[Decision], now: float) -> None:
        """Call it often, also with nothing."""
        elapsed, self._now = min(now - self._now, _LONGEST_STEP_SECONDS), now
        for decision in decisions:
            self._effort = decision.effort
            for event in decision.events:
                self.active = None
                if event.edge is Edge.START and (binding := self._bindings.get(event.gesture)):
                    self._start(binding, now)
        active, held = self.active, set(self._toggled)
        if active is None or active.action == RECENTRE:
            pass
        elif active.action in POINTER:
            self._point(POINTER[active.action], elapsed)
        elif active.mode is Mode.HOLD:
            held.add(active.action)
        elif active.mode is Mode.REPEAT and now + _SLACK >= self._repeat_at:
            self._owed.add(active.action)
            self._repeat_at = now + REPEAT_SECONDS
        self._settle(held, now)
        for action in held & set(self.down):
            self._keep_scrolling(action, elapsed)

    def release_all(self) -> None:
        self.active = None
        self._owed.clear()
        self._toggled.clear()
        for action in list(self.down):
            self._release(action)

    def _start(self, binding: Binding, now: float) -> None:
        action = binding.action
        if action == LOCK:
            return
        self.active = Binding(action, _FIXED_MODES.get(action, binding.mode))
        self._repeat_at, self._travel = now + REPEAT_SECONDS, 0.0
        if action == RECENTRE:
            self._output.centre()
        elif action in POINTER:
            return
        elif self.active.mode is Mode.TOGGLE:
            self._toggled ^= {action}
        else:
            self._owed.add(action)  # so that a gesture shorter than a frame still presses

    def _settle(self, held: set[str], now: float) -> None:
        for action, since in list(self.down.items()):
            if action in held:
                self._owed.discard(action)
            elif now - since + _SLACK >= TAP_SECONDS:
                self._release(action)
        # A Ctrl that is about to come up must not change what the next key means.
        is_lingering = any(len(parts_of(action)) > 1 for action in set(self.down) - held)
        for action in sorted((held | self._owed) - set(self.down)):
            gaps = [now - self._released[key] for key in keys_of(action) if key in self._released]
            if not is_lingering and all(gap + _SLACK >= GAP_SECONDS for gap in gaps):
                self._owed.discard(action)
                self._press(action)

    def _press(self, action: str) -> None:
        for key in self._own_keys(action):
            for is_down in (True, False, True) if action == DOUBLE_CLICK else (True,):
                self._output.set_key(key, is_down)
        self.down[action], self._notches = self._now, 0.0
        if way := WHEEL.get(parts_of(action)[-1]):
            self._output.scroll(*way)

    def _release(self, action: str) -> None:
        del self.down[action]
        for key in reversed(self._own_keys(action)):
            self._released[key] = self._now
            self._output.set_key(key, False)

    def _own_keys(self, action: str) -> list[str]:
        """Those that no other action holds down."""
        shared = {key for other in self.down for key in keys_of(other)}
        return [key for key in keys_of(action) if key not in shared]

    def _keep_scrolling(self, action: str, elapsed: float) -> None:
        way = WHEEL.get(parts_of(action)[-1])
        if way and self._now - self.down[action] >= _WHEEL_WAIT_SECONDS:
            effort = 0.5 if action in self._toggled else self._effort
            notches, self._notches = divmod(self._notches + WHEEL_SPEED * effort * elapsed, 1)
            if notches:
                self._output.scroll(int(notches) * way[0], int(notches) * way[1])

    def _point(self, way: tuple[int, int], elapsed: float) -> None:
        # Squared, so that a gentle gesture can aim.
        pixels, self._travel = divmod(self._travel + POINTER_SPEED * self._effort**2 * elapsed, 1)
        if pixels:
            self._output.move(int(pixels) * way[0], int(pixels) * way[1])
