"""The default classifier, which is the decoder's own evidence and adds nothing to it."""

from functools import cached_property
from typing import Self

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.recognition.classifiers.base import Classifier, Training
from gestures.recognition.evidence import Evidence
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.signal.placement import Placement


class TDistributionClassifier(Classifier):
    name = "default"
    share = 0.0

    def __init__(self, statistics: ClassStatistics) -> None:
        self._statistics = statistics

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self._statistics)

    @property
    def weights(self) -> int:
        classes, size = self._statistics.patterns.means.shape
        return classes * (size + size * (size + 1) // 2)

    @classmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        return cls(statistics)

    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        return type(self)(statistics)

    def arrays(self) -> Arrays:
        return {}

    @classmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self:
        return cls(statistics)

    def probabilities(self, windows: Windows) -> Floats:
        return self._evidence.probabilities(windows)
