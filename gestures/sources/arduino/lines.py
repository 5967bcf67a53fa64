"""Bytes from a board in, rows of numbers out, and which of those numbers are sensors."""

import re
from typing import NamedTuple

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.signal.envelope import is_smooth

LONGEST_LINE = 400  # bytes; anything longer has no line ends, or is no sample
_NUMBER = r"[-+]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d)?"
_NAME = r"""[>"']?([A-Za-z_][\w .\-]{0,30}?)["']?\s*[:=]\s*"""
_FIELD = re.compile(rf"(?:{_NAME})?({_NUMBER})(?: ?[mu]?V\b)?(?:[,;|\s]+|$)", re.ASCII)
_LINE_ENDS = re.compile(rb"[\r\n]+")
# A value this many times further from the last than any recent one, and back at once, is torn.
_TORN_STEP, _RETURN = 10.0, 0.25
_FORGETTING, _LEARNT_AFTER = 0.995, 20  # a line, and in lines

Shape = tuple[str, ...]
"""Each value's name, which is empty if it has none."""

_FEWEST_STEPS = 8
_ENVELOPE_OVER_RAW = 20  # at most, as a sketch may magnify it for its plot


class Row(NamedTuple):
    shape: Shape
    values: list[float]


def parse_line(line: bytes) -> Row | None:
    """`1,2`, `1 2`, `[1, 2]`, `a:1 b:2` and the like. None unless the whole line is such."""
    text = line.decode("latin-1").strip().strip("[](){}<>, \t")
    names, values, position = [], [], 0
    while position < len(text):
        if not (field := _FIELD.match(text, position)):
            return None
        names.append(field[1] or "")
        values.append(float(field[2]))
        position = field.end()
    return Row(tuple(names), values) if values else None


class Lines:
    """Cuts a stream into lines, however it is chunked. The first may be a tail, and goes."""

    def __init__(self) -> None:
        self._held, self._is_torn = b"", True

    def __call__(self, data: bytes) -> list[bytes]:
        *lines, held = _LINE_ENDS.split(self._held + data)
        if lines and self._is_torn:
            lines, self._is_torn = lines[1:], False
        self._held = held[: LONGEST_LINE + 1]
        return [line for line in lines if 0 < len(line) <= LONGEST_LINE]


class TornValues:
    """Leaves out a row in which `512` became `5` or `512498`, as when bytes were lost.

    Such a row still has the right shape. It is held back until the next shows what it was.
    """

    def __init__(self) -> None:
        self.count = 0
        self._last: list[float] = []
        self._held: list[float] | None = None
        self._step, self._seen = 0.0, 0

    def __call__(self, values: list[float]) -> list[list[float]]:
        passed = []
        if self._held is not None:
            if self._distance(values) < _RETURN * self._distance(self._held):
                self.count += 1
            else:
                passed.append(self._take(self._held))
            self._held = None
        if self._seen >= _LEARNT_AFTER and 0 < _TORN_STEP * self._step < self._distance(values):
            self._held = values
            return passed
        return [*passed, self._take(values)]

    def _distance(self, values: list[float]) -> float:
        return max((abs(a - b) for a, b in zip(values, self._last, strict=False)), default=0.0)

    def _take(self, values: list[float]) -> list[float]:
        if step := self._distance(values):
            self._step = max(step, _FORGETTING * self._step)
        self._last, self._seen = values, self._seen + 1
        return values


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
