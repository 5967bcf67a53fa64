"""What a gesture looks like at another effort, or over another background.

Muscle signals add in power. So a pattern is split into what it adds to rest, which scales with
effort, and its share of rest, which the present background takes the place of.
"""

from collections.abc import Sequence

import numpy as np

from gestures.arrays import Floats
from gestures.signal.features import AMPLITUDE_RINGS, covariance_entries


class Mixture:
    """Of `means (patterns, features)` that were made over `rest (features,)`, each at its
    `efforts (patterns,)`. Called with a background's features, it gives theirs over that."""

    def __init__(
        self, means: Floats, rest: Floats, efforts: Floats, channels: int, *, is_envelope: bool
    ) -> None:
        self._channels, self._split = channels, AMPLITUDE_RINGS * channels
        self._is_envelope = is_envelope
        scale, share = efforts[:, None] ** 2, np.minimum(efforts[:, None], 1.0) ** 2

        def parts(over_rest: Floats) -> tuple[Floats, Floats]:
            return scale * np.maximum(over_rest - 1, 0), 1 - share * np.maximum(1 - over_rest, 0)

        powers, resting = np.exp(2 * means[:, : self._split]), np.exp(2 * rest[: self._split])
        added, self._kept = parts(powers / resting)
        self._added = added * resting
        own, calm = self._matrix(means), self._matrix(rest)
        if is_envelope:
            variances, resting = own.diagonal(axis1=1, axis2=2), calm.diagonal()
            added, self._kept_variances = parts(variances / resting)
            self._added_variances, self._shapes = added * resting, _correlations(own)
            self._own_shares = scale[:, 0] * variances.sum(axis=1)
            return
        root = self._matrix(rest / 2)
        inverse = np.linalg.inv(root)
        values, axes = np.linalg.eigh(inverse @ own @ inverse)
        added, self._kept_matrices = (_composed(part, axes) for part in parts(values))
        self._added_matrices = root @ added @ root

    def __call__(self, background: Floats) -> Floats:
        powers = self._added + self._kept * np.exp(2 * background[: self._split])
        if self._is_envelope:  # envelopes are all positive, so two of them still make one
            calm = self._matrix(background)
            variances = self._added_variances + self._kept_variances * calm.diagonal()
            own = np.minimum(self._own_shares / variances.sum(axis=1), 1.0)[:, None, None]
            shapes = own * self._shapes + (1 - own) * _correlations(calm)
            matrices = shapes * np.sqrt(variances[:, None, :] * variances[:, :, None])
        else:
            root = self._matrix(background / 2)
            matrices = self._added_matrices + root @ self._kept_matrices @ root
        values, axes = np.linalg.eigh(matrices)
        rows, columns, weights = covariance_entries(self._channels)
        entries = _composed(np.log(np.abs(values)), axes)[:, rows, columns] * weights
        return np.concatenate([np.log(powers) / 2, entries], axis=1)

    def _matrix(self, features: Floats) -> Floats:
        """The covariance whose logarithm the features hold. Half of them give its root."""
        rows, columns, weights = covariance_entries(self._channels)
        logarithm = np.zeros((*features.shape[:-1], self._channels, self._channels))
        entries = features[..., self._split :] / weights
        logarithm[..., rows, columns] = logarithm[..., columns, rows] = entries
        values, axes = np.linalg.eigh(logarithm)
        return _composed(np.exp(values), axes)


def at_efforts(
    means: Floats,
    rest: Floats,
    efforts: Sequence[float],
    channels: int,
    *,
    is_envelope: bool = False,
) -> Floats:
    """`(gestures, features) -> (efforts, gestures, features)`: each at those shares of effort."""
    repeated, shares = np.tile(means, (len(efforts), 1)), np.repeat(efforts, len(means))
    mixture = Mixture(repeated, rest, shares, channels, is_envelope=is_envelope)
    return mixture(rest).reshape(len(efforts), *means.shape)


def _composed(values: Floats, axes: Floats) -> Floats:
    return (axes * values[..., None, :]) @ np.swapaxes(axes, -1, -2)


def _correlations(matrices: Floats) -> Floats:
    sizes = np.sqrt(matrices.diagonal(axis1=-2, axis2=-1))
    return matrices / (sizes[..., None, :] * sizes[..., :, None])
