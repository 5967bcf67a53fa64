"""How unlike each calibrated gesture a window is, whichever classifier names it."""

from collections.abc import Callable

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import Distances
from gestures.recognition.statistics.examples import ByUsableChannels, Windows
from gestures.signal.features import feature_channels, gain_direction

DIRECTIONS = 10  # the tenth ties with the eleventh, so rounding picks it and can shift a rare move
# What may change without making it another movement: electrodes of turn, and log effort.
TURN = 0.3
EFFORT = 0.3
LIMIT = 1.3  # mean squared distance
LIMIT_WINDOWS = 40.0  # a pattern learnt from this many windows gets twice the room


class Novelty:
    """`Windows -> (windows, classes)`: above 1, the window is probably some other movement.

    Distance is taken only along the few directions in which gestures differ from each other.
    The remaining ones are mostly noise, and would drown it.
    """

    def __init__(self, statistics: ClassStatistics) -> None:
        patterns, population = statistics.patterns, statistics.population
        self._means = patterns.means
        self._limits = LIMIT * (1 + LIMIT_WINDOWS / patterns.counts)
        own = (patterns.covariances + patterns.covariances.mean(axis=0)) / 2
        effort = gain_direction(patterns.channels)
        if population is None:
            variance = max(np.trace(own.mean(axis=0)) / len(effort), 1e-4)
            spread = 1.5 * own + variance * np.eye(len(effort))
            electrode, _ = feature_channels(patterns.channels)
            self._directions = effort[:, None] * np.eye(patterns.channels)[electrode]
        else:
            spread = (own + population.within_gesture + population.between_days) / 2
            spread += 2e-3 * np.eye(len(effort))
            self._directions = np.linalg.eigh(population.between_gestures)[1][:, -DIRECTIONS:]
        turn = TURN * statistics.turn_direction(patterns.means)
        spread += turn[:, :, None] * turn[:, None, :] + EFFORT**2 * np.outer(effort, effort)
        self._spread = spread
        self._scorers = ByUsableChannels(self._scorer, len(self._means))

    def __call__(self, windows: Windows) -> Floats:
        return self._scorers(windows)

    def _scorer(self, kept: Bools) -> Callable[[Floats], Floats]:
        distances = Distances(self._means[:, None, kept], self.axes(kept))
        return lambda features: distances(features)[..., 0].T

    def axes(self, kept: Bools) -> Floats:
        """`(classes, kept features, directions)`, along which a squared distance is novelty."""
        # With few electrodes left, some directions coincide. Only the space that they span counts.
        axes, lengths, _ = np.linalg.svd(self._directions[kept], full_matrices=False)
        directions = axes[:, lengths > 1e-6 * lengths[0]]
        weighted = np.linalg.solve(self._spread[:, kept][:, :, kept], directions)
        whitener = np.linalg.inv(np.linalg.cholesky(directions.T @ weighted)).transpose(0, 2, 1)
        scale = np.sqrt(self._limits * directions.shape[1])[:, None, None]
        return weighted @ whitener / scale
