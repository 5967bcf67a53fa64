"""Goll's convolutional network, as Fromm describes it."""

from dataclasses import dataclass

from gestures.arrays import Floats
from gestures.networks.training_settings import (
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
    onset_seconds = CLIP_AFTER_SECONDS

    def inputs(self, signal: Floats) -> Floats:
        return sequences(signal, rectify=self.settings.rectify)
