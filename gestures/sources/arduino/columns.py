"""Which numbers of a board's lines are sensors. Makers' own sketches print more than those."""

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.signal.envelope_or_raw import is_smooth

_FEWEST_STEPS = 8
_ENVELOPE_OVER_RAW = 20  # at most, as a sketch may magnify it for its plot


def changing_columns(values: Floats) -> list[int]:
    """Those of `(rows, columns)` that are no clock or counter."""
    return [i for i, column in enumerate(values.T) if not _only_counts_up(column)]


def sensor_columns(values: Floats, rate: float) -> list[int]:
    """One column of `(rows, columns)` for each sensor."""
    columns = np.array(changing_columns(values), int)
    if len(columns):
        columns = columns[~_are_plot_lines(values[:, columns])]
        columns = columns[~_are_envelopes_of_others(values[:, columns], rate)]
    return columns.tolist()


def _only_counts_up(column: Floats) -> bool:
    """A muscle's signal also rises, but not this evenly. A counter may wrap, or a line be torn."""
    steps = np.diff(column)
    if len(steps) < _FEWEST_STEPS or (steps < 0).mean() > 0.02:
        return False
    parts = np.array_split(steps[steps >= 0].clip(max=np.percentile(steps, 98)), 4)
    rises = [part.mean() for part in parts]
    return bool(min(rises) > 0.7 * max(rises))


def _are_plot_lines(values: Floats) -> Bools:
    """Two round numbers that keep a plot from rescaling, and any threshold drawn between them.

    A resting sensor may also stand still, so one that does is not enough.
    """
    low, median, high = np.percentile(values, [1, 50, 99], axis=0)  # a line may be torn
    is_still, is_line = low == high, np.zeros(len(median), bool)
    tops = [3.3, 5, *(2**bits - less for bits in range(8, 17) for less in (0, 1))]
    is_round = is_still & ((median % 50 == 0) | np.isin(np.abs(median), tops))
    if is_round.sum() < 2 or len(median) < 3:
        return is_line
    bottom, top = (np.flatnonzero(is_round)[f(median[is_round])] for f in (np.argmin, np.argmax))
    if median[bottom] <= min(0, median.min()) and median[top] >= median.max() > 0:
        is_line[[bottom, top]] = True
    with_thresholds = is_line | (is_round & (median != 0))
    return with_thresholds if is_line.any() and not with_thresholds.all() else is_line


def _are_envelopes_of_others(values: Floats, rate: float) -> Bools:
    """Each filtered signal may be printed with its envelope, which holds nothing new."""
    low, median, high = np.percentile(values, [5, 50, 95], axis=0)
    smooth = is_smooth(values, rate)
    is_raw = (low < 0) & (high > 0) & ~smooth
    is_stepped = (np.diff(values, axis=0) == 0).mean(axis=0) > 0.5  # slow, in whole numbers
    is_envelope = (values.min(axis=0) >= 0) & (smooth | is_stepped)
    is_envelope &= median < _ENVELOPE_OVER_RAW * values[:, is_raw].std(axis=0).max(initial=0)
    return is_envelope & (is_envelope.sum() == is_raw.sum())
