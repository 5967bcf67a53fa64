"""What each gesture does at each electrode of a simulated arm."""

import zlib
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gestures.arrays import Floats
from gestures.signal import myo
from gestures.signal.features import AMPLITUDE_RINGS, covariance_entries
from gestures.signal.placement import Placement
from gestures.sources.trained_model import TrainedModel
from gestures.vocabulary import REST

# How hard each of eight muscle groups works, going round the forearm from the thumb side:
# wrist and finger flexors, the ulnar pair, finger and wrist extensors, and the rotators.
_MUSCLES = {
    "fist": (0.6, 0.9, 0.7, 0.5, 0.2, 0.6, 0.4, 0.2),
    "open": (0.1, 0.1, 0.2, 0.5, 1.0, 0.4, 0.1, 0.2),
    "flexion": (1.0, 0.4, 0.9, 0.1, 0.05, 0.05, 0.1, 0.2),
    "extension": (0.05, 0.05, 0.1, 0.8, 0.5, 1.0, 0.3, 0.1),
    "radial": (0.6, 0.1, 0.05, 0.05, 0.2, 0.8, 0.6, 0.2),
    "ulnar": (0.05, 0.15, 0.8, 1.0, 0.2, 0.1, 0.05, 0.05),
    "pronation": (0.35, 0.1, 0.05, 0.15, 0.05, 0.1, 0.15, 0.8),
    "supination": (0.05, 0.05, 0.1, 0.25, 0.15, 0.15, 0.8, 0.1),
    "pinch": (0.15, 0.55, 0.1, 0.1, 0.35, 0.15, 0.1, 0.1),
    # The same hand shapes as fist and open hand, so they look alike, as they would on a person.
    "rock": (0.6, 0.9, 0.7, 0.5, 0.2, 0.6, 0.4, 0.2),
    "paper": (0.1, 0.1, 0.2, 0.45, 0.9, 0.4, 0.1, 0.2),
    "scissors": (0.1, 0.35, 0.55, 0.15, 0.7, 0.2, 0.1, 0.1),
}
_MUSCLE_COUNT = 8
_PEAK_AMPLITUDE = 42.0
_TONE = 0.035  # muscle activity of a relaxed arm
_REACH = 0.6  # in electrodes: how far a muscle is heard, which is the crosstalk
_OWN_SHARE = 0.55  # of an electrode's amplitude, from fibres that its neighbours do not hear


@dataclass(frozen=True, eq=False)
class SignalModel:
    """Signal is `mixing (channels, sources)` times white noise, then filtered so that each
    channel's neighbouring samples have the correlation `colour (channels,)`, within +-0.5."""

    mixing: Floats
    colour: Floats


class Anatomy(Protocol):
    channels: int
    rate: float
    full_scale: float | None
    tense_gesture: str
    """The one whose muscles carry the arm's tone."""

    def signal_model(self, gesture: str, placement: Placement) -> SignalModel: ...


class TypicalArm:
    """An invented forearm under a Myo. A gesture of the user's own gets a pattern from its name."""

    full_scale: float | None = myo.FULL_SCALE
    tense_gesture = "fist"

    def __init__(self, channels: int = myo.CHANNELS, rate: float = myo.RATE) -> None:
        self.channels, self.rate = channels, rate

    def signal_model(self, gesture: str, placement: Placement) -> SignalModel:
        work = np.full(_MUSCLE_COUNT, _TONE) if gesture == REST else _muscle_work(gesture)
        places = np.arange(_MUSCLE_COUNT) * self.channels / _MUSCLE_COUNT
        places = (self.channels - 1 - places if placement.flipped else places) + placement.turn
        apart = np.arange(self.channels)[:, None] - places
        apart = (apart + self.channels / 2) % self.channels - self.channels / 2
        shared = _PEAK_AMPLITUDE * work / (1 + (apart / _REACH) ** 2)
        own = np.diag(_OWN_SHARE * np.linalg.norm(shared, axis=1))
        return SignalModel(np.hstack([shared, own]), np.full(self.channels, -0.3))


class ImitatedArm:
    """An arm whose signal has the covariances that a model learnt, so any model can be tried."""

    full_scale: float | None = None

    def __init__(self, model: TrainedModel) -> None:
        self.channels = model.channels
        self.rate = model.rate
        self._model = model
        self.tense_gesture = "fist" if "fist" in model.classes else model.classes[-1]

    def signal_model(self, gesture: str, placement: Placement) -> SignalModel:
        channels = self.channels
        if gesture not in self._model.classes:
            return SignalModel(np.diag(self._model.rest_amplitudes), np.zeros(channels))
        features = self._model.mean_features(placement)
        mean = features[self._model.classes.index(gesture)]
        rows, columns, weights = covariance_entries(channels)
        logarithm = np.zeros((channels, channels))
        entries = mean[AMPLITUDE_RINGS * channels :] / weights
        logarithm[rows, columns] = logarithm[columns, rows] = entries
        log_powers, axes = np.linalg.eigh(logarithm)
        # Power of the two-sample sum over that of the difference is (1 + c) / (1 - c).
        colour = np.tanh(mean[2 * channels : 3 * channels] - mean[channels : 2 * channels])
        return SignalModel(axes * np.exp(log_powers / 2), colour.clip(-0.5, 0.5))


def _muscle_work(gesture: str) -> Floats:
    if gesture.casefold() in _MUSCLES:
        return np.array(_MUSCLES[gesture.casefold()])
    work = np.random.default_rng(zlib.crc32(gesture.encode())).random(_MUSCLE_COUNT) ** 2
    return 0.05 + 0.9 * work / work.max()
