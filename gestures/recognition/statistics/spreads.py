"""How much each class varies: the one recipe by which every covariance is regularised."""

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.parameters import PARAMETERS, SpreadParameters
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.signal.features import feature_channels, gain_direction
from gestures.vocabulary import REST


def spreads(
    statistics: ClassStatistics,
    parameters: SpreadParameters = PARAMETERS.spread,
    *,
    turn: float = 0.0,
    effort: float = 0.0,
    days: float = 0.0,
    shrinkage: float = 0.0,
) -> Floats:
    """`(classes, features, features)`. The less data, the more is borrowed from other classes,
    from other people and from the identity.

    The keywords add room for what may change: electrodes of `turn`, log `effort`, that share of
    the change between `days`, and more `shrinkage`.
    """
    p, patterns, population = parameters, statistics.patterns, statistics.population
    total, channels = patterns.counts.sum(), patterns.channels
    own = p.own * (patterns.counts / (patterns.counts + p.few_windows))[:, None, None]
    found = own * patterns.covariances + (1 - own) * patterns.covariances.mean(axis=0)
    gain = gain_direction(channels)
    if population is None:
        # A few holds show little of how each electrode's share varies from one making to the next.
        electrodes = feature_channels(channels)[0]
        found += p.electrode**2 * np.outer(gain, gain) * (electrodes == electrodes[:, None])
    else:
        borrowed = p.population_windows / (p.population_windows + total)
        typical = [
            population.within_rest if name == REST else population.within_gesture
            for name in statistics.classes
        ]
        found += borrowed * (np.array(typical) - found)
        found += max(borrowed, days) * population.between_days
    least = p.shrinkage + (1 - p.shrinkage) * p.few_windows / (p.few_windows + total)
    return shrunk(found, max(least, shrinkage)) + changes(statistics, turn, effort)


def changes(statistics: ClassStatistics, turn: float, effort: float) -> Floats:
    """`(classes, features, features)`: the spread that so much turn and log effort give."""
    turning = turn * statistics.turn_direction(statistics.patterns.means)
    gain = effort * gain_direction(statistics.patterns.channels)
    return turning[:, :, None] * turning[:, None, :] + np.outer(gain, gain)


def shrunk(covariances: Floats, share: float) -> Floats:
    """`(..., size, size)`, moved by this share toward their mean variance on every axis."""
    variance = max(float(covariances.diagonal(axis1=-2, axis2=-1).mean()), 1e-4)
    return (1 - share) * covariances + share * variance * np.eye(covariances.shape[-1])


def whitener(covariances: Floats) -> Floats:
    """`(..., size, size)`: after `features @ whitener`, they vary by 1 along every axis."""
    return np.linalg.inv(np.linalg.cholesky(covariances)).swapaxes(-1, -2)
