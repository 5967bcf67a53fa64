"""What the simulated player does in gesture control."""

import math
from collections.abc import Sequence

from calibration.procedure.cues import Cue
from calibration.profiles.bindings import Wake
from game.session.link import Link

_EACH_SECONDS, _HOLD_SECONDS = 3.0, 1.5
_QUICK, _SLOW = ((0.0, 0.45), (1.0, 1.45)), ((0.0, 1.8), (3.5, 5.3))
_STILL_SECONDS = 2.0
_CIRCLE_SPEED, _CIRCLE_SECONDS = 6.0, 8.0  # degrees a second, and once around


def gesture_cues(gestures: Sequence[str], start: float) -> tuple[list[Cue], float]:
    """Each gesture once, and when that is over."""
    starts = [start + 1 + _EACH_SECONDS * i for i in range(len(gestures) + 1)]
    cues = [Cue(g, at, at + _HOLD_SECONDS) for g, at in zip(gestures, starts, strict=False)]
    return cues, starts[-1]


def wake_cues(wake: Wake, start: float) -> tuple[list[Cue], float]:
    moves = _SLOW if wake.is_slow else _QUICK
    cues = [Cue(wake.gesture, *move).shifted(start + _STILL_SECONDS) for move in moves]
    return cues, cues[-1].stop + _STILL_SECONDS


def circle_arm(link: Link, *, is_on: bool) -> None:
    if link.simulator is not None:
        angle, speed = 2 * math.pi * link.clock() / _CIRCLE_SECONDS, _CIRCLE_SPEED * is_on
        link.simulator.posture.turning = (speed * math.cos(angle), speed * math.sin(angle))
