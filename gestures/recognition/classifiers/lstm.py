"""Colli-Alfaro's LSTM, on raw windows."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gestures.arrays import Floats
from gestures.networks.training_settings import (
    RECIPE,
    Activation,
    Count,
    Dropout,
    Rate,
    Share,
    TrainingSettings,
    Units,
)
from gestures.recognition.classifiers.network import Network, sequences

_SEARCH_TRIALS = 20


@dataclass(frozen=True)
class LstmSettings(TrainingSettings):
    """The layers and dropout are the best of the paper's Table VI."""

    units: Units = 50
    hidden: tuple[Units, ...] = (50, 200, 200)
    activation: Activation = "elu"
    dropout: Dropout = 0.21
    flip: bool = True
    learning_rate: Rate = 0.004
    flat_share: Share = 0.5
    patience: Count = 12


class Lstm(Network):
    name = "lstm"
    Settings = LstmSettings
    recipe = RECIPE | {"dropout": 0.1}

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """Random draws. Table III gives activations and dropouts; its layer sizes repeat Table
        II's and contradict the results, so those come from Table VI."""
        rng = np.random.default_rng(0)
        return [
            {
                "hidden": tuple(rng.choice([50, 100, 150, 200], rng.integers(1, 5)).tolist()),
                "activation": str(rng.choice(["relu", "elu", "sigmoid"])),
                "dropout": float(rng.choice([0.15, 0.18, 0.21, 0.24, 0.27, 0.3])),
            }
            for _ in range(_SEARCH_TRIALS)
        ]

    def paper_inputs(self, signal: Floats) -> Floats:
        return sequences(signal, rectify=False)
