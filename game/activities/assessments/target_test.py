"""A Fitts target test on a line from -1 to 1: steer into the target and stay there."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from calibration.procedure.cues import Cue
from calibration.profiles.plays import Trial
from game.activities.assessments.trials import Trials
from game.activities.base.rules import Moment
from game.activities.base.steering import Steering

DISTANCES = (0.45, 0.8)
WIDTHS = (0.14, 0.22, 0.36)
SPEED = 0.45  # a second, at the calibrated effort
DWELL_SECONDS = 1.0
LIMIT_SECONDS = 15.0


@dataclass(frozen=True)
class Target:
    centre: float
    width: float

    @property
    def bits(self) -> float:
        """The index of difficulty, in Shannon's form."""
        return math.log2(abs(self.centre) / self.width + 1)

    def holds(self, place: float) -> bool:
        return abs(place - self.centre) <= self.width / 2


class TargetTest(Trials):
    """With one gesture, each new move heads toward the target; stopping is still the player's."""

    title = "Target Test"

    def __init__(self, gestures: tuple[str, ...], rng: np.random.Generator) -> None:
        targets = [Target(s * d, w) for s, d, w in product((-1, 1), DISTANCES, WIDTHS)]
        self._targets = [targets[i] for i in rng.permutation(len(targets))]
        super().__init__(len(targets), LIMIT_SECONDS, rng)
        self.steering = Steering.choose(gestures)
        self._begin()

    @property
    def target(self) -> Target:
        return self._targets[self.trial]

    def measures(self) -> dict[str, float]:
        return super().measures() | {"steering_gestures": 2 if self.steering.down else 1}

    def next_move(self, time: float) -> Cue | None:
        if self.cued_at is None or self.target.holds(self.place):
            return None
        way = self.target.centre - self.place
        effort = 0.9 if abs(way) > 0.3 else 0.55
        gesture = self.steering.down if way < 0 and self.steering.down else self.steering.up
        return Cue(gesture, time, time + abs(way) / (SPEED * effort) + 0.15, effort)

    def _begin(self) -> None:
        self.place = self.dwelt = self._travelled = self._entered = 0.0
        self._overshoots = 0
        self._heading = math.copysign(1, self.target.centre)

    def _follow(self, moment: Moment, elapsed: float, age: float) -> bool:
        target, before = self.target, self.place
        push = self.steering.push(moment)
        if self.steering.down is None:
            if moment.started:
                self._heading = math.copysign(1, target.centre - before)
            push *= self._heading
        self.place = min(1.0, max(-1.0, before + SPEED * push * elapsed))
        self._travelled += abs(self.place - before)
        if not target.holds(self.place):
            self._overshoots += target.holds(before)
            self.dwelt = 0.0
        elif target.holds(before):
            self.dwelt += elapsed
        else:
            self._entered = age
        return self.dwelt >= DWELL_SECONDS - 1e-6

    def _conclude(self, age: float, *, succeeded: bool) -> Trial:
        figures = {"overshoots": float(self._overshoots)}
        if succeeded:
            figures["throughput"] = self.target.bits / self._entered
            figures["path_efficiency"] = abs(self.place) / self._travelled
        return Trial(succeeded, age, figures, centre=self.target.centre, width=self.target.width)
