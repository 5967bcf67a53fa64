"""How decoded text differs from what was typed: as a share, and as a noisy channel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from rapidfuzz.distance import Levenshtein

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET, FINGER_OF, FINGERS

Pair = tuple[str, str]
"""What was typed, and what was decoded."""

_SIZE = len(ALPHABET)
_INDEX = {key: i for i, key in enumerate(ALPHABET)}
_ROUNDS = 6
_BAND = 4  # characters that an alignment may stray from the diagonal
_PRIOR_KEYSTROKES = 3.0  # what the usual errors count for, against each key's own


def accuracy(pairs: Sequence[Pair]) -> float:
    """One less the insertions, deletions and substitutions for each typed character."""
    edits = sum(Levenshtein.distance(*pair) for pair in pairs)
    return 1 - edits / max(1, sum(len(truth) for truth, _ in pairs))


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """`outcomes[x, y]` is the chance that key x comes out as y; the last column, that it is lost.

    Before any key, another is inserted with the chance `insertion`, drawn from `inserted`.
    `counts` is how often each key was typed.
    """

    outcomes: Floats
    insertion: float
    inserted: Floats
    counts: Floats

    @classmethod
    def usual(cls) -> Self:
        """Before anything is measured: most errors stay on one finger."""
        fingers = np.array([FINGER_OF[key] for key in ALPHABET])
        outcomes = np.where(fingers[:, None] == fingers, 0.02, 0.001) + 0.9 * np.eye(_SIZE)
        outcomes = np.column_stack([outcomes, np.full(_SIZE, 0.015)])
        outcomes /= outcomes.sum(axis=1, keepdims=True)
        return cls(outcomes, 0.01, np.full(_SIZE, 1 / _SIZE), np.zeros(_SIZE))

    @classmethod
    def estimate(cls, pairs: Sequence[Pair]) -> Self:
        """By expectation maximisation over all alignments of each pair."""
        channel = usual = cls.usual()
        for _ in range(_ROUNDS):
            outcomes, inserted = np.zeros((_SIZE, _SIZE + 1)), np.zeros(_SIZE)
            for truth, decoded in pairs:
                channel._expect(truth, decoded, outcomes, inserted)
            counts = outcomes.sum(axis=1)
            chances = inserted.sum() + counts.sum() + len(pairs)  # to insert, taken or not
            channel = cls(
                (outcomes + _PRIOR_KEYSTROKES * usual.outcomes)
                / (counts + _PRIOR_KEYSTROKES)[:, None],
                float(inserted.sum() + 0.1) / float(chances + 10),
                (inserted + _PRIOR_KEYSTROKES * usual.inserted)
                / (inserted.sum() + _PRIOR_KEYSTROKES),
                counts,
            )
        return channel

    def log_likelihood(self, truth: str, decoded: str) -> float:
        """Of `decoded`, if `truth` was typed."""
        return math.log(self._forward(truth, decoded)[-1].get(len(decoded), 0.0) + 1e-300)

    def by_finger(self) -> Floats:
        """`(fingers, fingers + 1)`, like `outcomes`."""
        owns = np.array([[key in keys for key in ALPHABET] for keys in FINGERS.values()], float)
        rows = owns @ (self.outcomes * (self.counts + 1e-9)[:, None])
        merged = np.column_stack([rows[:, :-1] @ owns.T, rows[:, -1]])
        return merged / merged.sum(axis=1, keepdims=True)

    def _steps(self, truth: str, decoded: str) -> tuple[list[list[float]], list[float]]:
        """The chances of each typed key's outcomes, and of inserting each decoded one."""
        columns = [_INDEX[key] for key in decoded]
        rows = self.outcomes[[_INDEX[key] for key in truth]][:, [*columns, _SIZE]]
        return ((1 - self.insertion) * rows).tolist(), (
            self.insertion * self.inserted[columns]
        ).tolist()

    def _forward(self, truth: str, decoded: str) -> list[dict[int, float]]:
        """`[i][j]`: the chance that the first i typed keys give the first j decoded ones."""
        passes, inserts = self._steps(truth, decoded)
        extra, rows = len(decoded) - len(truth), list[dict[int, float]]()
        for i in range(len(truth) + 1):
            row: dict[int, float] = {}
            first, last = i + min(0, extra) - _BAND, i + max(0, extra) + _BAND
            for j in range(max(0, first), min(len(decoded), last) + 1):
                row[j] = float(i == j == 0) + (j and row.get(j - 1, 0.0) * inserts[j - 1])
                if i:
                    row[j] += rows[-1].get(j, 0.0) * passes[i - 1][-1]
                    row[j] += j and rows[-1].get(j - 1, 0.0) * passes[i - 1][j - 1]
            rows.append(row)
        return rows

    def _expect(self, truth: str, decoded: str, outcomes: Floats, inserted: Floats) -> None:
        """Add the expected count of each event, going back through the alignments."""
        (passes, inserts), forward = self._steps(truth, decoded), self._forward(truth, decoded)
        if not forward[-1].get(len(decoded)):
            return
        share = {(len(truth), len(decoded)): 1.0}  # of all alignments, that pass through a point
        for i in range(len(truth), -1, -1):
            for j in reversed(forward[i]):
                if (here := share.get((i, j), 0.0)) < 1e-9:
                    continue
                for back, left in ((0, 1), (1, 0), (1, 1)):
                    if i < back or j < left:
                        continue
                    step = passes[i - 1][j - 1 if left else -1] if back else inserts[j - 1]
                    part = here * forward[i - back].get(j - left, 0.0) * step / forward[i][j]
                    share[i - back, j - left] = share.get((i - back, j - left), 0.0) + part
                    column = _INDEX[decoded[j - 1]] if left else _SIZE
                    (outcomes[_INDEX[truth[i - 1]]] if back else inserted)[column] += part
