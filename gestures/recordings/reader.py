"""The one way in for recordings on disk."""

import os
import re
import unicodedata
from pathlib import Path

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.errors import RecordingError
from gestures.recordings import layouts
from gestures.recordings.columns import Columns, find_columns
from gestures.recordings.ninapro import read_ninapro
from gestures.recordings.recording import DEFAULT_RATE, Recording, spans_from_labels
from gestures.recordings.table import Table, number, parse_table
from gestures.vocabulary import REST

MAX_DAMAGED_SHARE = 0.05  # beyond this the columns are more likely misread than the lines damaged
_STATED_RATE = re.compile(rb"# rate: (\d+(?:\.\d+)?) Hz")
_LINES_NAMED = 5
_LARGEST_SAMPLE = 1e30  # fits float32


def read_recording(path: str | os.PathLike[str], rate: float | None = None) -> Recording:
    """Read plain CSV, or the layout of myo_readings, LibEMG or NinaPro, at `rate` Hz (default 200).

    A first line such as `# rate: 2000 Hz` settles the rate.

    A damaged line repeats the sample before it, so that the signal keeps its timing, and is
    named in the recording's `warnings`.
    """
    name, file = os.fspath(path), Path(path)
    try:
        data = file.read_bytes()
    except OSError as error:
        raise RecordingError(f"Cannot read {name}: {error.strerror}. Check the path.") from error
    if file.suffix.lower() == ".mat":
        return read_ninapro(data, name, rate)
    return parse_recording(data, name, file, rate)


def parse_recording(data: bytes, name: str, file: Path, rate: float | None) -> Recording:
    table = parse_table(data, name)
    columns = find_columns(table, name)
    samples, sound = _samples(table, columns)
    if not sound.any() or (~sound).sum() > max(2, MAX_DAMAGED_SHARE * len(sound)):
        raise RecordingError(
            f"{name}: {_lines(table, ~sound) or 'the rows'} should hold a number for each of "
            f"{len(columns.channels)} channels. Mend the lines, or the header that names them."
        )
    warnings = list(table.warnings)
    if not sound[-1]:
        warnings.append(f"{name}: the last line, {table.lines[-1]}, is incomplete; left out.")
        sound = sound[:-1]
    if not sound.all():
        warnings.append(f"{name}: damaged {_lines(table, ~sound)}; the sample before stands in.")
    stand_in = np.maximum.accumulate(np.where(sound, np.arange(len(sound)), np.argmax(sound)))
    if stated := _STATED_RATE.search(data[:40]):
        rate = float(stated[1])
    labels = _labels([table.rows[i] for i in stand_in], table, columns, file)
    return Recording(
        samples[stand_in].astype(np.float32),
        DEFAULT_RATE if rate is None else rate,
        spans_from_labels(labels),
        name,
        tuple(warnings),
    )


def _samples(table: Table, columns: Columns) -> tuple[Floats, Bools]:
    """`(rows, channels)` values, and which rows are sound."""
    # With a header a row may end early, on an empty label. Without one, length is the only check.
    shortest = max(columns.channels) + 1 if table.header else table.width
    missing = ["nan"] * len(columns.channels)
    cells = [
        [row[i] for i in columns.channels] if shortest <= len(row) <= table.width else missing
        for row in table.rows
    ]
    try:
        samples = np.array(cells, dtype=float)
    except ValueError:
        samples = np.array([[number(cell) for cell in row] for row in cells])
    samples = samples.reshape(len(cells), len(columns.channels))
    return samples, np.asarray((np.abs(samples) < _LARGEST_SAMPLE).all(axis=1))


def _labels(rows: list[list[str]], table: Table, columns: Columns, file: Path) -> list[str]:
    if columns.label is None:
        return [layouts.libemg_label(file) or ""] * len(rows)
    cells = [row[columns.label] if columns.label < len(row) else "" for row in rows]
    spellings = {REST: REST}  # labels that differ only in case are one label, as first spelt
    names = {}
    for cell in dict.fromkeys(cells):
        label = unicodedata.normalize("NFC", " ".join(cell.split()))
        if table.header is None and number(label).is_integer():
            label = str(int(number(label)))
        names[cell] = spellings.setdefault(label.casefold(), label)
    if table.header is None:
        known = layouts.numbered_label_names(file, len(columns.channels), set(names.values()))
        names = {cell: known.get(label, label) for cell, label in names.items()}
    return [names[cell] for cell in cells]


def _lines(table: Table, chosen: Bools) -> str:
    lines = [str(table.lines[i]) for i in np.flatnonzero(chosen)]
    if not lines:
        return ""
    more = f" and {len(lines) - _LINES_NAMED} more" if len(lines) > _LINES_NAMED else ""
    return f"line{'s' if len(lines) > 1 else ''} {', '.join(lines[:_LINES_NAMED])}{more}"
