"""Decoding a stream with the CTC network."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import group
from gestures.recordings.keys import ALPHABET, Keystroke
from gestures.signal.filters import HighPass
from gestures.typing.ctc.beam import BeamSearch
from gestures.typing.ctc.graph import KeystrokeNetwork
from gestures.typing.ctc.shape import Shape, shape_of
from gestures.typing.language import LanguageModel
from gestures.typing.model import KeyStream, TypingModel

_SETTLING_SECONDS = (0.2, 2.5)  # of any key, and at most of a doubtful one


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
