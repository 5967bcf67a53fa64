"""How closely a window matches a gesture, and how much it resembles the person's daily life."""

from collections.abc import Callable

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.parameters import LIKENESS
from gestures.recognition.statistics.class_statistics import ClassStatistics, Phase, expected_means
from gestures.recognition.statistics.densities import (
    Distances,
    Metrics,
    changes,
    log_scale,
    misfits,
    spreads,
    temperature,
    whitener,
)
from gestures.recognition.statistics.examples import ByUsableChannels
from gestures.signal.mixing import at_efforts

_DAILY_LIFE_EFFORTS = (1.0, 0.6, 1.6)


class Mismatch(ByUsableChannels):
    """`Windows -> (windows, gestures)`: about 1 for an ordinary window of that gesture.

    It is the odds of "some other gesture" against "this one, made again", so it weighs only the
    directions in which gestures differ more than repetitions do. A move passes from its start to
    its hold, and is measured from the nearest point between the two. The model must have rest.
    """

    def __init__(self, statistics: ClassStatistics) -> None:
        patterns, population = statistics.patterns, statistics.population
        self._holds, self._starts = patterns.means[1:], _starts(statistics)
        p = LIKENESS
        within = p.tolerance * spreads(statistics, shrinkage=p.shrinkage)[1:]
        if population is None:
            steps = patterns.means - patterns.means.mean(axis=0)
            self._between = steps.T @ steps / len(steps) + within.mean(axis=0)
            within *= p.unknown_tolerance
        else:
            self._between = p.between_share * population.between_gestures
        self._within = within + changes(statistics, p.turn, p.effort)[1:]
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
            along = np.clip(toward / lengths, 0, LIKENESS.before_start)
            return np.abs(np.vecdot(weighted, errors) - along * (2 * toward - along * lengths)).T

        return score


class DailyLifeOdds(ByUsableChannels):
    """`Windows -> (windows, gestures)`: log odds of taught daily life against each gesture."""

    def __init__(self, statistics: ClassStatistics) -> None:
        patterns, daily_life = statistics.patterns, statistics.daily_life
        assert daily_life is not None
        spread = spreads(statistics, turn=0.1)[1:]
        own = LIKENESS.daily_life_own
        usual = own * daily_life.covariances + (1 - own) * spread.mean(axis=0)
        holds = at_efforts(
            patterns.means[1:], patterns.means[0], _DAILY_LIFE_EFFORTS, patterns.channels
        )
        self._centres = np.vstack([daily_life.means, _starts(statistics), *holds])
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
