"""Josephs' network with feed-forward attention."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from gestures.arrays import Floats
from gestures.networks.training_settings import (
    RECIPE,
    Balance,
    Count,
    Dropout,
    Loss,
    Optimiser,
    Rate,
    Share,
    TrainingSettings,
    Units,
)
from gestures.recognition.classifiers.network import Network
from gestures.signal.filters import load_filters

HIGH_PASS_HZ = 20.0
AVERAGED_SECONDS = 0.075  # 15 steps at 200 Hz
_STEPS_A_SECOND = 200


@dataclass(frozen=True)
class AttentionSettings(TrainingSettings):
    """The paper filters after it rectifies, which removes most of the envelope. With `envelope`
    the two steps change places."""

    filters: Units = 128
    hidden: tuple[Units, ...] = (256, 256)
    dropout: Dropout = 0.2
    envelope: bool = False
    optimiser: Optimiser = "ranger"
    learning_rate: Rate = 0.01
    epochs: Count = 55
    flat_share: Share = 5 / 55
    loss: Loss = "focal"
    balance: Balance = "none"
    noise: bool = True
    batch: Units = 64
    steps: Count = 1200
    patience: Count = 15


class Attention(Network):
    name = "attention"
    Settings = AttentionSettings
    # Focal loss gives timid odds, and unbalanced classes favour rest. Both make a command late.
    recipe = RECIPE | {
        "dropout": 0.1,
        "learning_rate": 0.002,
        "loss": "cross-entropy",
        "balance": "oversample",
    }
    window_seconds = 0.26

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """The paper's three answers to a class as common as rest."""
        sampled = ({"loss": "cross-entropy", "balance": b} for b in ("undersample", "oversample"))
        return [{"loss": "focal", "balance": "none"}, *sampled]

    def paper_inputs(self, signal: Floats) -> Floats:
        """`(windows, channels, 52) -> (windows, 38, channels)`, at 200 Hz."""
        high_pass, average = _filters(signal.shape[2], self.statistics.rate)
        if self.settings.envelope:
            return (np.abs(signal @ high_pass) @ average).transpose(0, 2, 1)
        smoothed = np.abs(signal) @ high_pass @ average
        return (smoothed / np.linalg.norm(high_pass @ average, axis=0).mean()).transpose(0, 2, 1)


@cache
def _filters(length: int, rate: float) -> tuple[Floats, Floats]:
    """Both as matrices that act on one window."""
    scipy = load_filters()
    high_pass = scipy.lfilter(*scipy.butter(2, HIGH_PASS_HZ, "highpass", fs=rate), np.eye(length))
    span = round(AVERAGED_SECONDS * rate)
    starts = np.arange(0, length - span + 1, max(1, round(rate / _STEPS_A_SECOND)))
    offsets = np.arange(length)[:, None] - starts
    return high_pass, ((offsets >= 0) & (offsets < span)) / span
