"""How unlike each calibrated gesture a window is, whichever classifier names it.

Distance is taken only along the few directions in which gestures differ from each other. The
remaining ones are mostly noise, and would drown it.
"""

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.parameters import Parameters
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.spreads import spreads, whitener
from gestures.signal.features import feature_channels, gain_direction

_DIRECTIONS = 11  # they come in equal pairs around the ring, and this parts no pair


def novelty_axes(statistics: ClassStatistics, kept: Bools, parameters: Parameters) -> Floats:
    """`(classes, kept features, directions)`, along which a squared distance above 1 is probably
    some other movement."""
    p, patterns, population = parameters.novelty, statistics.patterns, statistics.population
    limits = 1 + p.few_windows / patterns.counts
    if population is None:
        electrode, _ = feature_channels(patterns.channels)
        directions = (
            gain_direction(patterns.channels)[:, None] * np.eye(patterns.channels)[electrode]
        )
        limits *= p.envelope_room if statistics.is_level else p.unknown_room
    else:
        directions = np.linalg.eigh(population.between_gestures)[1][:, -_DIRECTIONS:]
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
