"""An arm that will not relax, or that tires. `benchmarks/tense_arms.py` sets it beside real ones.

Tone and swell are shares of the arm's own usual gesture.
"""

import math
from dataclasses import dataclass

_CLIMB_SECONDS, _EASE_SECONDS = 8.0, 40.0  # of work, and of rest
_SWELL_SECONDS = 40.0
_TIRE_SECONDS, _RECOVER_SECONDS = 30.0, 300.0  # made up: no recording at hand shows it


@dataclass(frozen=True)
class Impairment:
    """Tone climbs toward `tone` while the arm works, and eases while it rests. On top of that it
    swells to `swell` and back, whatever the arm does. A move takes `release` seconds to fade, if
    that is set. Work takes up to the share `tiring` from the moves' strength."""

    tone: float = 0.0
    swell: float = 0.0
    release: float = 0.0
    tiring: float = 0.0


class Strain:
    """What the work so far has done to the arm."""

    def __init__(self, step_seconds: float) -> None:
        self._seconds = step_seconds
        self._time = self._wound_up = self._worn = 0.0

    def step(self, impairment: Impairment, effort: float) -> tuple[float, float]:
        """The tone, and the share of its strength that a move has, one step later."""
        self._time += self._seconds
        if effort:
            self._wound_up += (1 - self._wound_up) * effort * self._seconds / _CLIMB_SECONDS
            self._worn += (1 - self._worn) * effort * self._seconds / _TIRE_SECONDS
        else:
            self._wound_up *= 1 - self._seconds / _EASE_SECONDS
            self._worn *= 1 - self._seconds / _RECOVER_SECONDS
        swell = impairment.swell * math.sin(math.pi * self._time / _SWELL_SECONDS) ** 2
        return impairment.tone * self._wound_up + swell, 1 - impairment.tiring * self._worn
