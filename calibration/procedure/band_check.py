"""The few seconds at the start of a session that find how the band sits today."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calibration.procedure.cues import Schedule, on_the_beat
from calibration.procedure.labelling import is_movement
from calibration.procedure.verdict import recognised_as
from gestures.recognition.adaptation.adapt import adapt, examples_for, update, with_todays_baseline
from gestures.recognition.adaptation.alignment import between_day_whitener, candidate_placements
from gestures.recognition.model import Model
from gestures.recognition.onsets import at_true_onsets
from gestures.recordings.recording import Recording
from gestures.signal.placement import feature_map
from gestures.vocabulary import REST

CHECKED_GESTURES = 2
NOVELTY_LIMIT = 2.5  # median novelty of a gesture that has only been turned


@dataclass(frozen=True)
class BandReport:
    """`placement` completes "The band is ...", and is empty for sensors that are on no band.
    It `fits` if turning the model is enough."""

    placement: str
    fits: bool
    moved: bool = True

    @property
    def news(self) -> str:
        """For the player, if it fits."""
        if not self.placement:
            return "The sensors are checked, and Flexbeat is ready."
        return f"The band is {self.placement}, and Flexbeat is ready for it."


def check_schedule(model: Model) -> Schedule:
    """Eight seconds, with the two gestures that change most when the band turns."""
    statistics, whitener = model.statistics, between_day_whitener(model.statistics)
    means = statistics.patterns.means
    elsewhere = [
        (((means - means @ feature_map(placement, model.channels).T) @ whitener) ** 2).sum(axis=1)
        for placement in candidate_placements(statistics)
        if placement.flipped or abs(placement.turn) >= 1
    ]
    telling = np.min(elsewhere, axis=0) if elsewhere else np.zeros(len(means))
    ranked = [model.classes[k] for k in np.argsort(-telling) if model.classes[k] != REST]
    return on_the_beat((ranked * 2)[:CHECKED_GESTURES], hold=3, gap=2, count_in=2)


def recalibration_schedule(gestures: Sequence[str]) -> Schedule:
    """One hold of each gesture."""
    return on_the_beat(gestures, hold=4, gap=2, count_in=4)


def check_band(model: Model, recording: Recording) -> tuple[Model | None, BandReport]:
    """The model for today, if it fits.

    The fit is judged on the model only turned, and over today's tone. Once it has learnt from the
    check, it would recognise that check whatever had happened to the other gestures.
    """
    adaptation, model = adapt(model, [recording]), with_todays_baseline(model, [recording])
    examples = examples_for(model, [recording])
    only_turned = update(model, examples, adaptation.placement, 0.0).model
    novelty = only_turned.evidence(examples.windows)[:, -len(model.gestures) :]
    fits = all(
        np.median(novelty[examples.classes == k, k - 1]) < NOVELTY_LIMIT
        for k in np.unique(examples.classes)
        if model.classes[k] != REST
    ) and all(
        recognised_as(only_turned, recording, span) == span.label
        for span in at_true_onsets(recording).spans
        if span.label != REST
    )
    moved = len(_not_made(model, recording)) < len(model.gestures)
    placement = adaptation.placement.describe(model.channels) if model.statistics.is_ring else ""
    return (adaptation.model if fits else None), BandReport(placement, fits, moved)


def recalibrate(model: Model, recording: Recording) -> tuple[Model | None, list[str]]:
    """Blend in one hold of each gesture, or name the gestures that seem not to have been made."""
    missed = _not_made(with_todays_baseline(model, [recording]), recording)
    return (None if missed else adapt(model, [recording]).model), missed


def _not_made(model: Model, recording: Recording) -> list[str]:
    examples = examples_for(model, [recording])
    amplitudes = np.exp(examples.windows.features[:, : model.channels])
    missed, is_ring = [], model.statistics.is_ring
    for k, gesture in enumerate(model.classes[1:], start=1):
        held, relaxed = amplitudes[examples.classes == k], amplitudes[examples.classes == 0]
        if not (len(held) and len(relaxed) and is_movement(held, relaxed, is_ring=is_ring)):
            missed.append(gesture)
    return missed
