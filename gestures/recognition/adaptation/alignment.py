"""Finding how the band sits, by trying every placement of the known patterns."""

from functools import cache

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recognition.parameters import ADAPTATION
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import spreads, whitener
from gestures.signal.placement import Placement, feature_map
from gestures.vocabulary import REST

_STEPS_AROUND = 64


def candidate_placements(statistics: ClassStatistics) -> tuple[Placement, ...]:
    channels = statistics.patterns.channels
    return _around_the_arm(channels) if statistics.is_ring and channels >= 3 else (Placement(),)


@cache
def _around_the_arm(channels: int) -> tuple[Placement, ...]:
    steps = max(2, round(_STEPS_AROUND / channels))
    half = channels * steps // 2
    turns = sorted((step / steps for step in range(1 - half, half + 1)), key=abs)
    return tuple(Placement(turn, flipped) for flipped in (False, True) for turn in turns)


def penalty(placement: Placement, channels: int) -> float:
    if placement.flipped:
        return ADAPTATION.far_penalty + ADAPTATION.flip_penalty
    return ADAPTATION.far_penalty * min(1.0, abs(placement.degrees(channels)) / 90)


def within_day_whitener(statistics: ClassStatistics) -> Floats:
    """`(features, features)`: after `features @ whitener`, a held gesture varies by about 1."""
    return whitener(_own_spread(statistics))


def between_day_whitener(statistics: ClassStatistics) -> Floats:
    """The same for the way a gesture's mean moves from one wearing to the next."""
    spread = _own_spread(statistics) / 2
    if statistics.population is not None:
        spread += ADAPTATION.population_share * (statistics.population.between_days - spread)
    return whitener(spread)


def log_distances(points: Floats, centres: Floats) -> Floats:
    """Whitened `(points, features)`, `(centres, features)` -> `(points, centres)`.

    The logarithm keeps one odd gesture from outvoting the rest.
    """
    return np.log(((points[:, None] - centres) ** 2).sum(axis=2) + 1e-9)


def class_weights(statistics: ClassStatistics) -> Floats:
    return np.array(
        [ADAPTATION.rest_weight if name == REST else 1.0 for name in statistics.classes]
    )


def placement_from_labels(statistics: ClassStatistics, classes: Ints, means: Floats) -> Placement:
    """The placement under which the known `classes` best match today's `means`, a row each."""
    channels, axes = statistics.patterns.channels, between_day_whitener(statistics)
    known, weights = statistics.patterns.means[classes], class_weights(statistics)[classes]

    def misfit(placement: Placement) -> float:
        errors = (means - known @ feature_map(placement, channels).T) @ axes
        return weights @ np.log((errors**2).sum(axis=1) + 1e-9) + penalty(placement, channels)

    return min(candidate_placements(statistics), key=misfit)


def _own_spread(statistics: ClassStatistics) -> Floats:
    own = spreads(statistics, effort=ADAPTATION.effort, shrinkage=ADAPTATION.shrinkage)
    return own[int(statistics.has_rest) :].mean(axis=0)
