"""Decoding a stream with ArmIn."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import group
from gestures.recordings.keys import ALPHABET, Keystroke
from gestures.signal.windows import Windower
from gestures.typing.amplitudes import AmplitudeStream
from gestures.typing.armin.classifiers import fit_classifier
from gestures.typing.armin.denoising import Filters
from gestures.typing.armin.fitting import features_of, settings_in, vector_of
from gestures.typing.armin.threshold import Segmenter, activity, tap_span, window_and_hop
from gestures.typing.model import KeyStream, TypingModel
from gestures.typing.phases import SPANS, Tap, TapFinder, TapPhases, hop_of, samples_of

_KEPT_SECONDS = 3.0  # of a tap's end
_CLASSIFIER_ODDS = 2.0  # what the classifier's answer counts for, beside the phases' log odds


class _Tap(NamedTuple):
    """Its samples, and how well it `fits` each of the model's keys, if that is known."""

    start: int
    stop: int
    fits: Floats | None = None


_Step = tuple[int, bool, list[_Tap]]
"""The samples seen, whether no tap was under way before, and the taps that have just ended."""


def prepare(model: TypingModel) -> Callable[[bool], KeyStream]:
    """It has no beam search, and so no use for a language model."""
    kind = settings_in(model.arrays).classifier
    machine = fit_classifier(kind, model.arrays["vectors"], model.arrays["classes"])
    tap = np.ones((window_and_hop(model.rate)[0], model.channels))
    ArmInStream(model, machine).name(tap)  # do the parts fit?
    return lambda language: ArmInStream(model, machine)


class ArmInStream(KeyStream):
    """A model that was taught no space bar ends a word at a pause."""

    def __init__(self, model: TypingModel, machine: Any) -> None:
        self._model, self._settings, self._machine = model, settings_in(model.arrays), machine
        self._filters = Filters(model.channels, model.rate, self._settings.mains)
        self._taps = _ByThreshold(model) if "threshold" in model.arrays else _ByPhases(model)
        self._kept, self._seen = round(_KEPT_SECONDS * model.rate), 0
        self._recent: Floats = np.zeros((0, model.channels))
        self._word_ends_at: float | None = None

    def name(self, tap: Floats) -> str:
        """The key of filtered and scaled `(samples, channels)`."""
        names = self._model.arrays["names"].tolist()
        features = features_of(tap, self._model.rate, names, eemd=self._settings.eemd)
        vector = vector_of(tap, features, self._model.arrays)
        return ALPHABET[self._machine.predict(vector[None])[0]]

    def push(self, samples: Floats) -> list[Keystroke]:
        signal, found = self._filters(samples) / self._model.arrays["scale"], list[Keystroke]()
        self._recent = np.concatenate([self._recent[-3 * self._kept :], signal])
        self._seen += len(signal)
        for end, was_idle, taps in self._taps.push(signal):
            if self._word_ends_at is not None and end >= self._word_ends_at and was_idle:
                found.append(Keystroke(end, " "))
                self._word_ends_at = None
            found += self._tapped(taps, end)
        return found

    def finish(self) -> list[Keystroke]:
        return list(self._tapped(self._taps.finish(), self._seen))

    def _tapped(self, taps: list[_Tap], now: int) -> Iterator[Keystroke]:
        first, pause = self._seen - len(self._recent), float(self._model.arrays["word_pause"])
        for start, stop, fits in (tap for tap in taps if now - tap.stop < self._kept):
            if " " not in self._model.keys:
                self._word_ends_at = stop + pause * self._model.rate
            key = self.name(self._recent[max(start, stop - self._kept) - first : stop - first])
            if fits is not None:
                is_named = np.array([each == key for each in self._model.keys])
                key = self._model.keys[int((fits + _CLASSIFIER_ODDS * is_named).argmax())]
            yield Keystroke(stop, key)


class _ByPhases:
    def __init__(self, model: TypingModel) -> None:
        self._rate, self._hop, self._frames = model.rate, hop_of(model.rate), 0
        self._amplitudes = AmplitudeStream(model.channels, self._hop, SPANS)
        phases = TapPhases(**group(model.arrays, "phases/"))
        if len(phases.whiteners) != 1 + len(model.keys):
            raise ValueError("the phases are not those of the keys")
        self._finder = TapFinder(phases, float(model.arrays["longest_tap"]))

    def push(self, signal: Floats) -> Iterator[_Step]:
        for frame in self._amplitudes(signal):
            self._frames += 1
            was_idle, taps = self._finder.is_idle, self._finder.step(frame)
            yield self._frames * self._hop, was_idle, self._located(taps)

    def finish(self) -> list[_Tap]:
        return self._located(self._finder.finish())

    def _located(self, taps: list[Tap]) -> list[_Tap]:
        return [_Tap(*samples_of(tap, self._rate), self._finder.fits(tap)) for tap in taps]


class _ByThreshold:
    def __init__(self, model: TypingModel) -> None:
        self._rate, self._threshold = model.rate, model.arrays["threshold"]
        self._windower = Windower(model.channels, *window_and_hop(model.rate))
        self._segmenter = Segmenter()

    def push(self, signal: Floats) -> Iterator[_Step]:
        windows, ends = self._windower(signal)
        for is_active, end in zip(activity(windows) > self._threshold, ends.tolist(), strict=True):
            yield end, self._segmenter.is_idle, self._located(self._segmenter.step(bool(is_active)))

    def finish(self) -> list[_Tap]:
        return self._located(self._segmenter.finish())

    def _located(self, windows: tuple[int, int] | None) -> list[_Tap]:
        return [_Tap(*tap_span(windows, self._rate))] if windows else []
