"""Heavy-tailed (Student's t) densities over features.

A density, unlike a boundary, can leave out a failed electrode without retraining, and it
follows a turned band or a tense arm by moving its mean.
"""

import numpy as np

from gestures.arrays import Floats, Ints

DEGREES_OF_FREEDOM = 10.0
_TEMPERATURE = 2.6  # at 64 features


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
