"""CTC beam search that gives out each key as soon as it is settled."""

from collections import defaultdict

import numpy as np

from gestures.arrays import Floats
from gestures.typing.ctc.shape import BLANK

WIDTH = 5
_UNLIKELY = 1e-3

Prefix = tuple[int, ...]


class BeamSearch:
    """A key is settled once it has led the best beam for `patience` frames."""

    def __init__(self, patience: int) -> None:
        self._patience = patience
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
            if len(best) > 1 and self._frame - self._frames[best][0] >= self._patience:
                settled.append((self._frames[best][0], best[1]))
                kept = [prefix for prefix in self._beams if prefix[:2] == best[:2]]
                self._beams = {prefix[1:]: self._beams[prefix] for prefix in kept}
                self._frames = {prefix[1:]: self._frames[prefix][1:] for prefix in kept}
        return settled

    def finish(self) -> list[tuple[int, int]]:
        best = next(iter(self._beams))
        return list(zip(self._frames[best], best[1:], strict=True))

    def _step(self, row: Floats) -> None:
        chances, keys = row.tolist(), np.flatnonzero(row[:BLANK] > _UNLIKELY).tolist()
        beams: dict[Prefix, list[float]] = defaultdict(lambda: [0.0, 0.0])
        frames = dict(self._frames)
        for prefix, (in_blank, in_key) in self._beams.items():
            beams[prefix][0] += (in_blank + in_key) * chances[BLANK]
            beams[prefix][1] += in_key * chances[prefix[-1]]
            for key in keys:
                longer = (*prefix, key)
                chance = (in_blank + in_key * (key != prefix[-1])) * chances[key]
                beams[longer][1] += chance
                # A key's time is where most of its chance came from.
                if longer not in self._beams or chance > sum(self._beams[longer]):
                    frames[longer] = (*self._frames[prefix], self._frame)
        best = sorted(beams, key=lambda prefix: -sum(beams[prefix]))[:WIDTH]
        total = sum(beams[best[0]]) or 1.0
        self._beams = {prefix: [chance / total for chance in beams[prefix]] for prefix in best}
        self._frames = {prefix: frames[prefix] for prefix in best}
