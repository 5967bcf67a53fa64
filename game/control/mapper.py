"""Decisions in, key presses and pointer moves out."""

from collections.abc import Sequence

from calibration.profiles.bindings import Binding, Bindings, Mode
from game.system.key_output.actions import LOCK, POINTER
from game.system.key_output.keyboard import Output
from gestures.recognition.events import Decision, Edge

# A game that polls misses a shorter press, or a shorter gap between two.
TAP_SECONDS = 0.1
GAP_SECONDS = 0.05
REPEAT_SECONDS = 0.3
POINTER_SPEED = 400.0  # pixels a second, at the calibrated effort
_LONGEST_STEP_SECONDS = 0.1
_SLACK = 1e-6


class Mapper:
    """Only a gesture that starts in its sight does anything."""

    def __init__(self, bindings: Bindings, output: Output) -> None:
        self._bindings, self._output = bindings, output
        self.down: dict[str, float] = {}
        """Key -> when it went down."""
        self._released: dict[str, float] = {}
        self._owed: set[str] = set()
        self._toggled: set[str] = set()
        self._active: Binding | None = None
        self._effort = self._repeat_at = self._now = self._travel = 0.0

    def update(self, decisions: Sequence[Decision], now: float) -> None:
        """Call it often, also with nothing."""
        elapsed, self._now = min(now - self._now, _LONGEST_STEP_SECONDS), now
        for decision in decisions:
            self._effort = decision.effort
            for event in decision.events:
                self._active = None
                if event.edge is Edge.START and (binding := self._bindings.get(event.gesture)):
                    self._start(binding, now)
        active, held = self._active, set(self._toggled)
        if active is not None and active.action in POINTER:
            self._point(POINTER[active.action], elapsed)
        elif active is not None and active.mode is Mode.HOLD:
            held.add(active.action)
        elif active is not None and active.mode is Mode.REPEAT and now + _SLACK >= self._repeat_at:
            self._owed.add(active.action)
            self._repeat_at = now + REPEAT_SECONDS
        self._settle(held, now)

    def release_all(self) -> None:
        self._active = None
        self._owed.clear()
        self._toggled.clear()
        for key in list(self.down):
            self._release(key)

    def _start(self, binding: Binding, now: float) -> None:
        if binding.action == LOCK:
            return
        self._active, self._repeat_at, self._travel = binding, now + REPEAT_SECONDS, 0.0
        if binding.action in POINTER:
            return
        if binding.mode is Mode.TOGGLE:
            self._toggled ^= {binding.action}
        else:
            self._owed.add(binding.action)  # so that a gesture shorter than a frame still presses

    def _settle(self, held: set[str], now: float) -> None:
        for key, since in list(self.down.items()):
            if key in held:
                self._owed.discard(key)
            elif now - since + _SLACK >= TAP_SECONDS:
                self._release(key)
        for key in sorted((held | self._owed) - set(self.down)):
            if now - self._released.get(key, float("-inf")) + _SLACK >= GAP_SECONDS:
                self._owed.discard(key)
                self.down[key] = now
                self._output.set_key(key, True)

    def _release(self, key: str) -> None:
        del self.down[key]
        self._released[key] = self._now
        self._output.set_key(key, False)

    def _point(self, way: tuple[int, int], elapsed: float) -> None:
        # Squared, so that a gentle gesture can aim.
        pixels, self._travel = divmod(self._travel + POINTER_SPEED * self._effort**2 * elapsed, 1)
        if pixels:
            self._output.move(int(pixels) * way[0], int(pixels) * way[1])
