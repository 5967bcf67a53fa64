"""Where the simulated arm points, and what its motion sensor makes of that."""

import math
from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.signal.motion import VALUES, Motion
from gestures.signal.myo import MOTION_RATE

TREMOR_HZ = 5.0


@dataclass
class ArmPosture:
    """`left` and `up` are degrees, and `turning` is how many a second each changes by.
    `tremor` is the amplitude of a shake on top of that, in degrees."""

    left: float = 0.0
    up: float = 0.0
    turning: tuple[float, float] = (0.0, 0.0)
    tremor: float = 0.0

    def sense(self, start: float, stop: float, origin: float) -> Motion | None:
        """The samples after `start` and up to `stop`, which count from `origin` on the clock."""
        first, last = (math.floor(seconds * MOTION_RATE + 1e-6) + 1 for seconds in (start, stop))
        if first >= last:
            return None
        times = np.arange(first, last) / MOTION_RATE
        values = np.array([self.step(time) for time in times.tolist()]).reshape(-1, VALUES)
        return Motion.of(origin + times, values)

    def step(self, time: float) -> Floats:
        """The next sample, `(10,)`. The arm does not twist, and feels no force but gravity."""
        self.left += self.turning[0] / MOTION_RATE
        self.up = min(80.0, max(-80.0, self.up + self.turning[1] / MOTION_RATE))
        phase, speed = 2 * math.pi * TREMOR_HZ * time, 2 * math.pi * TREMOR_HZ * self.tremor
        left = math.radians(self.left + self.tremor * math.sin(phase))
        up = math.radians(self.up + self.tremor * math.cos(phase))
        leftward = self.turning[0] + speed * math.cos(phase)
        upward = self.turning[1] - speed * math.sin(phase)
        (cl, sl), (cu, su) = ((math.cos(a / 2), math.sin(a / 2)) for a in (left, up))
        gravity = (math.sin(up), 0.0, math.cos(up))
        rotation = (leftward * gravity[0], -upward, leftward * gravity[2])
        return np.array([cl * cu, sl * su, -cl * su, sl * cu, *gravity, *rotation])
