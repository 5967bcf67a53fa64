"""Heavy-tailed (Student's t) densities over features, and the distances that they give.

A density, unlike a boundary, can leave out a failed electrode without retraining, and it
follows a turned band or a tense arm by moving its mean. Every covariance is regularised by the one
recipe of `spreads`.
"""

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recognition.parameters import CONTRAST, PARAMETERS, Parameters, SpreadParameters
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.signal.features import feature_channels, gain_direction
from gestures.vocabulary import REST

DEGREES_OF_FREEDOM = 10.0
_TEMPERATURE = 2.6  # at 64 features

_NOVELTY_DIRECTIONS = 11  # they come in equal pairs around the ring, and this parts no pair

_USUAL_SQUARED_DISTANCE = 0.6  # a feature, from a window to its own class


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

    The keywords add spread for what may change: electrodes of `turn`, log `effort`, that share of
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


class Metrics:
    """Ways to measure distance, each along its own `axes (features, any number)`."""

    def __init__(self, axes: list[Floats]) -> None:
        self.axes = np.hstack(axes)
        self.starts = np.cumsum([0] + [each.shape[1] for each in axes[:-1]])
        self.precisions = [each @ each.T for each in axes]


class Distances:
    """`(windows, features) -> (windows, centres)`: squared, each centre's by the metric of its
    `groups (centres,)`. The centres are cheap to replace, and the metrics are not."""

    def __init__(self, metrics: Metrics, centres: Floats, groups: Ints) -> None:
        # |p - c|^2 = |p|^2 - 2 p.c + |c|^2, so a window is projected once for each metric.
        pulls = np.empty_like(centres)
        for group, precision in enumerate(metrics.precisions):
            own = groups == group
            pulls[own] = centres[own] @ precision
        self._metrics, self._groups = metrics, groups
        self._pulls, self._lengths = -2 * pulls.T, np.vecdot(pulls, centres)

    def __call__(self, features: Floats) -> Floats:
        # A live stream brings a window or two, and for so few a matrix product is the slower way.
        rows = features[:, None] if len(features) <= 2 else features
        points = (rows @ self._metrics.axes).reshape(len(features), -1)
        points *= points
        found = np.add.reduceat(points, self._metrics.starts, axis=1).take(self._groups, axis=1)
        found += features @ self._pulls
        found += self._lengths
        return np.abs(found, out=found)


def misfits(distances: Floats, features: int) -> Floats:
    """Minus the log density at these squared distances, but for its `log_scale`."""
    return (DEGREES_OF_FREEDOM + features) / 2 * np.log1p(distances / DEGREES_OF_FREEDOM)


def log_scale(whiteners: Floats) -> Floats:
    """`(..., size, size) -> (...)`: the log density at the centre, up to one constant."""
    return np.log(whiteners.diagonal(axis1=-2, axis2=-1)).sum(axis=-1)


def temperature(features: int) -> float:
    """What log densities are divided by. Features are far from independent, so odds overstate."""
    return max(1.0, _TEMPERATURE * (features / 64) ** 0.5)


def novelty_axes(statistics: ClassStatistics, kept: Bools, parameters: Parameters) -> Floats:
    """`(classes, kept features, directions)`, along which a squared distance above 1 is probably
    some other movement.

    They are the few in which gestures differ. The others are mostly noise, and would drown them.
    """
    p, patterns, population = parameters.novelty, statistics.patterns, statistics.population
    limits = 1 + p.few_windows / patterns.counts
    if population is None:
        electrode, _ = feature_channels(patterns.channels)
        directions = (
            gain_direction(patterns.channels)[:, None] * np.eye(patterns.channels)[electrode]
        )
        limits *= p.envelope_tolerance if statistics.is_unfiltered else p.unknown_tolerance
    else:
        directions = np.linalg.eigh(population.between_gestures)[1][:, -_NOVELTY_DIRECTIONS:]
    spread = spreads(
        statistics,
        parameters.spread,
        turn=p.turn,
        effort=p.effort,
        days=p.days,
        shrinkage=p.shrinkage,
    )
    # With few electrodes left, some directions coincide. Only the space that they span counts.
    axes, lengths, _ = np.linalg.svd(directions[kept], full_matrices=False)
    directions = axes[:, lengths > 1e-6 * lengths[0]]
    weighted = np.linalg.solve(spread[:, kept][:, :, kept], directions)
    scale = np.sqrt(limits * directions.shape[1])[:, None, None]
    return weighted @ whitener(directions.T @ weighted) / scale


def contrast(statistics: ClassStatistics) -> float:
    """The log odds by which one window tells two classes apart: the median over all pairs."""
    means = statistics.patterns.means
    count, size = means.shape
    pooled = spreads(statistics, turn=0.1).mean(axis=0)
    products = means @ np.linalg.solve(pooled, means.T)
    squared = products.diagonal() + products.diagonal()[:, None] - 2 * products
    typical = np.median(squared[np.triu_indices(count, 1)])
    ratio = np.log1p(typical / (DEGREES_OF_FREEDOM + _USUAL_SQUARED_DISTANCE * size))
    return float((DEGREES_OF_FREEDOM + size) / 2 * ratio / temperature(size))


def release_gain(statistics: ClassStatistics) -> float:
    """How many times the evidence counts while a gesture is under way, which is 1 or more.

    After a stroke the arm may stay tense at rest, and all gestures use much the same muscles. Each
    window then gives little evidence, and a gesture would seem to last for seconds after its end.
    """
    patterns = statistics.patterns
    variances = patterns.covariances.diagonal(axis1=1, axis2=2)[1:, : patterns.channels]
    spread = np.median(np.sqrt(variances.mean(axis=1)))
    wanted = (CONTRAST.usual / max(contrast(statistics), 1.0)) ** CONTRAST.steepness
    gain = float(
        np.interp(
            spread,
            (CONTRAST.steady, CONTRAST.pulsing),
            (np.clip(wanted, 1.0, CONTRAST.most_gain), 1.0),
        )
    )
    return (
        max(gain, CONTRAST.lone_envelope_gain / patterns.channels) if statistics.baseline else gain
    )
