"""How hard the muscles of each gesture work, from moment to moment.

The shapes follow recordings of quick moves: an S-shaped rise whose speed differs from move to
move, a burst at the start, a slower fall, and a twitch of the opposite muscles on letting go.
"""

import math
from dataclasses import dataclass

import numpy as np

from gestures.vocabulary import REST

# Each is (median, standard deviation of the logarithm), and is drawn anew for every move.
_RISE_SECONDS = (0.05, 0.5)
_FALL_SECONDS = (0.045, 0.3)
_REBOUND = (0.15, 0.6)  # of the effort that was let go of
_FADED_AFTER = 4.7  # time constants, when two lags in a row have fallen to a twentieth
_BURST, _BURST_SECONDS = 0.3, 0.4
_REBOUND_SECONDS = 0.15
_WAVER, _WAVER_SECONDS = 0.1, 0.4  # standard deviation of effort within a hold
_OPPOSITES = (
    *(("fist", "open"), ("flexion", "extension"), ("radial", "ulnar")),
    *(("pronation", "supination"), ("rock", "paper")),
)
_OPPOSITE = dict(_OPPOSITES) | {second: first for first, second in _OPPOSITES}


@dataclass
class _Muscles:
    """Two lags in a row, which make the S shape."""

    drive: float = 0.0
    activation: float = 0.0
    rise: float = _RISE_SECONDS[0]
    fall: float = _FALL_SECONDS[0]

    def follow(self, goal: float, seconds: float) -> None:
        share = 1 - math.exp(-seconds / (self.rise if goal else self.fall))
        self.drive += share * (goal - self.drive)
        self.activation += share * (self.drive - self.activation)


class Contractions:
    def __init__(self, step_seconds: float, rng: np.random.Generator) -> None:
        self._seconds, self._rng = step_seconds, rng
        self._muscles: dict[str, _Muscles] = {}
        self._meant, self._age, self._waver = REST, 0.0, 0.0
        self._rebound: dict[str, float] = {}

    def step(self, gesture: str, effort: float, release: float = 0.0) -> dict[str, float]:
        """Each working gesture's activation, as a share of the usual effort, one step later.

        With `release`, a move takes about that many seconds to fade.
        """
        pull = self._seconds / _WAVER_SECONDS
        self._waver += -pull * self._waver + _WAVER * (2 * pull) ** 0.5 * self._rng.normal()
        if gesture != self._meant:
            self._change_to(gesture, release)
        self._age += self._seconds
        goals = dict(self._rebound) if self._age < _REBOUND_SECONDS else {}
        burst = _BURST * math.exp(-self._age / _BURST_SECONDS)
        goals[gesture] = effort * (1 + self._waver + burst)
        for name, muscles in list(self._muscles.items()):
            muscles.follow(goals.get(name, 0.0), self._seconds)
            if name not in goals and max(muscles.drive, muscles.activation) < 1e-3:
                del self._muscles[name]
        return {name: muscles.activation for name, muscles in self._muscles.items()}

    def _change_to(self, gesture: str, release: float) -> None:
        released, opposite = self._muscles.get(self._meant), _OPPOSITE.get(self._meant)
        self._meant, self._age, self._rebound = gesture, 0.0, {}
        if released and opposite:
            self._rebound[opposite] = released.activation * self._draw(_REBOUND)
            self._muscles.setdefault(opposite, _Muscles())
        if gesture != REST:
            muscles = self._muscles.setdefault(gesture, _Muscles())
            muscles.rise, muscles.fall = self._draw(_RISE_SECONDS), self._draw(_FALL_SECONDS)
            muscles.fall *= max(1.0, release / _FADED_AFTER / _FALL_SECONDS[0])

    def _draw(self, spread: tuple[float, float]) -> float:
        return spread[0] * math.exp(spread[1] * self._rng.normal())
