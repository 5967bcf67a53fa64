"""Labels in a file beside the signal: one for each row, or a list of events with their times."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gestures.errors import RecordingError
from gestures.recordings.files.delimited import open_text
from gestures.recordings.labels.events import DURATION, START, Rows, Timeline, spans_of_events
from gestures.recordings.labels.from_names import words_in
from gestures.recordings.limits import require_file_size
from gestures.recordings.recording import Span
from gestures.recordings.tables import names
from gestures.recordings.tables.heading import is_remark
from gestures.recordings.tables.table import is_number, runs_of
from gestures.recordings.tables.written_time import is_written_time

_OF_LABELS = re.compile(r"labels?|events?|markers?|annotations?|triggers?|cues", re.IGNORECASE)
_OF_SIGNAL = re.compile(r"s?emg|eeg|data|signals?|raw|recording|physio")
_OF_FILES = re.compile(r"(file|recording) ?(name|path)?|path")
_SUFFIXES = (".csv", ".tsv", ".txt")
_NAME = (
    "trial type",
    "event",
    "event type",
    "marker",
    "annotation",
    "description",
    "name",
    "value",
)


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
        if len(each) in timeline.row_counts and not any(map(DURATION.fullmatch, titles)):
            return _of_rows([row[label] if label < len(row) else "" for row in each], timeline)
    if max(map(len, packed)) < 2:
        raise RecordingError(
            f"{file} has {len(packed)} labels, but the signal has {timeline.row_counts[0]} rows. "
            "Give one label a row, or the columns onset, duration and label."
        )
    return spans_of_events(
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
        with file.open("rb") as opened:
            opening = opened.read(1000)
        with open_text(file, str(file), opening) as text:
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
        names.label_rank(t) is not None or names.is_time(t) or t in _NAME or START.fullmatch(t)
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
    named = (titles.index(title) for title in _NAME if title in titles)
    return next(named, next(texts, max(len(row), len(titles)) - 1))


def _of_rows(labels: list[str], timeline: Timeline) -> list[Span]:
    starts, texts = runs_of(labels)
    edges = (np.append(starts, len(labels)) * timeline.length // len(labels)).tolist()
    return [
        Span(a, b, text)
        for a, b, text in zip(edges, edges[1:], texts, strict=False)
        if text and b > a
    ]
