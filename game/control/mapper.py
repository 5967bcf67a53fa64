"""Decisions and the band's orientation in, key presses and mouse actions out."""

import math
from collections.abc import Sequence
from enum import Enum, auto

from calibration.profiles.bindings import LOCK, Binding, Bindings, Mode, Pointing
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
from gestures.signal.motion import Motion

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

SLACK_DEGREES = 0.15  # what is left of a tremor after the filter stays inside this
# Tensing and letting go both jolt the arm, and the filter passes that on for a while.
JOLT_SECONDS = 0.5
DRAG_DEGREES = 3.0
_STAGES = 3
_MOTION_GAP_SECONDS = 0.25
_STEEPEST_DEGREES = 70.0  # an arm that hangs or points up has no left and right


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


class Grip(Enum):
    """What the hand is doing about a click."""

    NONE = auto()
    STARTING = auto()  # it may be about to click
    PRESSING = auto()
    PARKED = auto()  # the pointer stays, however the arm moves


class ArmPointer:
    """Angles are complex numbers of degrees, right and down. The pointer moves by as much as the
    arm does, so pushing it against an edge of the screen also re-centres."""

    def __init__(self, pointing: Pointing, output: Output) -> None:
        self._pointing, self._output = pointing, output
        self._stages: list[complex] = []
        self._time, self._left = -math.inf, 0.0
        self._raw = self._shown = self._fraction = 0j
        self._is_pressed = False
        self._pressed_at: complex | None = None
        self._still_until = -math.inf

    def update(self, motion: Motion, grip: Grip) -> None:
        for time, (left, up) in zip(motion.times.tolist(), motion.aim().tolist(), strict=True):
            self._filter(time, left, up)
            self._follow_grip(grip, time)
            aim = self._stages[-1]
            if self._pressed_at is not None and time >= self._still_until:
                is_drag = abs(aim - self._pressed_at) > DRAG_DEGREES
                self._pressed_at = None if is_drag else self._pressed_at
            if grip is Grip.PARKED or time < self._still_until or self._pressed_at is not None:
                self._shown = aim
            elif grip is not Grip.STARTING and (distance := abs(aim - self._shown)) > SLACK_DEGREES:
                step = (aim - self._shown) * (1 - SLACK_DEGREES / distance)
                self._shown += step
                self._fraction += step * self._pointing.speed
        right, down = int(self._fraction.real), int(self._fraction.imag)
        self._fraction -= complex(right, down)
        if right or down:
            self._output.move(right, down)

    def _filter(self, time: float, left: float, up: float) -> None:
        turn = (self._left - left + 180) % 360 - 180 if abs(up) < _STEEPEST_DEGREES else 0.0
        self._raw = complex(self._raw.real + turn, up if self._pointing.is_inverted else -up)
        elapsed, self._time, self._left = time - self._time, time, left
        if not 0 <= elapsed <= _MOTION_GAP_SECONDS:  # where the arm went meanwhile is no move
            self._stages, self._shown = [self._raw] * _STAGES, self._raw
            return
        share, value = 1 - math.exp(-elapsed / self._pointing.steadiness), self._raw
        for i, stage in enumerate(self._stages):
            self._stages[i] = value = stage + share * (value - stage)

    def _follow_grip(self, grip: Grip, time: float) -> None:
        if (grip is Grip.PRESSING) != self._is_pressed:
            self._is_pressed = not self._is_pressed
            self._still_until = time + JOLT_SECONDS
            self._pressed_at = self._stages[-1] if self._is_pressed else None
