"""Which gesture to ask for, and when.

The rhythmic recording follows Fromm's thesis: symbols cross a line on a 90 bpm beat, one every
fourth beat (slow) or every second (fast), the same number of each, with rest as a symbol too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from gestures.vocabulary import REST

ROUNDS = 3
MAX_GESTURES = 8
TEMPO = 90
BEAT = 60 / TEMPO
COUNT_IN_BEATS = 4


class Pace(StrEnum):
    SLOW = "slow"
    FAST = "fast"
    OWN = "own"


@dataclass(frozen=True)
class Cue:
    """Make `gesture` from `start` to `stop`, in seconds, at this share of the usual effort."""

    gesture: str
    start: float
    stop: float
    effort: float = 1.0

    def shifted(self, seconds: float) -> "Cue":
        return Cue(self.gesture, self.start + seconds, self.stop + seconds, self.effort)


@dataclass(frozen=True)
class Schedule:
    """Cues timed from the start of a round that lasts `seconds`."""

    cues: tuple[Cue, ...]
    seconds: float


def postponed(cues: Sequence[Cue], seconds: float, *, after: float) -> list[Cue]:
    """Those that have begun by `after` stay where they were seen."""
    return [cue.shifted(seconds) if cue.start > after else cue for cue in cues]


def round_order(gestures: Sequence[str], pace: Pace, rng: np.random.Generator) -> list[str]:
    """One round's gestures, shuffled. Short holds and small sets are repeated, to get enough."""
    repeats = (2 if pace is Pace.FAST else 1) * (2 if len(gestures) <= 2 else 1)
    return [gestures[i] for _ in range(repeats) for i in rng.permutation(len(gestures))]


def rhythmic_schedule(order: Sequence[str], pace: Pace, rng: np.random.Generator) -> Schedule:
    """The gestures on the beat, with as many rest symbols among them as each gesture has."""
    symbols = list(order)
    for _ in range(len(order) // len(set(order)) if len(set(order)) > 1 else 1):
        symbols.insert(rng.integers(1, max(2, len(symbols))), REST)
    hold = 1 if pace is Pace.FAST else 2
    return on_the_beat(symbols, hold, hold, COUNT_IN_BEATS)


def on_the_beat(symbols: Sequence[str], hold: int, gap: int, count_in: int) -> Schedule:
    """`hold`, `gap` and `count_in` are in beats."""
    starts = [count_in + i * (hold + gap) for i in range(len(symbols))]
    cues = (Cue(s, t * BEAT, (t + hold) * BEAT) for s, t in zip(symbols, starts, strict=True))
    return Schedule(tuple(cues), (starts[-1] + hold + 2) * BEAT)
