"""Decoding a stream with ArmIn."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

import msgspec
import numpy as np

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET, Keystroke
from gestures.signal.windows import Windower
from gestures.typing.armin.classifiers import fit_classifier
from gestures.typing.armin.denoising import Filters
from gestures.typing.armin.fitting import ArmInSettings, features_of, tap_span
from gestures.typing.armin.onsets import Segmenter, activity, window_and_hop
from gestures.typing.model import KeyStream, TypingModel

_KEPT_SECONDS = 3.0


def prepare(model: TypingModel) -> Callable[[], KeyStream]:
    settings = msgspec.convert(json.loads(model.arrays["settings"].tobytes()), ArmInSettings)
    machine = fit_classifier(settings.classifier, model.arrays["vectors"], model.arrays["classes"])
    stream = partial(ArmInStream, model, settings, machine)
    stream().name(np.ones((window_and_hop(model.rate)[0], model.channels)))  # do the parts fit?
    return stream


class ArmInStream(KeyStream):
    """A model that was taught no space bar ends a word at a pause."""

    def __init__(self, model: TypingModel, settings: ArmInSettings, machine: Any) -> None:
        self._model, self._settings, self._machine = model, settings, machine
        self._filters = Filters(model.channels, model.rate, settings.mains)
        self._windower = Windower(model.channels, *window_and_hop(model.rate))
        self._segmenter = Segmenter()
        self._recent: Floats = np.zeros((0, model.channels))
        self._word_ends_at: float | None = None

    def name(self, tap: Floats) -> str:
        """The key of filtered and scaled `(samples, channels)`."""
        names = self._model.arrays["names"].tolist()
        features = features_of(tap, self._model.rate, names, eemd=self._settings.eemd)
        return ALPHABET[self._machine.predict(features.reshape(1, -1))[0]]

    def push(self, samples: Floats) -> list[Keystroke]:
        arrays, found = self._model.arrays, []
        signal = self._filters(samples) / arrays["scale"]
        self._recent = np.concatenate(
            [self._recent[-round(_KEPT_SECONDS * self._model.rate) :], signal]
        )
        windows, ends = self._windower(signal)
        for is_active, end in zip(
            activity(windows) > arrays["threshold"], ends.tolist(), strict=True
        ):
            if (
                self._word_ends_at is not None
                and end >= self._word_ends_at
                and self._segmenter.is_idle
            ):
                found.append(Keystroke(end, " "))
                self._word_ends_at = None
            found += self._tapped(self._segmenter.step(bool(is_active)))
        return found

    def finish(self) -> list[Keystroke]:
        return self._tapped(self._segmenter.finish())

    def _tapped(self, windows: tuple[int, int] | None) -> list[Keystroke]:
        if windows is None:
            return []
        start, stop = tap_span(windows, self._model.rate)
        first = self._windower.seen - len(self._recent)
        if " " not in self._model.keys:
            self._word_ends_at = stop + float(self._model.arrays["word_pause"]) * self._model.rate
        return [Keystroke(stop, self.name(self._recent[start - first : stop - first]))]
