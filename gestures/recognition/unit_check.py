"""Holding back decisions while a stream seems to be in another unit than its model."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

import numpy as np

from gestures.recognition import recogniser
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import Decision, with_events
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording, as_recordings
from gestures.vocabulary import REST

_TRUSTED_AFTER_SECONDS = 1.0
_TOLD_AFTER_SECONDS = 2.0
# An arm can be tenser than it was, or start with a hard squeeze, but not by this much for long.
_OVER_LOUDEST, _OVER_REST, _UNDER_REST = 1.5, 10.0, 5.0


class UnitCheck:
    """To a model that learnt from volts, a relaxed arm in counts is a firm gesture.

    So until the signal has stayed in the model's range for a second, all that lies outside it is
    rest. `warning` says so, once that has lasted.
    """

    def __init__(self, model: Model) -> None:
        known = np.median(model.statistics.patterns.amplitudes, axis=1)
        self._known = float(known.min()), float(known.max())
        self._lowest = self._known[0] / _UNDER_REST
        self._highest = max(_OVER_LOUDEST * self._known[1], _OVER_REST * self._known[0])
        self._trusted = REST not in model.classes  # then its range has no known foot
        self._last = Decision(0, 0.0, REST, 0.0, 0.0)
        self._fitted: bool | None = None
        self._since = 0.0
        self.warning = ""

    def __call__(self, decisions: list[Decision]) -> list[Decision]:
        return decisions if self._trusted else [self._checked(each) for each in decisions]

    def _checked(self, decision: Decision) -> Decision:
        # With no amplitude yet, or with the band off, there is nothing to go by.
        if (
            not self._trusted
            and (amplitude := median(decision.amplitudes or [0.0])) > 1e-6 * self._lowest
        ):
            fits = self._lowest <= amplitude <= self._highest
            if fits != self._fitted:
                self._fitted, self._since = fits, decision.time
            lasted = decision.time - self._since
            if not fits:
                decision = as_rest(decision)
                if lasted >= _TOLD_AFTER_SECONDS:
                    self.warning = self.warning or self._words(amplitude)
            elif lasted >= _TRUSTED_AFTER_SECONDS:
                self._trusted, self.warning = True, ""
        self._last = with_events(self._last, decision)
        return self._last

    def _words(self, amplitude: float) -> str:
        return (
            f"The signal has an amplitude of {amplitude:.2g}, but the model was trained on "
            f"{self._known[0]:.2g} to {self._known[1]:.2g}, so gestures are ignored. If the unit "
            "differs, as volts do from counts, train on this source. If not, relax the arm."
        )


def as_rest(decision: Decision) -> Decision:
    return replace(decision, gesture=REST, effort=0.0, candidate=REST, evidence=0.0, events=())


def predict(
    model: Model, recording: Recording, sensitivity: float = DEFAULT_SENSITIVITY
) -> Iterator[Decision]:
    """Stream a recording from a fresh state. Its labels are never read.

    One that seems to be in another unit gives a warning and only rest, as it would in the game.
    """
    (recording,) = as_recordings([recording])
    model.require_recording(recording)
    decisions = recogniser.predict(model, recording, sensitivity)
    if doubt := model.unit_warning(recording):
        warnings.warn(doubt, stacklevel=2)
        decisions = map(as_rest, decisions)
    yield from decisions
