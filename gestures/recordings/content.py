"""What the values in a column say about it. NaN stands for text and for damage."""

import numpy as np

from gestures.arrays import Floats
from gestures.recordings.limits import LARGEST_NUMBER
from gestures.signal import myo

ARMBAND = myo.CHANNELS  # electrodes; where content alone leaves doubt, whole armbands decide
FEWEST_PACKED = 4
_FEWEST_JUDGED = 100
_JUDGED_STRETCHES, _STRETCH = 200, 500
_SLOW_SAMPLES, _SLOW_SECONDS = 10, 0.025
_DB1_CHANNELS, _DB1_VOLTS, _DB1_STEPS = 10, 5.0, 2048
ENVELOPE_RATES = {ARMBAND: 50.0, _DB1_CHANNELS: 100.0}  # channels -> Hz
_LARGEST_ENVELOPE, _LARGEST_OFFSET = 4095, 32
_ROUNDING = 0.03  # of a step, in a file with few decimals
# How closely a sample follows the one before. At 200 Hz muscles are too quick for that, and give
# about -0.3. At 1,000 Hz they give about 0.5.
_SMOOTHEST_RAW, _SMOOTHEST_ENVELOPE = 0.2, 0.999


def is_text(column: Floats) -> bool:
    return bool(np.isnan(column).mean() > 0.5)


def is_clock(column: Floats) -> bool:
    steps = np.diff(column[np.isfinite(column)])
    return len(steps) > 20 and bool((steps < 0).mean() < 0.005 and (steps > 0).mean() > 0.2)


def label_changes(column: Floats) -> int | None:
    """How often a column of whole numbers changes, if that is as seldom as labels do."""
    column = column[np.isfinite(column)]
    changes = int(np.count_nonzero(np.diff(column)))
    return changes if changes <= len(column) / 30 and (column == column.round()).all() else None


def roughness(values: Floats) -> Floats:
    """`(rows, columns) -> (columns,)`: the steps against the spread; NaN if it is flat."""
    values = values[np.isfinite(values).all(axis=1)]
    if len(values) < _FEWEST_JUDGED:
        return np.full(values.shape[1], np.nan)
    with np.errstate(all="ignore"):
        return np.diff(values, axis=0).std(axis=0) / values.std(axis=0)


def is_counter(column: Floats) -> bool:
    """Whether it counts rows, even if it starts again now and then, as a packet's number does."""
    steps = np.diff(column[np.isfinite(column)])
    return len(steps) > 20 and bool((steps == 1).mean() > 0.8)


def is_on_or_off(column: Floats) -> bool:
    values = column[np.isfinite(column)]
    return len(values) >= _FEWEST_JUDGED and bool(np.isin(values, (0, 1)).all())


def is_myo(values: Floats) -> bool:
    """Whether it is a Myo's raw signal: eight channels of signed bytes."""
    return values.shape[1] == ARMBAND and np.array_equal(values, values.round().clip(-128, 127))


def myo_scale(samples: Floats) -> float | None:
    """The full scale, if it is the raw signal of one or two Myos. Some projects make that 1."""
    some = samples[:1000]
    scale = 1.0 if np.abs(some).max(initial=0) <= 1 else 128.0
    is_armbands = some.shape[1] in (ARMBAND, 2 * ARMBAND)
    return scale if is_armbands and is_myo(some.reshape(-1, ARMBAND) * (128 / scale)) else None


def stretches(samples: Floats, length: int, most: int) -> list[Floats]:
    """Pieces from all over a recording, so that judging a long one takes no longer."""
    step = length * max(1, -(-len(samples) // (length * most)))
    return [samples[i : i + length] for i in range(0, len(samples), step)]


def judged(values: Floats) -> Floats:
    return np.concatenate(stretches(values, 480, 20))


def wrap_of(values: Floats) -> int | None:
    """256 if signed bytes were logged as 0 to 255, and likewise for 16 bits.

    Then every crossing of zero is a leap from one end of the range to the other.
    """
    values = values[np.isfinite(values).all(axis=1)].astype(float)
    if len(values) < 20 or values.min() < 0 or (values != values.round()).any():
        return None
    wrap = next((size for size in (2**8, 2**16) if size / 2 <= values.max() < size), None)
    if wrap is None:
        return None
    signed = values - wrap * (values >= wrap / 2)
    written, unwrapped = (np.abs(np.diff(each, axis=0)).mean() for each in (values, signed))
    is_balanced = 0.1 < (signed < 0).mean() < 0.9 and written > wrap / 10
    return wrap if is_balanced and unwrapped < 0.8 * written else None


def is_packed(values: Floats) -> bool:
    """Whether each row is several samples of a Myo: then every eighth column is equally loud.

    Under four samples, real channels pass this by chance, as two armbands at rest do.
    """
    values = values[(np.abs(values) < LARGEST_NUMBER).all(axis=1)]
    count, spare = divmod(values.shape[1], ARMBAND)
    if count < FEWEST_PACKED or spare or len(values) < 20:
        return False
    if wrap := wrap_of(values):
        values = values - wrap * (values >= wrap / 2)
    if not is_myo(values.reshape(-1, ARMBAND)):
        return False
    # Over a whole file the gestures may even out, so it is judged in parts.
    parts = np.array_split(np.abs(values), max(1, min(16, len(values) * count // 160)))
    loudness = np.log(np.array([part.mean(axis=0) for part in parts]) + 0.1)
    loudness = loudness.reshape(len(parts), count, ARMBAND)
    among, between = loudness.std(axis=1).mean(), loudness.mean(axis=1).std(axis=1).mean()
    return bool(among < 0.3 * count**0.5 * between)


def is_envelope(samples: Floats, rate: float = 200) -> bool:
    """Whether `(samples, channels)` is rectified, and not raw signal around an offset.

    Raw signal swings quickly and evenly about its middle. An envelope is lopsided or slow.
    """
    if len(samples) < _FEWEST_JUDGED:
        return False
    step = max(_STRETCH, len(samples) // _JUDGED_STRETCHES)
    part = np.concatenate([samples[i : i + _STRETCH] for i in range(0, len(samples), step)])
    if part.min() < 0:
        return False
    # Long enough to even out mains hum.
    span = max(_SLOW_SAMPLES, min(round(_SLOW_SECONDS * rate), len(part) // 10, _STRETCH // 2))
    part = part[: len(part) // span * span].astype(float)
    low, middle, high = np.percentile(part, [1, 50, 99], axis=0)
    is_lopsided = high - middle > 2 * (middle - low)
    slow = part.reshape(-1, span, part.shape[1]).mean(axis=1)
    is_slow = slow.std(axis=0) > 0.7 * part.std(axis=0)
    return bool(((is_lopsided | is_slow) & (low < 0.8 * high)).mean() > 0.5)


def is_myo_raw(samples: Floats) -> bool:
    """Of one armband or two. Another amplifier's small whole numbers are too smooth to pass."""
    return has_myo_values(samples) and _smoothness(samples) < _SMOOTHEST_RAW


def has_myo_values(samples: Floats) -> bool:
    """Signed bytes about zero, or those over 128."""
    if samples.shape[1] not in (ARMBAND, 2 * ARMBAND) or not len(samples):
        return False
    return any(
        _is_in_steps(samples, step, -128, 127)
        and np.abs(judged(samples).mean(axis=0)).mean() < _LARGEST_OFFSET * step
        for step in (1, 1 / 128)
    )


def is_known_envelope(samples: Floats) -> bool:
    """The Myo's own, which unlike rectified signal stays above zero, or NinaPro DB1's."""
    if samples.shape[1] == _DB1_CHANNELS:
        return _is_in_steps(samples, _DB1_VOLTS / _DB1_STEPS, 0, _DB1_STEPS)
    return (
        samples.shape[1] == ARMBAND
        and _is_in_steps(samples, 1, 0, _LARGEST_ENVELOPE)
        and (judged(samples) > 0).mean() > 0.99
        and _smoothness(samples) < _SMOOTHEST_ENVELOPE
    )


def _is_in_steps(samples: Floats, step: float, lowest: int, highest: int) -> bool:
    """Whether the values are whole numbers of `step`, from `lowest` to `highest`."""
    if samples.min() < (lowest - _ROUNDING) * step or samples.max() > (highest + _ROUNDING) * step:
        return False
    counts = judged(samples) / step
    whole = counts.round()
    # Small volts are all near the whole number 0, so that one must be exact.
    return bool((np.abs(counts - whole) <= _ROUNDING * (whole != 0)).all())


def _smoothness(samples: Floats) -> float:
    """The median channel's correlation of each sample with the next."""
    some = judged(samples).astype(float)
    some -= some.mean(axis=0)
    return float(np.median((some[1:] * some[:-1]).sum(axis=0) / ((some**2).sum(axis=0) + 1e-30)))
