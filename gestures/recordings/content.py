"""What the values in a column say about it. NaN stands for text and for damage."""

import numpy as np

from gestures.arrays import Floats

ARMBAND = 8  # electrodes; where content alone leaves doubt, whole armbands decide
_FEWEST_JUDGED = 100
_JUDGED_STRETCHES, _STRETCH = 200, 500
_SLOW_SAMPLES = 10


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


def is_myo(values: Floats) -> bool:
    """Whether it is a Myo's raw signal: eight channels of signed bytes."""
    return values.shape[1] == ARMBAND and np.array_equal(values, values.round().clip(-128, 127))


def is_packed(values: Floats) -> bool:
    """Whether a row is several samples of a Myo: then every eighth column is equally loud."""
    values = values[np.isfinite(values).all(axis=1)]
    count, spare = divmod(values.shape[1], ARMBAND)
    if count < 4 or spare or len(values) < 20 or not is_myo(values.reshape(-1, ARMBAND)):
        return False
    loudness = np.log(np.abs(values).mean(axis=0) + 0.1).reshape(count, ARMBAND)
    return bool(loudness.std(axis=0).mean() < 0.25 * loudness.mean(axis=0).std())


def is_envelope(samples: Floats) -> bool:
    """Whether `(samples, channels)` is rectified, and not raw signal around an offset.

    Raw signal swings quickly and evenly about its middle. An envelope is lopsided or slow.
    """
    if len(samples) < _FEWEST_JUDGED:
        return False
    step = max(_STRETCH, len(samples) // _JUDGED_STRETCHES)
    part = np.concatenate([samples[i : i + _STRETCH] for i in range(0, len(samples), step)])
    if part.min() < 0:
        return False
    part = part[: len(part) // _SLOW_SAMPLES * _SLOW_SAMPLES].astype(float)
    low, middle, high = np.percentile(part, [1, 50, 99], axis=0)
    is_lopsided = high - middle > 2 * (middle - low)
    slow = part.reshape(-1, _SLOW_SAMPLES, part.shape[1]).mean(axis=1)
    is_slow = slow.std(axis=0) > 0.7 * part.std(axis=0)
    return bool(((is_lopsided | is_slow) & (low < 0.8 * high)).mean() > 0.5)
