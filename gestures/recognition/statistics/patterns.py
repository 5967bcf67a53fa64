"""What each of a person's gestures looks like: a mean and a spread in feature space.

Every model carries these, whatever its classifier. They have a fixed size, so a model that
goes on learning never grows.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.signal.placement import Placement, feature_map

MIN_WINDOWS = 5  # fewer than this say nothing about a class


@dataclass(frozen=True, eq=False)
class Patterns:
    """Per class: `means (classes, features)`, `covariances (classes, features, features)`,
    and `counts (classes,)`, the number of windows that they are worth."""

    means: Floats
    covariances: Floats
    counts: Floats
    channels: int

    @classmethod
    def measure(cls, features: Floats, classes: Ints, class_count: int, channels: int) -> Self:
        """Classes with too few windows get a count of zero."""
        size = features.shape[1]
        means, covariances = np.zeros((class_count, size)), np.zeros((class_count, size, size))
        counts = np.bincount(classes, minlength=class_count).astype(float)
        counts[counts < MIN_WINDOWS] = 0
        for k in np.flatnonzero(counts):
            members = features[classes == k]
            means[k], covariances[k] = members.mean(axis=0), np.cov(members, rowvar=False)
        return cls(means, covariances, counts, channels)

    @cached_property
    def amplitudes(self) -> Floats:
        """`(classes, channels)` typical mean |x|, in the signal's unit."""
        return np.exp(self.means[:, : self.channels])

    def arrays(self) -> dict[str, Floats]:
        return {"means": self.means, "covariances": self.covariances, "counts": self.counts}

    def moved(self, placement: Placement) -> Self:
        """The patterns as a band in this placement would see them."""
        matrix = feature_map(placement, self.channels)
        covariances = matrix @ self.covariances @ matrix.T
        return replace(self, means=self.means @ matrix.T, covariances=covariances)

    def blended(self, newer: "Patterns", weights: Floats) -> Self:
        """Mix in `newer` with `weights (classes,)` from 0 to 1.

        The step between the two means joins the spread, so the model learns in which
        directions this person varies from day to day.
        """
        share = np.where(newer.counts > 0, weights, 0.0)
        step = newer.means - self.means
        spread_share = (share / 2)[:, None, None]  # a spread needs more data than a mean
        covariances = (1 - spread_share) * self.covariances + spread_share * newer.covariances
        covariances += (share * (1 - share))[:, None, None] * step[:, :, None] * step[:, None, :]
        counts = 1 / (
            (1 - share / 2) ** 2 / self.counts + (share / 2) ** 2 / np.maximum(newer.counts, 1)
        )
        return replace(
            self, means=self.means + share[:, None] * step, covariances=covariances, counts=counts
        )
