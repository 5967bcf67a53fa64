"""Varied copies of windows, as the same move might look when it is made again.

All signal here is `(windows, channels, length)`.
"""

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.signal.placement import Placement, feature_map

# Spreads: of the log effort, of each electrode's log gain, and of the turn in electrodes.
EFFORT, OWN_GAIN, TURN = 0.3, 0.1, 0.15
STARTING_SHARE = 0.25  # of the copies, in which the move has only just begun
LEAST_SEEN = 0.35  # of such a window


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
