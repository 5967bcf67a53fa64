"""The papers' five networks: their settings, their searches and what they are fed.

Their layers are in `gestures.trainer.architectures`, which needs TensorFlow.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import Meta

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.networks.network import Network, sequences
from gestures.networks.single_session import colli_alfaro_features
from gestures.networks.training_settings import (
    RECIPE,
    Activation,
    Balance,
    Count,
    Dropout,
    Layers,
    Loss,
    Optimiser,
    Rate,
    Seconds,
    Share,
    TrainingSettings,
    Units,
)
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.signal.filters import load_filters
from gestures.signal.network_inputs import flat_features

_SEARCH_TRIALS = 20

# At 200 Hz, a gesture's first window is then Fromm's clip: 15 samples before its onset, 25 after.
CLIP_AFTER_SECONDS = 0.125

HIGH_PASS_HZ = 20.0
AVERAGED_SECONDS = 0.075  # 15 steps at 200 Hz
_STEPS_A_SECOND = 200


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
    """Colli-Alfaro's feed-forward network, on the same features as the SVM."""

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
    """Colli-Alfaro's LSTM, on raw windows."""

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


@dataclass(frozen=True)
class RecurrentSettings(TrainingSettings):
    """With `clips`, it trains on the onset clips alone, and not on the holds after them."""

    cell: Literal["lstm", "gru"] = "lstm"
    bidirectional: bool = False
    layers: Layers = 2
    units: Units = 256
    clips: bool = False
    votes: Annotated[int, Meta(ge=1, le=40)] = 3
    rectify: bool = True
    steps: Count = 400
    seconds: Seconds = 220.0
    flat_share: Share = 0.5


class Recurrent(Network):
    """Fromm's recurrent network."""

    name = "rnn"
    Settings = RecurrentSettings
    recipe = RECIPE | {"units": 128, "votes": 1}
    onset_seconds = CLIP_AFTER_SECONDS

    def __init__(self, statistics: ClassStatistics, arrays: Arrays) -> None:
        super().__init__(statistics, arrays)
        self.votes = self.settings.votes

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """The stacks of the thesis's Table 4.5, and its other cells."""
        stacks = ((2, 256), (2, 200), (2, 300), (3, 170), (4, 128))
        trials: list[dict[str, Any]] = [{"layers": n, "units": units} for n, units in stacks]
        return [*trials, {"cell": "gru"}, {"bidirectional": "true", "layers": 1}]

    def paper_inputs(self, signal: Floats) -> Floats:
        return sequences(signal, rectify=self.settings.rectify)


@dataclass(frozen=True)
class ConvolutionalSettings(TrainingSettings):
    filters: Units = 64
    hidden: tuple[Units, ...] = (512, 512, 128)
    dropout: Dropout = 0.5
    clips: bool = False
    rectify: bool = True
    optimiser: Optimiser = "adagrad"
    learning_rate: Rate = 0.05
    batch: Units = 64
    steps: Count = 300
    seconds: Seconds = 200.0


class Convolutional(Network):
    """Goll's convolutional network, as Fromm describes it."""

    name = "cnn"
    Settings = ConvolutionalSettings
    recipe = RECIPE | {"filters": 32, "hidden": (256, 256, 128), "dropout": 0.1}
    onset_seconds = CLIP_AFTER_SECONDS

    def paper_inputs(self, signal: Floats) -> Floats:
        return sequences(signal, rectify=self.settings.rectify)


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
    """Josephs' network with feed-forward attention."""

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
