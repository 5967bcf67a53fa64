"""Pointing with the arm: the band's orientation in, pointer moves out."""

import math
from enum import Enum, auto

from calibration.profiles.bindings import Pointing
from game.system.key_output.keyboard import Output
from gestures.signal.motion import Motion

SLACK_DEGREES = 0.15  # what is left of a tremor after the filter stays inside this
# Tensing and letting go both jolt the arm, and the filter passes that on for a while.
JOLT_SECONDS = 0.5
DRAG_DEGREES = 3.0
_STAGES = 3
_LONGEST_STEP_SECONDS = 0.25
_STEEPEST_DEGREES = 70.0  # an arm that hangs or points up has no left and right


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
        turn = ((self._left - left + 180) % 360 - 180) * (abs(up) < _STEEPEST_DEGREES)
        self._raw = complex(self._raw.real + turn, up if self._pointing.is_inverted else -up)
        elapsed, self._time, self._left = time - self._time, time, left
        if not 0 <= elapsed <= _LONGEST_STEP_SECONDS:  # where the arm went meanwhile is no move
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
