"""Rock, paper, scissors against Pip the otter, who cannot always keep a secret."""

from enum import Enum, auto

import numpy as np

from calibration.procedure.cues import Cue
from game.activities.base.player_fit import PlayerFit
from game.activities.base.rules import Grade, Judgement, Moment, Rules

THROWS = ("rock", "paper", "scissors")  # each beats the one before
ROUNDS = 9
SECRET_ROUNDS = (3, 7)  # counted from 0; in the others Pip's thought shows
_LOOK_ALIKES = {"rock": "fist", "paper": "open", "scissors": "pinch"}
_COUNT_BEATS, _REVEAL_BEATS = 3, 4
_PATIENCE_SECONDS = 14.0
_EARLY_SECONDS = 0.5


class DuelPhase(Enum):
    COUNT = auto()
    THROW = auto()
    REVEAL = auto()


class Duel(Rules):
    """`controls` is throw -> gesture. With fewer than three gestures it is empty: the throws
    light up in turn, and any gesture picks the lit one."""

    title = "Rock, Paper, Scissors"
    song = "otter_shuffle"
    tempo = 90.0
    seconds = ROUNDS * (_PATIENCE_SECONDS + 6)

    def __init__(self, fit: PlayerFit, rng: np.random.Generator) -> None:
        super().__init__()
        self.controls = _controls(list(fit.shares))
        self._gestures = list(fit.shares)
        self._beat = 60 / self.tempo
        self._turn_seconds = 1.0 + 0.5 * fit.difficulty.gap
        # Drawn beforehand, so that Pip cannot cheat.
        self._pips = [THROWS[i] for i in rng.integers(3, size=ROUNDS)]
        self._guesses = [THROWS[i] for i in rng.integers(3, size=ROUNDS)]
        self.round = 0
        self.phase, self.since = DuelPhase.COUNT, 0.0
        self.thrown: str | None = None
        self.losses = 0

    @property
    def pips_throw(self) -> str:
        return self._pips[self.round]

    @property
    def is_secret(self) -> bool:
        return self.round in SECRET_ROUNDS

    def count(self, time: float) -> int:
        """Which word of the count is being said."""
        return min(_COUNT_BEATS - 1, max(0, int((time - self.since) / self._beat)))

    def lit(self, time: float) -> str:
        return THROWS[int(max(0.0, time - self.since) / self._turn_seconds) % 3]

    def progress(self, time: float) -> float:
        return len(self.results) / ROUNDS

    def observe(self, moment: Moment) -> list[Judgement]:
        age = moment.time - self.since
        counted = _COUNT_BEATS * self._beat
        if self.phase is DuelPhase.REVEAL:
            if age >= _REVEAL_BEATS * self._beat:
                self._next_round(moment.time)
            return []
        if self.phase is DuelPhase.COUNT and age >= counted:
            self.phase, self.since = DuelPhase.THROW, moment.time
        may_throw = self.phase is DuelPhase.THROW or (
            self.controls and age > counted - _EARLY_SECONDS
        )
        throw = self._throw_of(moment) if moment.started and may_throw else None
        if throw is None and age < _PATIENCE_SECONDS:
            return []
        return [self._reveal(throw, moment.time)]

    def resume_from(self, time: float) -> float:
        if self.phase is not DuelPhase.REVEAL:
            self.phase, self.since = DuelPhase.COUNT, time
        return time

    def lose(self, since: float, now: float) -> None:
        if self.phase is DuelPhase.THROW:  # Pip waits, and the light stays where it is
            self.since += now - since

    def next_move(self, time: float) -> Cue | None:
        if self.phase is not DuelPhase.THROW:
            return None
        wanted = self._guesses[self.round] if self.is_secret else _beater(self.pips_throw)
        if self.controls:
            return Cue(self.controls[wanted], time, time + 1.0)
        is_lit = self.lit(time) == wanted == self.lit(time + 0.6 * self._turn_seconds)
        return Cue(self._gestures[0], time, time + 0.8) if is_lit else None

    def measures(self) -> dict[str, float]:
        return {"losses": self.losses}

    @property
    def stars(self) -> int:
        """Three need no luck: every round in which Pip's thought shows."""
        return sum(self.hits >= needed for needed in (2, 5, ROUNDS - len(SECRET_ROUNDS)))

    def _throw_of(self, moment: Moment) -> str | None:
        if not self.controls:
            return self.lit(moment.onset)
        return next((t for t, gesture in self.controls.items() if gesture == moment.gesture), None)

    def _reveal(self, throw: str | None, time: float) -> Judgement:
        self.phase, self.since, self.thrown = DuelPhase.REVEAL, time, throw
        if throw == _beater(self.pips_throw):
            return self.record(Judgement(Grade.PERFECT, "", self.round), 100)
        self.losses += throw is not None and throw != self.pips_throw
        points = 30 if throw == self.pips_throw else 0
        return self.record(Judgement(Grade.MISS, "", self.round), points)

    def _next_round(self, time: float) -> None:
        if self.round + 1 == ROUNDS:
            self.finished = True
        else:
            self.round, self.phase, self.since, self.thrown = (
                self.round + 1,
                DuelPhase.COUNT,
                time,
                None,
            )


def _beater(throw: str) -> str:
    return THROWS[(THROWS.index(throw) + 1) % 3]


def _controls(gestures: list[str]) -> dict[str, str]:
    if len(gestures) < len(THROWS):
        return {}
    natural = {
        throw: next((g for g in (throw, _LOOK_ALIKES[throw]) if g in gestures), None)
        for throw in THROWS
    }
    spare = (gesture for gesture in gestures if gesture not in natural.values())
    return {throw: gesture or next(spare) for throw, gesture in natural.items()}
