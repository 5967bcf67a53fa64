"""Labels in a file beside the signal: one for each row, or a list of events with their times."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings import names
from gestures.recordings.clock import is_written_time, written_seconds
from gestures.recordings.formats.heading import is_remark
from gestures.recordings.formats.text import open_text
from gestures.recordings.labels.from_names import words_in
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.limits import LARGEST_NUMBER, require_file_size
from gestures.recordings.recording import Span
from gestures.recordings.table import is_number, number, runs_of

_OF_LABELS = re.compile(r"labels?|events?|markers?|annotations?|triggers?|cues", re.IGNORECASE)
_OF_SIGNAL = re.compile(r"s?emg|eeg|data|signals?|raw|recording|physio")
_OF_FILES = re.compile(r"(file|recording) ?(name|path)?|path")
_SUFFIXES = (".csv", ".tsv", ".txt")
_NAMES = (
    "trial type",
    "event",
    "event type",
    "marker",
    "annotation",
    "description",
    "name",
    "value",
)
_START = re.compile(r"(\w+ )?(onset|start|begin|from|latency)( \w+)?|sample( \w+)?|index|frame")
_END = re.compile(r"(\w+ )?(offset|end|stop|to)( \w+)?")
_ENDINGS = ("stop", "end", "off", "offset")
_DURATION = re.compile(r"(duration|length)( \w+)?")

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


def is_label_file(file: Path) -> bool:
    """By its name, which must end or begin on the word, as `take1_labels.csv` does."""
    words = [word for word in words_in(file.stem) if not word.isdecimal()]
    is_named = bool(words) and any(_OF_LABELS.fullmatch(words[end]) for end in (0, -1))
    return is_named and file.suffix.lower() in _SUFFIXES


def label_files_in(folder: Path) -> list[Path]:
    try:
        found = [folder / name for name in os.listdir(folder) if _OF_LABELS.search(name)]  # noqa: PTH208 - a path for each of thousands is slow
    except OSError:
        return []
    return sorted(filter(is_label_file, found))


def label_file_of(file: Path, able: Sequence[Path]) -> Path | None:
    """The one whose name is the recording's, but for the words for labels and for signal."""
    own = _subject(file)
    return next((each for each in able if each.name != file.name and _subject(each) == own), None)


def _subject(file: Path) -> list[str]:
    words = words_in(file.stem)
    return [
        word for word in words if not (_OF_LABELS.fullmatch(word) or _OF_SIGNAL.fullmatch(word))
    ]


def read_label_file(file: Path, timeline: Timeline, warnings: list[str]) -> list[Span]:
    """With the labels as they are written."""
    rows = _rows(file)
    width = max(map(len, rows[-20:]), default=0)
    filled = [i for i, row in enumerate(rows) if row]
    at = next((i for i in filled[:20] if _is_header(rows[i], width)), None)
    header = [] if at is None else rows[at]
    titles, body = (
        [names.normalise_name(cell) for cell in header],
        rows[0 if at is None else at + 1 :],
    )
    packed = [row for row in body if row]
    if not packed:
        raise RecordingError(f"{file} holds no labels.")
    label = _label_column(titles, packed)
    for each in (packed, body, packed[1:], body[1:]):
        if len(each) in timeline.row_counts and not any(map(_DURATION.fullmatch, titles)):
            return _of_rows([row[label] if label < len(row) else "" for row in each], timeline)
    if max(map(len, packed)) < 2:
        raise RecordingError(
            f"{file} has {len(packed)} labels, but the signal has {timeline.row_counts[0]} rows. "
            "Give one label a row, or the columns onset, duration and label."
        )
    return _spans_of_events(
        file, header, [r for r in packed if len(r) > 1], label, timeline, warnings
    )


def labels_by_file(index: Path) -> dict[Path, str]:
    """Of a table with a column of file names and one of labels. Keys have no suffix."""
    try:
        header, *rows = [row for row in _rows(index) if row] or [[]]
    except RecordingError:
        return {}
    titles = [names.normalise_name(cell) for cell in header]
    files = next((i for i, title in enumerate(titles) if _OF_FILES.fullmatch(title)), None)
    label = next((i for i, t in enumerate(titles) if names.label_rank(t) is not None), None)
    if files is None or label is None:
        return {}
    named = (row for row in rows if len(row) > max(files, label))
    return {
        index.parent / re.sub(r"\.[a-zA-Z]\w{1,3}$", "", row[files].replace("\\", "/")): row[label]
        for row in named
    }


def _rows(file: Path) -> Rows:
    """An empty line is an empty row, as it may stand for a sample with no label."""
    try:
        require_file_size(file.stat().st_size, str(file))
        with open_text(file, str(file)) as text:
            rows: Rows = []
            for line, cells in text.rows():
                rows += [[]] * (line - 1 - len(rows))
                if text.dialect.delimiter == " " and cells and not is_number(cells[0]):
                    cells = cells if _is_header(cells, 2) and not rows else [" ".join(cells)]
                rows.append([] if cells and is_remark(cells, 0) else cells)
    except OSError as error:
        raise RecordingError(f"Cannot read {file}: {error.strerror}. Check the path.") from error
    return rows


def _is_header(row: list[str], width: int) -> bool:
    titles = [names.normalise_name(cell) for cell in row]
    is_known = any(
        names.label_rank(t) is not None or names.is_time(t) or t in _NAMES or _START.fullmatch(t)
        for t in titles
    )
    is_data = any(is_number(cell) or is_written_time([cell]) for cell in row)
    return is_known and len(row) >= width and not is_data


def _label_column(titles: list[str], rows: Rows) -> int:
    ranks = {
        i: rank for i, title in enumerate(titles) if (rank := names.label_rank(title)) is not None
    }
    if ranks:
        return min(ranks, key=ranks.__getitem__)
    row = rows[len(rows) // 2]
    texts = (i for i, cell in enumerate(row) if not (is_number(cell) or is_written_time([cell])))
    named = (titles.index(title) for title in _NAMES if title in titles)
    return next(named, next(texts, max(len(row), len(titles)) - 1))


def _of_rows(labels: list[str], timeline: Timeline) -> list[Span]:
    starts, texts = runs_of(np.array(labels))
    edges = (np.append(starts, len(labels)) * timeline.length // len(labels)).tolist()
    return [
        Span(a, b, text)
        for a, b, text in zip(edges, edges[1:], texts, strict=False)
        if text and b > a
    ]


def _spans_of_events(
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
        lambda t: _START.fullmatch(t) and t not in ("index", "sample"),
        names.is_time,
        _START.fullmatch,
    )
    start = next((i for i in map(column, tests) if i is not None), others[0] if others else 0)
    starts, stops = times(start), np.full(len(rows), np.nan)
    if (end := column(_END.fullmatch)) is not None:
        stops = times(end)
    elif (duration := column(_DURATION.fullmatch)) is not None:
        own, other = (names.unit_of_time(header[i]) for i in (duration, start))
        stops = starts + times(duration) * (own / (other or 1) if own else 1)
    elif not header and len(others) > 1:
        second = times(others[1])
        stops = starts + second if (second < starts).any() else second
    is_sound = np.isfinite(starts)
    if not is_sound.any():
        raise RecordingError(f"{file} has no times. Give it the columns onset, duration and label.")
    title = header[start] if header else ""
    to_samples = _placing(file, title, starts[is_sound], timeline)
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
    file: Path, title: str, starts: Floats, timeline: Timeline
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
    raise RecordingError(
        f"{file} has its events at {starts.min():.10g} to {starts.max():.10g}, outside the "
        f"signal's {seconds:.1f} s. Give them in seconds from the start of the signal, or name "
        "their column `onset (ms)` or `sample`."
    )
