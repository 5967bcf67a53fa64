"""Decoding a stream with the CTC network. A beam search gives out each key once it is settled."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import group
from gestures.recordings.keys import ALPHABET, Keystroke
from gestures.signal.filters import HighPass
from gestures.typing.ctc.graph import KeystrokeNetwork
from gestures.typing.ctc.shape import BLANK, Shape, shape_of
from gestures.typing.language import LanguageModel, continued
from gestures.typing.model import KeyStream, TypingModel

WIDTH = 5
LANGUAGE_WEIGHT = 0.7
_DOUBT = 0.01  # of the best beam's chance
_UNLIKELY = 1e-3

Prefix = tuple[int, ...]

_SETTLING_SECONDS = (0.2, 2.5)  # of any key, and at most of a doubtful one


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


def prepare(model: TypingModel) -> Callable[[bool], KeyStream]:
    shape = shape_of(model.rate, int(model.arrays.get("hop", 0)))
    network = KeystrokeNetwork(group(model.arrays, "weights/"), shape, model.channels)
    return partial(CtcStream, model, shape, network)


class CtcStream(KeyStream):
    def __init__(
        self, model: TypingModel, shape: Shape, network: KeystrokeNetwork, language: bool
    ) -> None:
        self._network, self._scale = network, float(model.arrays["scale"])
        self._shape = shape
        self._filter = HighPass(model.channels, model.rate)
        self._held: Floats = np.zeros((shape.field - shape.hop, model.channels), np.float32)
        self._state: list[Floats] | None = None
        patience, longest = (round(s * model.rate / shape.hop) for s in _SETTLING_SECONDS)
        self._search = BeamSearch(
            patience, LanguageModel(model.keys) if language else None, longest
        )

    def push(self, samples: Floats) -> list[Keystroke]:
        hop, overlap = self._shape.hop, self._shape.field - self._shape.hop
        held = np.concatenate([self._held, self._filter(samples) / self._scale])
        used = (len(held) - overlap) // hop * hop
        self._held = held[used:]
        if not used:
            return []
        chances, self._state = self._network(
            self._shape.inputs(held[: used + overlap]), self._state
        )
        return self._keystrokes(self._search.push(chances))

    def finish(self) -> list[Keystroke]:
        return self._keystrokes(self._search.finish())

    def _keystrokes(self, found: list[tuple[int, int]]) -> list[Keystroke]:
        return [Keystroke(frame * self._shape.hop, ALPHABET[key]) for frame, key in found]
