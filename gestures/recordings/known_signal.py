"""Signal that plainly comes from a device with one fixed rate, which its files never state."""

import numpy as np

from gestures.arrays import Floats
from gestures.recordings import content
from gestures.signal import myo

_DB1_CHANNELS, _DB1_VOLTS, _DB1_STEPS = 10, 5.0, 2048
ENVELOPE_RATES = {myo.CHANNELS: 50.0, _DB1_CHANNELS: 100.0}  # channels -> Hz
_LARGEST_ENVELOPE, _LARGEST_OFFSET = 4095, 32
_ROUNDING = 0.03  # of a step, in a file with few decimals
# How closely a sample follows the one before. At 200 Hz muscles are too quick for that, and give
# about -0.3. At 1,000 Hz they give about 0.5.
_SMOOTHEST_RAW, _SMOOTHEST_ENVELOPE = 0.2, 0.999


def is_myo_raw(samples: Floats) -> bool:
    """Of one armband or two. Another amplifier's small whole numbers are too smooth to pass."""
    return has_myo_values(samples) and _smoothness(samples) < _SMOOTHEST_RAW


def has_myo_values(samples: Floats) -> bool:
    """Signed bytes about zero, or those over 128."""
    if samples.shape[1] not in (myo.CHANNELS, 2 * myo.CHANNELS) or not len(samples):
        return False
    return any(
        _is_in_steps(samples, step, -128, 127)
        and np.abs(content.judged(samples).mean(axis=0)).mean() < _LARGEST_OFFSET * step
        for step in (1, 1 / 128)
    )


def is_known_envelope(samples: Floats) -> bool:
    """The Myo's own, which unlike rectified signal stays above zero, or NinaPro DB1's."""
    if samples.shape[1] == _DB1_CHANNELS:
        return _is_in_steps(samples, _DB1_VOLTS / _DB1_STEPS, 0, _DB1_STEPS)
    return (
        samples.shape[1] == myo.CHANNELS
        and _is_in_steps(samples, 1, 0, _LARGEST_ENVELOPE)
        and (content.judged(samples) > 0).mean() > 0.99
        and _smoothness(samples) < _SMOOTHEST_ENVELOPE
    )


def _is_in_steps(samples: Floats, step: float, lowest: int, highest: int) -> bool:
    """Whether the values are whole numbers of `step`, from `lowest` to `highest`."""
    if samples.min() < (lowest - _ROUNDING) * step or samples.max() > (highest + _ROUNDING) * step:
        return False
    counts = content.judged(samples) / step
    whole = counts.round()
    # Small volts are all near the whole number 0, so that one must be exact.
    return bool((np.abs(counts - whole) <= _ROUNDING * (whole != 0)).all())


def _smoothness(samples: Floats) -> float:
    """The median channel's correlation of each sample with the next."""
    some = content.judged(samples).astype(float)
    some -= some.mean(axis=0)
    return float(np.median((some[1:] * some[:-1]).sum(axis=0) / ((some**2).sum(axis=0) + 1e-30)))
