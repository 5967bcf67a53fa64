"""Colli-Alfaro's feed-forward network, on the same features as the SVM."""

from dataclasses import dataclass
from itertools import product
from typing import Any

from gestures.arrays import Floats
from gestures.networks.training_settings import (
    RECIPE,
    Activation,
    Count,
    Optimiser,
    Rate,
    Share,
    TrainingSettings,
    Units,
)
from gestures.recognition.classifiers.network import Network
from gestures.recognition.classifiers.single_session import colli_alfaro_features
from gestures.signal.frames import flat_features


@dataclass(frozen=True)
class FeedForwardSettings(TrainingSettings):
    """The defaults are the best of the paper's Table V, which has no hidden layer."""

    hidden: tuple[Units, ...] = ()
    activation: Activation = "relu"
    l2: Share = 0.001
    optimiser: Optimiser = "sgd"
    learning_rate: Rate = 0.1
    epochs: Count = 120
    steps: Count = 7000


class FeedForward(Network):
    name = "ffnn"
    Settings = FeedForwardSettings
    recipe = RECIPE | {"hidden": (256, 128), "activation": "elu", "l2": 0.0}

    @property
    def standardises(self) -> bool:
        return bool(self.settings.paper)

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """Table II. With no hidden layer, neurons and activation make no difference."""
        shapes: list[dict[str, Any]] = [{"hidden": ()}]
        for layers, units, activation in product((1, 2), (4, 6, 8), ("relu", "elu", "sigmoid")):
            shapes.append({"hidden": (units,) * layers, "activation": activation})
        rates = (0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4)
        return [
            {**shape, "optimiser": optimiser, "learning_rate": rate}
            for shape, optimiser, rate in product(shapes, ("adam", "sgd"), rates)
        ]

    def inputs(self, signal: Floats) -> Floats:
        return flat_features(signal)

    def paper_inputs(self, signal: Floats) -> Floats:
        return colli_alfaro_features(signal)
