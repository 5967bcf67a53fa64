"""What networks and the papers' classifiers are fed: features, and varied copies to train on.

All signal here is `(windows, channels, length)`.
"""

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.signal.features import AMPLITUDE_RINGS, gain_direction, ring_features
from gestures.signal.placement import Placement, feature_map

FRAMES = 5
FLOOR = 0.01  # of the signal's RMS, and below any relaxed arm
_USUAL_LOG = -1.0  # the log amplitude between rest and a gesture

AR_ORDER = 4

# Spreads: of the log effort, of each electrode's log gain, and of the turn in electrodes.
EFFORT, OWN_GAIN, TURN = 0.3, 0.1, 0.15
STARTING_SHARE = 0.25  # of the copies, in which the move has only just begun
LEAST_SEEN = 0.35  # of such a window


def frame_features(windows: Floats) -> Floats:
    """`(windows, channels, length) -> (windows, frames, rings x channels)`, for an RMS near 1.

    The rings are those of `ring_features`. The three amplitudes are each frame's own. A frame is
    too short for a covariance, so every frame has that of the whole window.
    """
    channels = windows.shape[1]
    amplitudes = _frame_amplitudes(windows)
    covariance = _centred(ring_features(windows, FLOOR), channels)[:, AMPLITUDE_RINGS * channels :]
    repeated = np.repeat(covariance[:, None], amplitudes.shape[1], axis=1)
    return np.concatenate([amplitudes, repeated], axis=2)


def flat_features(windows: Floats) -> Floats:
    """`(windows, channels, length) -> (windows, features)`, for a model that has no time axis:
    the window's `ring_features`, and each frame's log mean |x|."""
    channels = windows.shape[1]
    logs = _frame_amplitudes(windows)[..., :channels].reshape(len(windows), -1)
    return np.hstack([_centred(ring_features(windows, FLOOR), channels), logs])


def _frame_amplitudes(windows: Floats) -> Floats:
    later, earlier = windows[..., 1:], windows[..., :-1]
    sizes = np.abs(np.concatenate([later, later - earlier, later + earlier], axis=1))
    length = sizes.shape[2]
    edges = np.linspace(0, length, min(FRAMES, length) + 1).astype(int)
    means = np.add.reduceat(sizes, edges[:-1], axis=2) / np.diff(edges)
    return np.log(means + FLOOR).transpose(0, 2, 1) - _USUAL_LOG


def _centred(features: Floats, channels: int) -> Floats:
    return features - _USUAL_LOG * gain_direction(channels)


def time_domain_features(windows: Floats, threshold: float) -> Floats:
    """`(windows, channels, length) -> (windows, 7 * channels)`, in this order:

    MAV = mean |x|;  WL = sum |x[n+1] - x[n]|;  ZC = changes of sign by a step of `threshold` or
    more;  and a1..a4 of x[n] = a1 x[n-1] + ... + a4 x[n-4] + noise, by the Yule-Walker equations.
    """
    later, earlier = windows[..., 1:], windows[..., :-1]
    steps = np.abs(later - earlier)
    crossings = ((later * earlier < 0) & (steps >= threshold)).sum(axis=2)
    length = windows.shape[2]
    lags = np.stack(
        [(windows[..., k:] * windows[..., : length - k]).sum(axis=2) for k in range(AR_ORDER + 1)],
        axis=2,
    )
    order = np.arange(AR_ORDER)
    toeplitz = lags[..., np.abs(order[:, None] - order)] + 1e-9 * np.eye(AR_ORDER)
    coefficients = np.linalg.solve(toeplitz, lags[..., 1:, None])[..., 0]
    parts = [np.abs(windows).mean(axis=2), steps.sum(axis=2), crossings]
    return np.concatenate([*parts, *coefficients.transpose(2, 0, 1)], axis=1)


def varied(
    moves: Floats,
    rests: Floats,
    is_rest: Bools,
    rng: np.random.Generator,
    *,
    is_ring: bool = True,
    is_envelope: bool = False,
) -> Floats:
    """Weaker or stronger, begun later, and with the band a little moved.

    `rests` has a relaxed window for each of `moves`. Both are raw signal unless `is_envelope`.
    """
    count, channels, length = moves.shape
    efforts = np.exp(rng.normal(0, EFFORT, (count, 1, 1)))
    starts = np.where(rng.random(count) < STARTING_SHARE, rng.uniform(0, 1 - LEAST_SEEN, count), 0)
    efforts = efforts * (np.arange(length) >= length * starts[:, None, None])
    efforts[is_rest] = np.maximum(efforts[is_rest, :, -1:], 1)
    # A weaker move fades into rest. Raw signals add up by their powers, and envelopes by amplitude.
    faded = np.minimum(efforts, 1)
    copies = efforts * moves + (1 - faded if is_envelope else np.sqrt(1 - faded**2)) * rests
    gains = rng.normal(0, OWN_GAIN, (count, channels))
    if is_ring and channels >= 3:
        gains += rng.normal(0, TURN, (count, 1)) * _slopes(copies)
    return copies * np.exp(gains)[..., None]


def _slopes(signal: Floats) -> Floats:
    """`(windows, channels)`: how each log amplitude changes per electrode of turn."""
    channels, amplitudes = signal.shape[1], np.abs(signal).mean(axis=2)
    logs = np.log(amplitudes + 0.05 * amplitudes.max(axis=1, keepdims=True) + 1e-30)
    change = feature_map(Placement(0.5), channels) - feature_map(Placement(-0.5), channels)
    return logs @ change[:channels, :channels].T
