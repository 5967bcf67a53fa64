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
from gestures.typing.ctc.shape import NetworkShape, compressed
from gestures.typing.model import KeyStream, TypingModel

_SETTLING_SECONDS = 0.2


def prepare(model: TypingModel) -> Callable[[], KeyStream]:
    shape = NetworkShape.for_rate(model.rate)
    return partial(
        CtcStream, model, KeystrokeNetwork(group(model.arrays, "weights/"), shape, model.channels)
    )


class CtcStream(KeyStream):
    def __init__(self, model: TypingModel, network: KeystrokeNetwork) -> None:
        self._network, self._scale = network, float(model.arrays["scale"])
        self._shape = shape = NetworkShape.for_rate(model.rate)
        self._filter = HighPass(model.channels, model.rate)
        self._held: Floats = np.zeros((shape.field - shape.hop, model.channels), np.float32)
        self._state: list[Floats] | None = None
        self._search = BeamSearch(round(_SETTLING_SECONDS * model.rate / shape.hop))

    def push(self, samples: Floats) -> list[Keystroke]:
        hop, overlap = self._shape.hop, self._shape.field - self._shape.hop
        held = np.concatenate([self._held, compressed(self._filter(samples), self._scale)])
        used = (len(held) - overlap) // hop * hop
        self._held = held[used:]
        if not used:
            return []
        chances, self._state = self._network(held[: used + overlap], self._state)
        return self._keystrokes(self._search.push(chances))

    def finish(self) -> list[Keystroke]:
        return self._keystrokes(self._search.finish())

    def _keystrokes(self, found: list[tuple[int, int]]) -> list[Keystroke]:
        return [Keystroke(frame * self._shape.hop, ALPHABET[key]) for frame, key in found]
