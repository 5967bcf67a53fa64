"""The one interface that every classifier has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import ONSET_SECONDS, Examples, Windows
from gestures.signal.placement import Placement
from gestures.signal.windows import WINDOW_SECONDS

Progress = Callable[[float], None]


def part_of(progress: Progress, start: float, stop: float) -> Progress:
    """For a step that takes the whole from the share `start` to `stop`."""
    return lambda share: progress(start + share * (stop - start))


@dataclass(frozen=True, eq=False)
class Training:
    """`progress` is told the share done, from 0 to 1. A network stops early by `validation`, or
    else by the last part of its examples."""

    settings: Any
    progress: Progress = lambda share: None
    validation: Examples | None = None


@dataclass(frozen=True)
class NoSettings:
    pass


class Classifier(ABC):
    """Windows in, class probabilities out. Instances never change; learning makes a new one."""

    name: ClassVar[str]
    window_seconds = WINDOW_SECONDS
    onset_seconds: ClassVar[float] = ONSET_SECONDS
    """How far into a gesture its first training window reaches."""
    Settings: ClassVar[type] = NoSettings
    recipe: ClassVar[Mapping[str, Any]] = {}
    """The settings in which Flexbeat's version differs from the paper's."""
    votes = 1
    """The decoder is given the majority of so many windows."""
    say = 1.0
    """Its share of the decoder's evidence on which class it is. The phases have the remainder."""
    is_eager = False
    """Whether the decoder asks it about every window, and trusts its odds further."""

    @property
    @abstractmethod
    def weights(self) -> int:
        """How many numbers were learnt."""

    @property
    def curve(self) -> Floats:
        """`(checks, 5)`: step, training loss and accuracy, validation loss and accuracy."""
        return np.zeros((0, 5))

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """The options that the paper searched, one dictionary a trial."""
        return []

    @classmethod
    @abstractmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        """Learn from scratch."""

    @abstractmethod
    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        """Follow the band to `placement` and learn from that wearing's `examples`, if any.

        `statistics` is already up to date.
        """

    @abstractmethod
    def probabilities(self, windows: Windows) -> Floats:
        """`(windows, classes)`, each row adding up to 1."""

    def own_probabilities(self, windows: Windows) -> Floats:
        """What the decoder is given: the same, without any part that the phases already hold."""
        return self.probabilities(windows)

    @abstractmethod
    def arrays(self) -> Arrays:
        """What `restore` needs besides the knowledge, as plain arrays."""

    @classmethod
    @abstractmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self: ...
