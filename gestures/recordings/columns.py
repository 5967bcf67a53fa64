"""Which columns of a table are channels, and which is the label."""

import re
from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.table import Table, number

_CHANNEL = re.compile(r"(?:s?emg|ch|chan|channel|electrode|sensor)?[ _-]?(\d+)")
_LABELS = ("label", "labels", "gesture", "class", "key")
_NOT_SIGNAL = re.compile(r"|index|id|row|sample|t|time.*|unnamed.*|key|rep.*|actionid")
_SNIFFED_ROWS = 5000
_HEADER_ADVICE = "Name the columns in a first line: emg1,...,emgN for channels, and label."


@dataclass(frozen=True)
class Columns:
    channels: list[int]
    label: int | None


def find_columns(table: Table, name: str) -> Columns:
    if table.header is not None:
        return _from_header([cell.casefold() for cell in table.header], name)
    rows = [row for row in table.rows[:_SNIFFED_ROWS] if len(row) == table.width]
    return _from_content(np.array([[number(cell) for cell in row] for row in rows]), name)


def _from_header(header: list[str], name: str) -> Columns:
    label = next((header.index(word) for word in _LABELS if word in header), None)
    numbered = [
        (int(match[1]), i) for i, cell in enumerate(header) if (match := _CHANNEL.fullmatch(cell))
    ]
    if len(dict(numbered)) < len(numbered):
        raise RecordingError(f"{name} names a channel twice. {_HEADER_ADVICE}")
    if numbered:
        return Columns([i for _, i in sorted(numbered)], label)
    channels = [
        i for i, cell in enumerate(header) if i != label and not _NOT_SIGNAL.fullmatch(cell)
    ]
    if {header[i] for i in channels} <= {"x", "y", "z", "w", "roll", "pitch", "yaw"}:
        raise RecordingError(
            f"{name} has no EMG columns; it may be gyroscope or other motion data. "
            f"Use the emg file of the same recording. {_HEADER_ADVICE}"
        )
    return Columns(channels, label)


def _from_content(values: Floats, name: str) -> Columns:
    """`values` is `(rows, columns)`, NaN where a cell is text."""
    signal = [i for i in range(values.shape[1]) if not _is_clock(values[:, i])]
    has_clock = len(signal) < values.shape[1]
    label = (
        signal.pop() if len(signal) > 1 and _is_label(values[:, signal[-1]], len(signal)) else None
    )
    if not signal or (has_clock and len(signal) % 8):
        raise RecordingError(
            f"{name} has no header, and its channels are unclear. {_HEADER_ADVICE}"
        )
    return Columns(signal, label)


def _is_clock(column: Floats) -> bool:
    steps = np.diff(column[np.isfinite(column)])
    return len(steps) > 20 and bool((steps >= 0).all() and (steps > 0).mean() > 0.3)


def _is_label(column: Floats, column_count: int) -> bool:
    if np.isnan(column).mean() > 0.5:
        return True
    column = column[np.isfinite(column)]
    changes = int(np.count_nonzero(np.diff(column)))
    if changes > len(column) / 50 or (column != np.round(column)).any():
        return False
    # A column that barely changes could be a dead electrode, so whole armbands of 8 decide.
    return column_count % 8 == 1 or (changes > 0 and column_count % 8 != 0)
