"""The features behind the default classifier, band alignment and effort.

They form rings, each with one value per electrode around the arm, so turning the band shifts
every ring alike:

    ring 0      log mean |x|
    ring 1      log mean |x[n] - x[n-1]|, the upper half of the spectrum
    ring 2      log mean |x[n] + x[n-1]|, the lower half
    ring 3 + d  entry (i, i + d) of the matrix logarithm of the channel covariance

All are logarithms, so a change of unit adds a constant and moves no gesture against another.
"""

from functools import cache
from itertools import count

import numpy as np

from gestures.arrays import Bools, Floats, Ints

AMPLITUDE_RINGS = 3
FURTHEST_NEIGHBOUR = 4  # electrodes further apart share little, and features stay linear in count
_CONDITIONING = 1e-3  # share of mean power added to every eigenvalue


def ring_lags(channels: int) -> list[int]:
    """For each ring, how many electrodes apart the two channels of a feature are."""
    return [0] * AMPLITUDE_RINGS + list(range(min(FURTHEST_NEIGHBOUR, channels // 2) + 1))


def ring_count(features: int) -> int:
    """Of a vector of so many features."""
    return features // next(n for n in count(1) if n * len(ring_lags(n)) >= features)


@cache
def feature_channels(channels: int) -> tuple[Ints, Ints]:
    """The two channels that each feature depends on."""
    lags = ring_lags(channels)
    first = np.tile(np.arange(channels), len(lags))
    return first, (first + np.repeat(lags, channels)) % channels


def gain_direction(channels: int) -> Floats:
    """How the features move when the whole signal grows by a factor of e."""
    first, second = feature_channels(channels)
    return (first == second).astype(float)


def features_of(usable_channels: Bools) -> Bools:
    """`(..., channels) -> (..., features)`: the features that need no other channels."""
    first, second = feature_channels(usable_channels.shape[-1])
    return usable_channels[..., first] & usable_channels[..., second]


@cache
def covariance_entries(channels: int) -> tuple[Ints, Ints, Floats]:
    """Row, column and weight of each feature taken from the covariance's logarithm."""
    rows, columns = (part[AMPLITUDE_RINGS * channels :] for part in feature_channels(channels))
    # Half a log power is a log amplitude. Opposite electrodes appear twice in their ring.
    return rows, columns, np.where(2 * (rows - columns) % channels == 0, 0.5, 0.5**0.5)


def ring_features(windows: Floats, floor: float) -> Floats:
    """`(windows, channels, length) -> (windows, features)`.

    `floor` is an amplitude far below rest, in the signal's unit. It keeps silence finite.
    """
    return features_and_trend(windows, floor, windows.shape[2])[0]


def features_and_trend(windows: Floats, floor: float, recent: int) -> tuple[Floats, Floats]:
    """The trend `(windows, channels)` is the log amplitude of the last `recent` samples, less the
    window's. It is above zero while a muscle starts, and below while it lets go.

    A live stream spends its time on the number of calls here, and hardly on their size.
    """
    count, channels, length = windows.shape
    means, conditioning, entries, weights = _constants(channels, length, recent)
    later, earlier = windows[..., 1:], windows[..., :-1]
    parts = np.concatenate([windows, later, later], axis=2)
    parts[..., length : 2 * length - 1] -= earlier
    parts[..., 2 * length - 1 :] += earlier
    logs = np.log(means @ np.abs(parts, out=parts).mT + floor).reshape(count, 4 * channels)
    powers, axes = np.linalg.eigh(windows @ windows.mT)
    logarithm = (axes * np.log(np.abs(powers) @ conditioning + floor**2)[:, None]) @ axes.mT
    shared = logarithm.reshape(count, channels**2).take(entries, axis=1) * weights
    features = np.concatenate([logs[:, :-channels], shared], axis=1)
    return features, logs[:, -channels:] - logs[:, :channels]


@cache
def _constants(channels: int, length: int, recent: int) -> tuple[Floats, Floats, Ints, Floats]:
    means = np.zeros((AMPLITUDE_RINGS + 1, 3 * length - 2))
    means[0, :length] = means[3, length - recent : length] = 1
    means[1, length : 2 * length - 1] = means[2, 2 * length - 1 :] = 1
    means /= means.sum(axis=1, keepdims=True)
    conditioning = (np.eye(channels) + _CONDITIONING / channels) / length
    rows, columns, weights = covariance_entries(channels)
    return means, conditioning, rows * channels + columns, weights
