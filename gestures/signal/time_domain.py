"""The features of Colli-Alfaro and colleagues: seven a channel."""

import numpy as np

from gestures.arrays import Floats

AR_ORDER = 4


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
