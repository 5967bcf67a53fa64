"""A time column: the seconds of written times, and how quickly the rows came, in any unit."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.arrays import Floats, Ints
from gestures.recordings.limits import LARGEST_NUMBER

FEWEST_ROWS = 21
_PAUSE_STEPS = 100
_WINDOW_ROWS = 100
_FEW = 10
_DATE = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
_WRITTEN = re.compile(
    rf"\[?(?:(?:{_DATE}|\d+ days?),?[T _]+)?"
    r"(?:(?P<hours>\d{1,2}):(?=\d\d?:)|(?=\d\d?:\d\d[.,]))(?P<minutes>\d\d?):(?P<seconds>\d\d?)"
    r"(?:[.,](?P<fraction>\d+)|:(?P<small>\d{1,6}))? ?(?P<half>[AP]M)?(?:Z|[+-]\d\d:?\d\d)?\]?",
    re.IGNORECASE,
)


def is_written_time(cells: list[str]) -> bool:
    return bool(_WRITTEN.fullmatch(cells[len(cells) // 2]))


def is_date(cell: str) -> bool:
    return bool(re.fullmatch(_DATE, cell))


def written_seconds(cells: list[str]) -> Floats:
    """NaN where a cell is no time. A date counts only year first, as 01/02 may be either month."""
    import pandas

    if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?($|[Z+-])", cells[len(cells) // 2]):
        times = pandas.to_datetime(cells, format="ISO8601", utc=True, errors="coerce")
        return (times - pandas.Timestamp(0, tz="UTC")).total_seconds().to_numpy()
    return np.array([_seconds_of_day(cell) for cell in cells])


def _seconds_of_day(cell: str) -> float:
    if not (found := _WRITTEN.fullmatch(cell)):
        return np.nan
    hours, small = int(found["hours"] or 0), found["small"] or "0"
    hours = hours % 12 + 12 * (found["half"].upper() == "PM") if found["half"] else hours
    part = float(f"0.{found['fraction'] or 0}") + int(small) / (1e3 if len(small) <= 3 else 1e6)
    return 3600 * hours + 60 * int(found["minutes"]) + int(found["seconds"]) + part


@dataclass(frozen=True)
class ClockPace:
    """Rows for each unit of the clock. `steady` leaves out stalls, backlogs and lost rows, which
    `arrived` counts. `slower` is that of the slowest quarter of the time.

    With `is_exact`, the clock tells when each row was taken, and not when it arrived.
    `jumps` are the rows before which it skips for good, or starts again.
    """

    steady: float
    arrived: float
    slower: float
    is_exact: bool
    jumps: Ints


def pace_of(clock: Floats, quickest: float | None) -> ClockPace | None:
    """`clock` has a time for each row, or NaN. None if it does not run.

    `quickest` is the pace that no device passes, if the clock's unit is known.
    """
    rows, steps = _ticks(clock)
    counts = np.diff(rows)
    if len(steps) < 2 or not (steps > 0).any():
        return None
    usual = _usual_step(steps, counts, quickest)
    if usual > _FEW * np.median(_some(steps)):  # bursts, of which each is one tick
        starts = rows[np.append(True, np.abs(steps) > usual / _FEW)]
        if len(starts) > 3:
            rows, steps, counts = starts, np.diff(clock[starts]), np.diff(starts)
    is_break = (steps < -usual) | (steps > _PAUSE_STEPS * usual)
    elapsed = float(steps.sum(where=~is_break, dtype=float))
    if elapsed <= 0:
        return None
    overall = float(counts.sum(where=~is_break)) / elapsed
    steady, slower = _windowed(steps, counts, is_break) or (overall, overall)
    grid = _grid(steps, counts, is_break, usual)
    if grid is not None:
        steady = slower = grid.pace
    is_jump = is_break if grid is None else is_break | grid.gaps
    jumps = np.flatnonzero(is_jump)
    jumps = jumps[~_is_made_up(jumps, steps, counts, 1 / steady)]
    is_exact = grid is not None and grid.rows == 1
    return ClockPace(steady, min(overall, steady), slower, is_exact, rows[jumps + 1])


def _ticks(clock: Floats) -> tuple[Ints, Floats]:
    """The rows at which the time changes, and the steps between them."""
    is_tick = (clock > -LARGEST_NUMBER) & (clock < LARGEST_NUMBER)
    is_tick[1:] &= clock[1:] != clock[:-1]
    rows = np.flatnonzero(is_tick).astype(np.int32)
    if len(clock) > _FEW * len(rows) > 3 * _FEW:  # the first of such long ticks is only a part
        rows = rows[1:]
    times = clock if len(rows) == len(clock) else clock[rows]
    steps = np.empty(max(0, len(times) - 1), np.float32)
    return rows, np.subtract(times[1:], times[:-1], out=steps, casting="same_kind")


def _some(values: NDArray[Any]) -> NDArray[Any]:
    """Enough for a percentile. They are unevenly spaced, so as not to keep step with packets."""
    if len(values) <= 50_000:
        return values
    return values[(np.arange(20_000) * 0.6180339887 % 1 * len(values)).astype(int)]


def _usual_step(steps: Floats, counts: Ints, quickest: float | None) -> float:
    """Where rows come in long bursts, it is the wait between those."""
    some = _some(steps)
    usual = float(np.percentile(some[some > 0] if (some > 0).any() else steps[steps > 0], 90))
    waits = steps[steps > _FEW * usual]
    if len(waits) < 3 or counts.sum() > 300 * len(waits):
        return usual
    within = some[(some > 0) & (some <= _FEW * usual)]
    is_even = (np.abs(within / np.median(within) - 1) < 0.25).mean() > 0.95
    share = within.mean() * len(steps) / np.median(waits) / len(waits)
    # Trials with pauses between them look the same, but their rows are spread out in time.
    is_rushed = quickest is not None and 1 / np.median(within) > quickest and share < 0.3
    return float(np.median(waits)) if is_rushed or share < (0.01 if is_even else 0.05) else usual


def _windowed(steps: Floats, counts: Ints, is_break: np.ndarray) -> tuple[float, float] | None:
    """The pace of the windows that are like most of the time, and that of the slower ones."""
    size = max(8, min(round(_WINDOW_ROWS / counts.mean()), len(steps) // 8))
    whole = len(steps) // size * size
    if whole < 4 * size:
        return None
    is_kept = ~is_break[:whole].reshape(-1, size)
    times = steps[:whole].reshape(-1, size).sum(axis=1, where=is_kept, dtype=float)
    rows = counts[:whole].reshape(-1, size).sum(axis=1, where=is_kept)
    times, rows = times[times > 0], rows[times > 0]
    if not len(times):
        return None
    paces = rows / times
    # A stall must not outweigh the rest by its length alone.
    weights = np.minimum(times, 2 * np.percentile(times, 75))
    slower, middle = np.percentile(paces, [25, 50], weights=weights, method="inverted_cdf")
    is_alike = np.abs(paces / middle - 1) < 0.3
    is_amid = is_alike & np.append(is_alike[1:], True) & np.append(True, is_alike[:-1])
    kept = is_amid if is_amid.any() else is_alike
    return float(rows[kept].sum() / times[kept].sum()), float(slower)


@dataclass(frozen=True)
class _Grid:
    """Each tick has `rows` rows. `gaps` marks the steps that leave ticks out."""

    pace: float
    rows: int
    gaps: np.ndarray


def _grid(steps: Floats, counts: Ints, is_break: np.ndarray, usual: float) -> _Grid | None:
    """None unless nearly every step is one tick, or a whole number of ticks."""
    base, rows = float(np.median(_some(steps))), int(np.median(_some(counts)))
    if not 0 < usual < 4 * base:  # or the rows come in bursts
        return None
    is_single = (steps > 0.75 * base) & (steps < 1.25 * base) & (counts == rows)
    long = np.flatnonzero((steps > 1.25 * base) & ~is_break)
    if not is_single.any():
        return None
    base = float(steps.sum(where=is_single, dtype=float)) / int(is_single.sum())
    ticks = steps[long] / base
    is_whole = (np.abs(ticks - ticks.round()) < 0.1) & (counts[long] == rows)
    if is_single.sum() + is_whole.sum() <= 0.95 * (~is_break).sum():
        return None
    # A coarse clock gives a board at 960 Hz steps of 1 and 2 ms, by turns, with nothing lost.
    is_last_digit = abs(np.log10(base) - round(np.log10(base))) < 0.005
    is_coarse = is_last_digit or _some(steps[is_single]).std() > 0.005 * base
    turns = np.diff(long[is_whole & (ticks < 2.5)])
    if is_coarse and len(turns) > _FEW and turns.std() < 0.5 * turns.mean():
        return None
    gaps = np.zeros(len(steps), bool)
    is_jitter = (~is_whole & (ticks < _FEW)).sum() > max(3, is_whole.sum() / 4)
    gaps[long[ticks > (_FEW if is_jitter else 1.5)]] = True
    if is_jitter:  # the long steps are the device's own, and lose nothing
        base = float(steps.sum(where=~(gaps | is_break), dtype=float)) / (~(gaps | is_break)).sum()
    return _Grid(rows / base, rows, gaps)


def _is_made_up(jumps: Ints, steps: Floats, counts: Ints, step: float) -> np.ndarray:
    """For each jump: whether the rows had only been held up, and came quickly after it."""
    found = np.zeros(len(jumps), bool)
    for n, i in enumerate(jumps[:10_000].tolist()):
        if (late := steps[i] - counts[i] * step) > 0:
            after = slice(i + 1, i + 4 + int(min(4 * late / step, 1e5)))
            lags = np.cumsum(np.maximum(steps[after], 0) - counts[after] * step)
            found[n] = len(lags) > 0 and lags.min() < -0.7 * late
    return found
