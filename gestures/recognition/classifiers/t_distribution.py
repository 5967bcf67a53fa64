"""The default classifier: a heavy-tailed (Student's t) density for each gesture."""

from collections.abc import Callable
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.io.archive import Arrays
from gestures.recognition.classifiers.base import Classifier, Training
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import (
    Densities,
    regularised_covariances,
    temperature,
)
from gestures.recognition.statistics.examples import ByUsableChannels, Examples, Windows
from gestures.signal.features import gain_direction
from gestures.signal.placement import Placement
from gestures.vocabulary import REST

# Each gesture is also expected in these variants: (share of its effort, turn, log prior).
VARIANTS = ((1.0, 0.0, 0.0), (0.5, 0.0, -6.0), (1.0, 0.4, -6.0), (1.0, -0.4, -6.0))


class TDistributionClassifier(Classifier):
    name = "default"
    say = 0.0  # the phases hold all that it knows, and more

    def __init__(self, statistics: ClassStatistics) -> None:
        centres, covariances = _variant_means(statistics), regularised_covariances(statistics)
        self._densities = ByUsableChannels(
            lambda kept: _scorer(centres[:, :, kept], covariances[:, kept][:, :, kept]),
            len(centres),
        )
        self._shape = statistics.patterns.means.shape

    @property
    def weights(self) -> int:
        classes, size = self._shape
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
        return self._densities(windows)


def _scorer(centres: Floats, covariances: Floats) -> Callable[[Floats], Floats]:
    densities, priors = Densities(centres, covariances), [prior for *_, prior in VARIANTS]

    def probabilities(features: Floats) -> Floats:
        scores = (densities(features) + priors).max(axis=2).T / temperature(centres.shape[2])
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)

    return probabilities


def _variant_means(statistics: ClassStatistics) -> Floats:
    """`(classes, variants, features)`."""
    turning = statistics.turn_direction(statistics.patterns.means)
    return np.stack(
        [_at_effort(statistics, effort) + turn * turning for effort, turn, _ in VARIANTS], axis=1
    )


def _at_effort(statistics: ClassStatistics, effort: float) -> Floats:
    """The class means with the power that each gesture adds to rest scaled by `effort` squared."""
    means = statistics.patterns.means
    if statistics.classes[0] != REST:
        return means
    is_level = gain_direction(statistics.patterns.channels) > 0
    power = effort**2 * np.exp(2 * (means - means[0])) + 1 - effort**2
    return np.where(is_level, means[0] + np.log(power) / 2, means)
