"""Probabilities in, a calm state out.

Each class gathers evidence against the current state (a CUSUM test): a sure window adds 1, a
doubtful one nothing, a contrary one takes away. The state changes when some class has gathered
enough. How much is enough depends on the change, which gives the hysteresis.
"""

import math
from collections.abc import Sequence

from gestures.errors import FlexbeatError
from gestures.vocabulary import REST

DEFAULT_SENSITIVITY = 0.5

# Evidence needed, in sure windows of 50 ms.
START = 3.0
RELEASE = 3.0
# Letting go of a gesture tenses the opposite muscles for a moment. Asking more of a direct
# switch, and of a start just after a release, keeps that moment from becoming a command.
SWITCH = 7.0
REBOUND = 4.0
REBOUND_WINDOWS = 12.0
# A gesture that has been held for a while is less likely to be over at the first wobble.
HELD_BONUS = 0.7
HELD_WINDOWS = 30
# The probability at which a window counts neither for nor against.
NEUTRAL = 0.5
NEUTRAL_FOR_SWITCH = 0.6
# Strangeness allowed to a gesture that is under way, and to any until the relaxed arm has been
# recognised: before that nothing shows that the model fits, and strictness could lock a player out.
LENIENCY = 3.0
TRUST_WINDOWS = 10
# An unknown movement passes close to known ones as it wavers. After it, a start takes more.
WARINESS = 0.5
MOST_WARINESS = 12.0


class Decoder:
    """Follows one stream. `sensitivity` runs from 0 (calmest) to 1 (quickest)."""

    def __init__(self, classes: Sequence[str], sensitivity: float = DEFAULT_SENSITIVITY) -> None:
        if not 0 <= sensitivity <= 1:
            raise FlexbeatError(f"Sensitivity {sensitivity:g} is out of range. Give 0 to 1.")
        self._has_rest = classes[0] == REST
        self._names = tuple(classes) if self._has_rest else (REST, *classes)
        self._caution = 2 ** (1 - 2 * sensitivity)
        self._start_neutral = NEUTRAL + 0.4 * (DEFAULT_SENSITIVITY - sensitivity)
        self._state = 0
        self._age = 10 * HELD_WINDOWS
        self._evidence = [0.0] * len(self._names)
        self._unknown = 0.0
        self._familiar_rests = 0
        self.confidence = 1.0

    @property
    def gesture(self) -> str:
        return self._names[self._state]

    def step(self, probabilities: Sequence[float], strangeness: Sequence[float]) -> str:
        """Take one window's values for each class, and return the state after it."""
        if not self._has_rest:
            probabilities, strangeness = [0.0, *probabilities], [0.0, *strangeness]
        self._familiar_rests += probabilities[0] > NEUTRAL and strangeness[0] < 1
        strict = self._caution**-0.7 if self._familiar_rests >= TRUST_WINDOWS else LENIENCY
        chances = [
            chance / (1 + (strange / (LENIENCY if k == self._state else strict)) ** 8)
            if k
            else chance
            for k, (chance, strange) in enumerate(zip(probabilities, strangeness, strict=True))
        ]
        self._age += 1
        winner = self._start(chances) if self._state == 0 else self._leave(chances)
        if winner != self._state:
            self._state, self._age, self._unknown = winner, 0, 0.0
            self._evidence = [0.0] * len(chances)
        self.confidence += (chances[self._state] - self.confidence) * (0.4 if self._age else 1.0)
        return self.gesture

    def _start(self, chances: list[float]) -> int:
        unknown = 1 - sum(chances)
        self._unknown = min(max(0.0, self._unknown + unknown - 2 * chances[0]), MOST_WARINESS)
        rebound = REBOUND * math.exp(-self._age / REBOUND_WINDOWS)
        needed = self._caution * (START + rebound + WARINESS * self._unknown)
        return self._strongest_gesture(chances, self._start_neutral, needed)

    def _leave(self, chances: list[float]) -> int:
        grip = 1 + HELD_BONUS * min(self._age, HELD_WINDOWS) / HELD_WINDOWS
        self._evidence[0] = _gathered(self._evidence[0], chances[0], NEUTRAL)
        # Whatever the arm is doing instead, a gesture with no support left must end.
        self._unknown = _gathered(self._unknown, 1 - chances[self._state], 0.9)
        if self._evidence[0] >= RELEASE * grip or self._unknown >= 2 * SWITCH * grip:
            return 0
        return self._strongest_gesture(chances, NEUTRAL_FOR_SWITCH, self._caution * SWITCH * grip)

    def _strongest_gesture(self, chances: list[float], neutral: float, needed: float) -> int:
        winner = self._state
        for k in range(1, len(chances)):
            if k != self._state:
                self._evidence[k] = _gathered(self._evidence[k], chances[k], neutral)
                if self._evidence[k] >= needed:
                    winner, needed = k, self._evidence[k]
        return winner


def _gathered(evidence: float, chance: float, neutral: float) -> float:
    return max(0.0, evidence + (chance - neutral) / (1 - neutral))
