"""Goll's convolutional network, as Fromm describes it."""

from dataclasses import dataclass

from gestures.arrays import Floats
from gestures.networks.training_settings import (
    RECIPE,
    Count,
    Dropout,
    Optimiser,
    Rate,
    Seconds,
    TrainingSettings,
    Units,
)
from gestures.recognition.classifiers.network import Network, sequences
from gestures.recognition.classifiers.rnn import CLIP_AFTER_SECONDS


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
    name = "cnn"
    Settings = ConvolutionalSettings
    recipe = RECIPE | {"filters": 32, "hidden": (256, 256, 128), "dropout": 0.1}
    onset_seconds = CLIP_AFTER_SECONDS

    def paper_inputs(self, signal: Floats) -> Floats:
        return sequences(signal, rectify=self.settings.rectify)
