"""What the simulated player does in gesture control."""

import math
from collections.abc import Sequence

from calibration.procedure.cues import Cue
from game.session.link import Link
from gestures.recognition.commands.wake import Pattern

_EACH_SECONDS, _HOLD_SECONDS = 3.0, 1.5
_QUICK, _SLOW = (0.45, 1.0), (1.8, 3.5)  # a move's length, and from one's start to the next's
_STILL_SECONDS = 1.0  # for each of the moves, before and after them
_CIRCLE_SPEED, _CIRCLE_SECONDS = 6.0, 8.0  # degrees a second, and once around


def gesture_cues(gestures: Sequence[str], start: float) -> tuple[list[Cue], float]:
    """Each gesture once, and when that is over."""
    starts = [start + 1 + _EACH_SECONDS * i for i in range(len(gestures) + 1)]
    cues = [Cue(g, at, at + _HOLD_SECONDS) for g, at in zip(gestures, starts, strict=False)]
    return cues, starts[-1]


def wake_cues(gesture: str, pattern: Pattern, start: float) -> tuple[list[Cue], float]:
    (length, step), still = _SLOW if pattern.is_slow else _QUICK, _STILL_SECONDS * pattern.count
    cues = [Cue(gesture, 0, length).shifted(start + still + step * i) for i in range(pattern.count)]
    return cues, cues[-1].stop + still


def circle_arm(link: Link, *, is_on: bool) -> None:
    if link.simulator is not None:
        angle, speed = 2 * math.pi * link.clock() / _CIRCLE_SECONDS, _CIRCLE_SPEED * is_on
        link.simulator.posture.turning = (speed * math.cos(angle), speed * math.sin(angle))
