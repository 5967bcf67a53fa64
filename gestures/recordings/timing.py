"""The rate that a time column shows."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from gestures.arrays import Floats
from gestures.recordings.recording import DEFAULT_RATE, MAX_RATE, MIN_RATE

_USUAL_RATES = (50, 100, 125, 200, 250, 500, 1000, 2000, 4000)
_DRIFT = 0.03  # of a crystal, and of a short measurement
_FEWEST_STEPS = 20
_PAUSE_STEPS = 100
_WRITTEN = re.compile(r"(\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d([.,]\d+)?(Z|[+-]\d\d:?\d\d)?")
# Of a second. They are 1000 apart and possible rates span less, so at most one fits.
_UNITS = {"s|sec|seconds": 1.0, "ms|millis": 1e-3, "us|micros": 1e-6, "ns": 1e-9}


@dataclass(frozen=True)
class ClockTiming:
    """`rate` is what the device was set to, and `arrived` the samples a second in the file.
    `jumps` are the rows before which the clock skips or starts again."""

    rate: float
    arrived: float
    jumps: list[int]

    @property
    def is_lossy(self) -> bool:
        return self.arrived < (1 - 2 * _DRIFT) * self.rate


def is_written_time(cells: list[str]) -> bool:
    return bool(_WRITTEN.fullmatch(cells[len(cells) // 2]))


def written_seconds(cell: str) -> float:
    """Of a date and time, or a time alone; NaN if it is neither."""
    with suppress(ValueError):
        time = datetime.fromisoformat(cell if "-" in cell[:5] else f"2000-01-01 {cell}")
        return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
    return math.nan


def timing_of(clock: Floats, title: str, *, is_myo: bool) -> ClockTiming | None:
    """`clock` has one time a sample, in any unit. None if it shows no rate."""
    rows = np.flatnonzero(np.abs(clock) < 1e30)
    steps, counts = np.diff(clock[rows]), np.diff(rows)
    if len(steps) < _FEWEST_STEPS or not (steps > 0).any():
        return None
    stated = [unit for words, unit in _UNITS.items() if re.search(rf"\b({words})\b", title)]
    usual = np.percentile(steps[steps > 0], 90)
    is_regular = (np.abs(steps - usual * counts) < 0.25 * usual).mean() > 0.95
    if is_regular and usual == 1 and not stated:
        return None  # it counts rows
    is_jump = (steps < -usual) | (steps > usual * counts * (1.5 if is_regular else _PAUSE_STEPS))
    elapsed = float(steps[~is_jump].sum())
    rates = [counts[~is_jump].sum() / elapsed / u for u in stated or _UNITS.values() if elapsed > 0]
    arrived = next((float(r) for r in rates if 0.8 * MIN_RATE <= r <= MAX_RATE), None)
    if arrived is None:
        return None
    rate = _nominal(arrived, is_regular=bool(is_regular), is_myo=is_myo)
    return ClockTiming(rate, arrived, rows[1:][is_jump].tolist())


def _nominal(arrived: float, *, is_regular: bool, is_myo: bool) -> float:
    if is_regular:
        near = (r for r in _USUAL_RATES if abs(arrived / r - 1) < _DRIFT / 2)
        return float(next(near, max(MIN_RATE, round(arrived, 1))))
    # These are times of arrival, and lost packets only ever lower the count.
    if is_myo and arrived < 1.1 * DEFAULT_RATE:
        return DEFAULT_RATE
    above = (r for r in _USUAL_RATES if 0.75 * r < arrived < (1 + _DRIFT) * r)
    return float(next(above, round(arrived)))
