"""Fromm's recurrent network."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from msgspec import Meta

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.networks.training_settings import (
    RECIPE,
    Count,
    Layers,
    Seconds,
    Share,
    TrainingSettings,
    Units,
)
from gestures.recognition.classifiers.network import Network, sequences
from gestures.recognition.statistics.class_statistics import ClassStatistics

# At 200 Hz, a gesture's first window is then Fromm's clip: 15 samples before its onset, 25 after.
CLIP_AFTER_SECONDS = 0.125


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
