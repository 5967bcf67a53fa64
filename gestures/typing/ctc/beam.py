"""CTC beam search that gives out each key as soon as it is settled."""

from collections import defaultdict
from functools import reduce

import numpy as np

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET
from gestures.typing.ctc.shape import BLANK
from gestures.typing.language import LanguageModel, continued

WIDTH = 5
LANGUAGE_WEIGHT = 0.7
_DOUBT = 0.01  # of the best beam's chance
_UNLIKELY = 1e-3

Prefix = tuple[int, ...]


class BeamSearch:
    """A key is settled once it has led the best beam for `patience` frames.

    With a `language`, the next keys may still decide it, so a doubtful one waits for up to
    `longest` frames.
    """

    def __init__(
        self, patience: int, language: LanguageModel | None = None, longest: int = 0
    ) -> None:
        self._patience, self._language = patience, language
        self._longest = longest if language else 0
        self._word = ""  # as far as it is settled
        # The chances of ending in a blank, and in the last key. A prefix starts with the last
        # settled key, which a repeat must still be told from.
        self._beams: dict[Prefix, list[float]] = {(BLANK,): [1.0, 0.0]}
        self._frames: dict[Prefix, tuple[int, ...]] = {(BLANK,): ()}
        self._frame = 0

    def push(self, chances: Floats) -> list[tuple[int, int]]:
        """`(frames, keys + 1)` -> (frame, key) of each key that is now settled."""
        settled = []
        for row in chances:
            self._frame += 1
            self._step(row)
            best = next(iter(self._beams))
            if len(best) > 1 and self._is_settled(best):
                settled.append((self._frames[best][0], best[1]))
                self._word = continued(self._word, ALPHABET[best[1]])
                kept = [prefix for prefix in self._beams if prefix[:2] == best[:2]]
                self._beams = {prefix[1:]: self._beams[prefix] for prefix in kept}
                self._frames = {prefix[1:]: self._frames[prefix][1:] for prefix in kept}
        return settled

    def finish(self) -> list[tuple[int, int]]:
        best = next(iter(self._beams))
        return list(zip(self._frames[best], best[1:], strict=True))

    def _is_settled(self, best: Prefix) -> bool:
        waited = self._frame - self._frames[best][0]
        if waited < self._patience or waited >= self._longest:
            return waited >= self._patience
        rivals = (sum(each) for prefix, each in self._beams.items() if prefix[:2] != best[:2])
        return sum(rivals) < _DOUBT

    def _odds_after(self, prefix: Prefix) -> list[float]:
        if self._language is None:
            return [1.0] * BLANK
        word = reduce(continued, (ALPHABET[key] for key in prefix[1:]), self._word)
        return (self._language.odds(word) ** LANGUAGE_WEIGHT).tolist()

    def _step(self, row: Floats) -> None:
        chances, keys = row.tolist(), np.flatnonzero(row[:BLANK] > _UNLIKELY).tolist()
        beams: dict[Prefix, list[float]] = defaultdict(lambda: [0.0, 0.0])
        frames = dict(self._frames)
        for prefix, (in_blank, in_key) in self._beams.items():
            beams[prefix][0] += (in_blank + in_key) * chances[BLANK]
            beams[prefix][1] += in_key * chances[prefix[-1]]
            odds = self._odds_after(prefix) if keys else []
            for key in keys:
                longer = (*prefix, key)
                chance = (in_blank + in_key * (key != prefix[-1])) * chances[key] * odds[key]
                beams[longer][1] += chance
                # A key's time is where most of its chance came from.
                if longer not in self._beams or chance > sum(self._beams[longer]):
                    frames[longer] = (*self._frames[prefix], self._frame)
        best = sorted(beams, key=lambda prefix: -sum(beams[prefix]))[:WIDTH]
        total = sum(beams[best[0]]) or 1.0
        self._beams = {prefix: [chance / total for chance in beams[prefix]] for prefix in best}
        self._frames = {prefix: frames[prefix] for prefix in best}
