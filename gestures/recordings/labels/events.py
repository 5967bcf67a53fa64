"""A list of events with their times, placed on the samples of a signal."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.limits import LARGEST_NUMBER
from gestures.recordings.recording import Span
from gestures.recordings.tables import names
from gestures.recordings.tables.table import number
from gestures.recordings.tables.written_time import is_written_time, written_seconds

START = re.compile(r"(\w+ )?(onset|start|begin|from|latency)( \w+)?|sample( \w+)?|index|frame")
_END = re.compile(r"(\w+ )?(offset|end|stop|to)( \w+)?")
_ENDINGS = ("stop", "end", "off", "offset")
DURATION = re.compile(r"(duration|length)( \w+)?")

Rows = list[list[str]]


@dataclass(frozen=True)
class Timeline:
    """The signal that the labels are for. `clock` has a time for each row as the file has it,
    in units of `clock_unit` seconds, or is empty. `row_counts` are the lengths that a file of one
    label a row may have."""

    length: int
    rate: float
    row_counts: tuple[int, ...]
    clock: Floats
    clock_unit: float | None


def spans_of_events(
    file: Path, header: list[str], rows: Rows, label: int, timeline: Timeline, warnings: list[str]
) -> list[Span]:
    titles = [names.normalise_name(cell) for cell in header]

    def column(test: Callable[[str], object]) -> int | None:
        return next((i for i, title in enumerate(titles) if i != label and test(title)), None)

    def times(i: int) -> Floats:
        cells = [row[i] if i < len(row) else "" for row in rows]
        found = (
            written_seconds(cells) if is_written_time(cells) else np.array([*map(number, cells)])
        )
        return np.where(np.abs(found) < LARGEST_NUMBER, found, np.nan)

    others = [i for i in range(len(rows[-1])) if i != label]
    tests: tuple[Callable[[str], object], ...] = (
        lambda t: START.fullmatch(t) and t not in ("index", "sample"),
        names.is_time,
        START.fullmatch,
    )
    start = next((i for i in map(column, tests) if i is not None), others[0] if others else 0)
    starts, stops = times(start), np.full(len(rows), np.nan)
    if (end := column(_END.fullmatch)) is not None:
        stops = times(end)
    elif (duration := column(DURATION.fullmatch)) is not None:
        own, other = (names.unit_of_time(header[i]) for i in (duration, start))
        stops = starts + times(duration) * (own / (other or 1) if own else 1)
    elif not header and len(others) > 1:
        second = times(others[1])
        stops = starts + second if (second < starts).any() else second
    is_sound = np.isfinite(starts)
    if not is_sound.any():
        raise RecordingError(f"{file} has no times. Give it the columns onset, duration and label.")
    title = header[start] if header else ""
    to_samples = _placing(file, title, starts[is_sound], stops[is_sound], timeline, warnings)
    first, last = to_samples(starts), to_samples(np.where(stops > starts, stops, np.nan))
    labels = [row[label] if label < len(row) else "" for row in rows]
    for i in others:  # a column may say whether the gesture starts or stops
        edges = [row[i].casefold() if i < len(row) else "" for row in rows]
        if set(edges) <= {*_ENDINGS, "start", "begin", "on", "onset"}:
            labels = [
                "" if edge in _ENDINGS else each for edge, each in zip(edges, labels, strict=True)
            ]
    marks = [
        (int(a), int(b) if np.isfinite(b) else None, each)
        for a, b, each in zip(first, last, labels, strict=True)
        if np.isfinite(a)
    ]
    if late := sum(a >= timeline.length and bool(each) for a, _, each in marks):
        warnings.append(f"{file}: {late} of {len(marks)} events come after the signal's end.")
    if (~is_sound[is_sound.argmax() :]).any():
        warnings.append(f"{file}: {(~is_sound).sum()} events have no time, and are left out.")
    return spans_of_marks(marks, timeline.length)


def _placing(
    file: Path, title: str, starts: Floats, stops: Floats, timeline: Timeline, warnings: list[str]
) -> Callable[[Floats], Floats]:
    """The way from the events' times to samples."""
    unit, rate, length = timeline.clock_unit, timeline.rate, timeline.length
    rows = np.flatnonzero(np.isfinite(timeline.clock)) if unit else np.zeros(0, int)
    clock = np.maximum.accumulate(timeline.clock[rows]) * (unit or 1)
    # A clock that starts again cannot place anything.
    is_steady = len(rows) > 1 and (clock - timeline.clock[rows] * (unit or 1)).max() < 1
    zero = clock[0] if is_steady else 0.0
    seconds = clock[-1] - zero if is_steady else length / rate

    def of_seconds(times: Floats) -> Floats:
        if not is_steady:
            return (times * rate).round().clip(-1, length)
        found = np.append(rows * length // len(timeline.clock), length)
        placed = found[np.searchsorted(clock, zero + times - 0.5 / rate)]
        return np.where(np.isnan(times), np.nan, placed)

    def fits(times: Floats, whole: float) -> bool:
        return bool(((times > -0.1 * whole) & (times <= whole)).mean() > 0.7)

    said, name = names.unit_of_time(title), names.normalise_name(title)
    if re.search(r"sample|index|idx|frame|row", name):
        return lambda times: times.round().clip(-1, length)
    for scale in [said] if said else [unit or 1.0, 1.0, 1e-3, 1e-6]:
        is_own_clock = abs(zero) > 1 and (name != "onset" or not fits(starts * scale, seconds))
        if is_own_clock and fits(starts * scale - zero, seconds):
            return lambda times, scale=scale: of_seconds(times * scale - zero)  # type: ignore[misc]
    if fits(starts * (said or 1), seconds):
        return lambda times: of_seconds(times * (said or 1))
    latest = float(np.nanmax(np.append(starts, stops)))
    wholes = {"milliseconds": 1000 * seconds, "samples": float(length)}
    able = [kind for kind, whole in wholes.items() if not said and fits(starts, whole)]
    if not able:
        raise RecordingError(
            f"{file} has its events at {starts.min():.10g} to {starts.max():.10g}, outside the "
            f"signal's {seconds:.1f} s. Give them in seconds from the start of the signal."
        )
    kind = min(able, key=lambda kind: abs(np.log(wholes[kind] / max(latest, 1))))
    warnings.append(
        f"{file}: its times are taken as {kind}, which best fit the signal's length. "
        "To settle it, name the column `onset (s)`, `onset (ms)` or `sample`."
    )
    if kind == "samples":
        return lambda times: times.round().clip(-1, length)
    return lambda times: of_seconds(times / 1000)
