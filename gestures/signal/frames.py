"""A window as a short sequence of features, which a small network can learn from little data."""

import numpy as np

from gestures.arrays import Floats
from gestures.signal.features import AMPLITUDE_RINGS, gain_direction, ring_features

FRAMES = 5
FLOOR = 0.01  # of the signal's RMS, and below any relaxed arm
_USUAL_LOG = -1.0  # the log amplitude between rest and a gesture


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
