"""The most likely way into each state of the arm, kept up as evidence arrives (Viterbi's rule).

    rest -> starting -> held -> letting go -> settling -> rest

Scores and costs are log odds. A step takes in one window, about every 25 ms.
"""

from collections.abc import Sequence
from typing import NamedTuple

START_COST = 7.8
RELEASE_COST = 7.9
SWITCH_COST = 22.0
UNKNOWN_COST = 8.4
START_AFTER_UNKNOWN_COST = 5.2
# Letting go tenses the opposite muscles for a moment, so a start just then costs more.
REBOUND_COST, REBOUND_STEPS = 7.8, 13.5
# Added at every step, so that a tie goes to rest.
START_BIAS, HOLD_BIAS, SETTLING_BIAS = -1.2, -0.25, -0.16
# Windows overlap and share their errors, so only part of a misfit counts.
MISFIT_SHARE = 0.36
# The novelty at which a gesture and an unknown movement are equally likely.
START_LIMIT, HOLD_LIMIT, NOVELTY_WEIGHT = 1.05, 0.64, 3.2
_NEVER = -60.0


class Observation(NamedTuple):
    """One row of `StateScores`, and each gesture's effort over the last moment."""

    rest: float
    starting: Sequence[float]
    held: Sequence[float]
    letting_go: Sequence[float]
    settling: Sequence[float]
    rest_novelty: float
    start_novelty: Sequence[float]
    hold_novelty: Sequence[float]
    efforts: Sequence[float]

    def amplified(self, gain: float) -> "Observation":
        """With every fit counting `gain` times."""
        phases = (self.starting, self.held, self.letting_go, self.settling)
        starting, held, letting_go, settling = ([gain * fit for fit in fits] for fits in phases)
        return Observation(gain * self.rest, starting, held, letting_go, settling, *self[5:])


class Viterbi:
    """After each `step`, `relaxed`, `unknown` and `gestures[k]` are the best scores of those
    states, and the best of all is 0. `gain` scales all evidence."""

    def __init__(self, gestures: int, gain: float) -> None:
        self._weight = gain * MISFIT_SHARE
        self._rest = self.relaxed = 0.0
        self.unknown = -UNKNOWN_COST
        self._starting, self._held = [-START_COST] * gestures, [-START_COST] * gestures
        self._letting_go, self._settling = [_NEVER] * gestures, [_NEVER] * gestures
        self.gestures = [-START_COST] * gestures
        self.moving_steps = [0] * gestures
        """For how long each gesture's path has been in that gesture."""
        self.release_steps = [0] * gestures
        """And for how long it has been letting go."""

    def step(
        self, observation: Observation, room: Sequence[float], current: int | None, favour: float
    ) -> None:
        """`room` multiplies the novelty that each gesture is allowed. The gesture `current` is
        under way, and `favour` is added to the fit of its hold.

        This runs 40 times a second for each gesture, so it compares where it could call `max`.
        """
        starting, held = self._starting, self._held
        letting_go, settling = self._letting_go, self._settling
        idle, busy = max(self._rest, *settling), max(held)
        anew = self._entry(idle, busy)
        weight, unknown_fit = self._weight, _NEVER
        for k, moving in enumerate(self.gestures):
            # If the gesture under way could start anew, it would never fall far enough behind.
            entry, bias = (_NEVER, HOLD_BIAS + favour) if k == current else (anew, HOLD_BIAS)
            start, hold = observation.starting[k] + START_BIAS, observation.held[k] + bias
            start_penalty = NOVELTY_WEIGHT * (
                observation.start_novelty[k] / (START_LIMIT * room[k]) - 1
            )
            hold_penalty = NOVELTY_WEIGHT * (
                observation.hold_novelty[k] / (HOLD_LIMIT * room[k]) - 1
            )
            # An unknown movement fits as well as the nearest gesture, once that is a poor match.
            start -= start_penalty if start_penalty > 0 else 0.0
            hold -= hold_penalty if hold_penalty > 0 else 0.0
            unknown_fit = max(unknown_fit, start + start_penalty, hold + hold_penalty)
            release, released = moving - RELEASE_COST, letting_go[k]
            self.moving_steps[k] = 1 if entry > moving else self.moving_steps[k] + 1
            self.release_steps[k] = 0 if release > released else self.release_steps[k] + 1
            starting[k] = (entry if entry > starting[k] else starting[k]) + weight * start
            held[k] = (entry if entry > moving else moving) + weight * hold
            settled = released if released > settling[k] else settling[k]
            settling[k] = settled + weight * (observation.settling[k] + SETTLING_BIAS)
            letting_go[k] = (
                release if release > released else released
            ) + weight * observation.letting_go[k]
        rest = max(self.relaxed, self.unknown) + weight * observation.rest
        unknown = max(self.unknown, max(idle, busy) - UNKNOWN_COST) + weight * unknown_fit
        relaxed = max(rest, *letting_go, *settling)
        best = max(relaxed, unknown, *starting, *held)
        self._rest, self.relaxed, self.unknown = rest - best, relaxed - best, unknown - best
        for k in range(len(held)):
            starting[k] -= best
            held[k] -= best
            letting_go[k] -= best
            settling[k] -= best
            self.gestures[k] = starting[k] if starting[k] > held[k] else held[k]

    def _entry(self, idle: float, busy: float) -> float:
        """The best score with which any gesture can start now."""
        for score, steps in zip(self._letting_go, self.release_steps, strict=True):
            if score > idle:
                idle = max(idle, score - REBOUND_COST * max(0.0, 1 - steps / REBOUND_STEPS))
        return max(idle - START_COST, self.unknown - START_AFTER_UNKNOWN_COST, busy - SWITCH_COST)
