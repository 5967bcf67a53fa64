"""The default classifier: a heavy-tailed (Student's t) density for each gesture.

A density, unlike a boundary, can leave out a failed electrode without retraining, and it
follows a turned band by moving its mean.
"""

from typing import Self

import numpy as np

from gestures.archive import Arrays
from gestures.arrays import Floats
from gestures.examples import ByUsableChannels, Examples, Windows
from gestures.models.base import Classifier, Knowledge, Training
from gestures.signal.features import gain_direction
from gestures.signal.placement import Placement, turn_direction
from gestures.vocabulary import REST

DEGREES_OF_FREEDOM = 10.0
OWN_SPREAD = 0.55  # the most that a class's own covariance counts against the pooled one
OWN_SPREAD_WINDOWS = 20.0  # windows at which it counts half of that
POPULATION_WINDOWS = 150.0  # what other people's covariance is worth, in this person's windows
SHRINKAGE = 0.06
SHRINKAGE_WINDOWS = 20.0
WOBBLE = 0.1  # electrodes of turn that are always expected
TEMPERATURE = 2.6  # at 64 features; they are far from independent, so raw odds overstate
# Each gesture is also expected in these variants: (share of its effort, turn, log prior).
VARIANTS = ((1.0, 0.0, 0.0), (0.5, 0.0, -6.0), (1.0, 0.4, -6.0), (1.0, -0.4, -6.0))


class StudentClassifier(Classifier):
    name = "default"

    def __init__(self, knowledge: Knowledge) -> None:
        centres, covariances = _variant_means(knowledge), _regularised_covariances(knowledge)
        self._densities = ByUsableChannels(
            lambda kept: _Densities(centres[:, :, kept], covariances[:, kept][:, :, kept]),
            len(centres),
        )
        self._shape = knowledge.patterns.means.shape

    @property
    def weights(self) -> int:
        classes, size = self._shape
        return classes * (size + size * (size + 1) // 2)

    @classmethod
    def fit(cls, knowledge: Knowledge, examples: Examples, training: Training) -> Self:
        return cls(knowledge)

    def adapted(self, knowledge: Knowledge, examples: Examples, placement: Placement) -> Self:
        return type(self)(knowledge)

    def arrays(self) -> Arrays:
        return {}

    @classmethod
    def restore(cls, knowledge: Knowledge, arrays: Arrays) -> Self:
        return cls(knowledge)

    def probabilities(self, windows: Windows) -> Floats:
        return self._densities(windows)


class _Densities:
    def __init__(self, centres: Floats, covariances: Floats) -> None:
        self._size = centres.shape[2]
        whiteners = np.linalg.inv(np.linalg.cholesky(covariances))
        self._whiteners = np.ascontiguousarray(whiteners.transpose(0, 2, 1))
        self._origins = centres[:, :1]
        self._variants = ((centres - self._origins) @ self._whiteners).transpose(0, 2, 1)
        self._variant_norms = (self._variants**2).sum(axis=1, keepdims=True)
        log_scales = np.log(np.diagonal(whiteners, axis1=1, axis2=2)).sum(axis=1)
        self._offsets = log_scales[:, None, None] + np.array([prior for *_, prior in VARIANTS])
        self._temperature = max(1.0, TEMPERATURE * (self._size / 64) ** 0.5)

    def __call__(self, features: Floats) -> Floats:
        """`(windows, features) -> (windows, classes)`."""
        white = (features - self._origins) @ self._whiteners
        distances = (white**2).sum(axis=2, keepdims=True) - 2 * white @ self._variants
        distances = np.abs(distances + self._variant_norms)  # (classes, windows, variants)
        exponent = (DEGREES_OF_FREEDOM + self._size) / 2
        log_density = self._offsets - exponent * np.log1p(distances / DEGREES_OF_FREEDOM)
        scores = log_density.max(axis=2).T / self._temperature
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)


def _regularised_covariances(knowledge: Knowledge) -> Floats:
    """`(classes, features, features)`: the less data, the more is borrowed from other classes,
    from other people and from the identity."""
    patterns, population = knowledge.patterns, knowledge.population
    total, size = patterns.counts.sum(), patterns.means.shape[1]
    own = OWN_SPREAD * (patterns.counts / (patterns.counts + OWN_SPREAD_WINDOWS))[:, None, None]
    covariances = own * patterns.covariances + (1 - own) * patterns.covariances.mean(axis=0)
    if population is not None:
        borrowed = POPULATION_WINDOWS / (POPULATION_WINDOWS + total)
        typical = [
            population.within_rest if name == REST else population.within_gesture
            for name in knowledge.classes
        ]
        covariances = (1 - borrowed) * covariances + borrowed * np.array(typical)
        # A few holds show little of how a gesture varies from one making to the next.
        covariances += borrowed * population.between_days
    shrinkage = SHRINKAGE + (1 - SHRINKAGE) * SHRINKAGE_WINDOWS / (SHRINKAGE_WINDOWS + total)
    variance = max(np.trace(covariances.mean(axis=0)) / size, 1e-4)
    wobble = WOBBLE * turn_direction(patterns.means, patterns.channels)
    return (
        (1 - shrinkage) * covariances
        + shrinkage * variance * np.eye(size)
        + wobble[:, :, None] * wobble[:, None, :]
    )


def _variant_means(knowledge: Knowledge) -> Floats:
    """`(classes, variants, features)`."""
    patterns = knowledge.patterns
    turning = turn_direction(patterns.means, patterns.channels)
    return np.stack(
        [_at_effort(knowledge, effort) + turn * turning for effort, turn, _ in VARIANTS], axis=1
    )


def _at_effort(knowledge: Knowledge, effort: float) -> Floats:
    """The class means with the power that each gesture adds to rest scaled by `effort` squared."""
    means = knowledge.patterns.means
    if knowledge.classes[0] != REST:
        return means
    is_level = gain_direction(knowledge.patterns.channels) > 0
    power = effort**2 * np.exp(2 * (means - means[0])) + 1 - effort**2
    return np.where(is_level, means[0] + np.log(power) / 2, means)
