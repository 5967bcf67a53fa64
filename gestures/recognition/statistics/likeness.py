"""How closely a window matches a gesture, and how much it resembles the person's daily life."""

from collections.abc import Callable

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import (
    Distances,
    Metrics,
    log_scale,
    misfits,
    temperature,
)
from gestures.recognition.statistics.examples import ByUsableChannels
from gestures.recognition.statistics.phases import Phase, expected_means
from gestures.recognition.statistics.spreads import spreads, whitener
from gestures.signal.features import gain_direction
from gestures.signal.mixing import at_efforts

OWN_SPREAD, SHRINKAGE = 0.6, 0.3
# What may change without making it another movement: electrodes of turn, and log effort.
TURN, EFFORT = 0.2, 0.55
BETWEEN_SHARE = 0.4  # of the way gestures differ; less gives more weight to the largest differences
_BEFORE_START = 1.2  # how far the line from the hold to the start is drawn
_UNKNOWN_AMPLIFIER = 2.0  # with no other people to go by, a gesture gets this much more room
_ORDINARY_OWN_SPREAD = 0.7
_ORDINARY_EFFORTS = (1.0, 0.6, 1.6)


class Mismatch(ByUsableChannels):
    """`Windows -> (windows, gestures)`: about 1 for an ordinary window of that gesture.

    It is the odds of "some other gesture" against "this one, made again", so it weighs only the
    directions in which gestures differ more than repetitions do. A move passes from its start to
    its hold, and is measured from the nearest point between the two. The model must have rest.
    """

    def __init__(self, statistics: ClassStatistics) -> None:
        patterns, population = statistics.patterns, statistics.population
        self._holds, self._starts = patterns.means[1:], _starts(statistics)
        pooled, size = patterns.covariances[1:].mean(axis=0), patterns.means.shape[1]
        within = OWN_SPREAD * patterns.covariances[1:] + (1 - OWN_SPREAD) * pooled
        within += SHRINKAGE * max(np.trace(pooled) / size, 1e-4) * np.eye(size)
        if population is None:
            steps = patterns.means - patterns.means.mean(axis=0)
            self._between = steps.T @ steps / len(steps) + within.mean(axis=0)
            within *= _UNKNOWN_AMPLIFIER
        else:
            self._between = BETWEEN_SHARE * population.between_gestures
            borrowed = 150.0 / (150.0 + patterns.counts[1:].sum())
            within += borrowed**2 * population.within_gesture
        turn = TURN * statistics.turn_direction(self._holds)
        effort = EFFORT * gain_direction(patterns.channels)
        self._within = within + turn[:, :, None] * turn[:, None, :] + np.outer(effort, effort)
        super().__init__(self.scorer, len(self._holds))

    def scorer(self, kept: Bools) -> Callable[[Floats], Floats]:
        """`(windows, kept features) -> (windows, gestures)`."""
        within, between = self._within[:, kept][:, :, kept], self._between[kept][:, kept]
        metric = np.linalg.inv(within) - np.linalg.inv(within + between)
        metric /= np.einsum("gij,gji->g", metric, within)[:, None, None]
        holds, lines = self._holds[:, None, kept], (self._starts - self._holds)[:, None, kept]
        lengths = np.vecdot(lines @ metric, lines) + 1e-9

        def score(features: Floats) -> Floats:
            errors = features - holds
            weighted = errors @ metric
            toward = np.vecdot(weighted, lines)
            along = np.clip(toward / lengths, 0, _BEFORE_START)
            return np.abs(np.vecdot(weighted, errors) - along * (2 * toward - along * lengths)).T

        return score


class Ordinariness(ByUsableChannels):
    """`Windows -> (windows, gestures)`: log odds of taught daily life against each gesture."""

    def __init__(self, statistics: ClassStatistics) -> None:
        patterns, ordinary = statistics.patterns, statistics.ordinary
        assert ordinary is not None
        spread = spreads(statistics, turn=0.1)[1:]
        own = _ORDINARY_OWN_SPREAD
        usual = own * ordinary.covariances + (1 - own) * spread.mean(axis=0)
        holds = at_efforts(
            patterns.means[1:], patterns.means[0], _ORDINARY_EFFORTS, patterns.channels
        )
        self._centres = np.vstack([ordinary.means, _starts(statistics), *holds])
        self._groups = np.append(0, np.tile(1 + np.arange(len(spread)), 1 + len(holds)))
        self._spreads = np.concatenate([usual, spread])
        super().__init__(self._scorer, len(spread))

    def _scorer(self, kept: Bools) -> Callable[[Floats], Floats]:
        whiteners, count = whitener(self._spreads[:, kept][:, :, kept]), len(self._spreads) - 1
        distances = Distances(Metrics(list(whiteners)), self._centres[:, kept], self._groups)
        scales = log_scale(whiteners)[self._groups]

        def score(features: Floats) -> Floats:
            fits = scales - misfits(distances(features), features.shape[1])
            gestures = fits[:, 1:].reshape(len(fits), -1, count).max(axis=1)
            return (fits[:, :1] - gestures) / temperature(len(kept))

        return score


def _starts(statistics: ClassStatistics) -> Floats:
    """`(gestures, features)` as each gesture begins."""
    patterns = statistics.patterns
    offsets = statistics.phases.offsets
    starts = (expected_means(patterns, statistics.rest_features) + offsets)[Phase.STARTING]
    return starts[1:, : -patterns.channels]
