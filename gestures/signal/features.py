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


def trend_features(windows: Floats, features: Floats, recent: int, floor: float) -> Floats:
    """`(windows, channels)`: the log amplitude of the last `recent` samples, less the window's.

    It is above zero while a muscle starts, and below while it lets go.
    """
    amplitudes = np.abs(windows[..., -recent:]) @ _mean_over(recent)
    return np.log(amplitudes + floor) - features[:, : windows.shape[1]]


def ring_features(windows: Floats, floor: float) -> Floats:
    """`(windows, channels, length) -> (windows, features)`.

    `floor` is an amplitude far below rest, in the signal's unit. It keeps silence finite.
    """
    _, channels, length = windows.shape
    later, earlier, mean = windows[..., 1:], windows[..., :-1], _mean_over(length - 1)
    amplitudes = np.concatenate(
        [
            np.abs(windows) @ _mean_over(length),
            np.abs(later - earlier) @ mean,
            np.abs(later + earlier) @ mean,
        ],
        axis=1,
    )
    powers, axes = np.linalg.eigh(windows @ windows.mT / length)
    powers = np.abs(powers)
    powers += (_CONDITIONING * (powers @ _mean_over(channels)) + floor**2)[:, None]
    logarithm = (axes * np.log(powers)[:, None, :]) @ axes.mT
    rows, columns, weights = covariance_entries(channels)
    return np.concatenate([np.log(amplitudes + floor), logarithm[:, rows, columns] * weights], 1)


@cache
def _mean_over(length: int) -> Floats:
    """A product with this takes a mean, several times quicker than `mean` does on short rows."""
    return np.full(length, 1 / length)
