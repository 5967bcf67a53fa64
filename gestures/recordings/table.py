"""Delimited text -> a header and rows of cells, however the file was saved."""

import csv
import io
import math
import re
from collections import Counter
from dataclasses import dataclass

from gestures.errors import RecordingError
from gestures.text import decode

_DELIMITERS = ("\t", ";", "|", ",", " ")  # in order of trust: a comma may be a decimal mark
_SNIFFED_LINES = 200
_REMARK = re.compile(r"#(?![A-Z/0]+[!?]$|N/A$|#+$)")  # not a spreadsheet's error, such as #DIV/0!
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19]")


@dataclass(frozen=True)
class Table:
    """`rows[i]` stood on line `lines[i]`. A sound row has `width` cells."""

    header: list[str] | None
    rows: list[list[str]]
    lines: list[int]
    width: int
    warnings: tuple[str, ...]


def number(cell: str) -> float:
    """The value of a cell, with a point or a comma as decimal mark; NaN if it is no number."""
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return math.nan


def parse_table(data: bytes, name: str) -> Table:
    text, warnings = _decode(data, name)
    rows, lines = _split(text, name)
    first = next((i for i in range(len(rows)) if _starts_data(rows[i : i + 3])), None)
    if first is None:
        raise RecordingError(
            f"{name} holds no rows of numbers. "
            "A recording is CSV with the header emg1,...,emgN,label and one row a sample."
        )
    width = Counter(len(row) for row in rows[first:][:_SNIFFED_LINES]).most_common(1)[0][0]
    if _is_numbered_header(rows[first]):
        first += 1
    # The header is the last line above the data that can name its columns; the rest is a title.
    header = next((row for row in reversed(rows[:first]) if len(row) >= width), None)
    return Table(header, rows[first:], lines[first:], len(header) if header else width, warnings)


def _decode(data: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    text, guessed = decode(data)
    if _CONTROL_CHARACTERS.search(text[:1000]):
        raise RecordingError(f"{name} is not a text file. Save the recording as CSV.")
    return text, (f"{name} is not UTF-8. If its labels look wrong, save it as UTF-8.",) * guessed


def _split(text: str, name: str) -> tuple[list[list[str]], list[int]]:
    """Rows that are not blank, without empty cells at their ends, and their line numbers."""
    text_lines = [line.rstrip() for line in io.StringIO(text, newline=None)]
    sample = [line for line in text_lines[:_SNIFFED_LINES] if line]
    delimiter = next(
        (
            mark
            for mark in _DELIMITERS
            if 2 * sum(_yields_number(s, mark) for s in sample) >= len(sample)
        ),
        ",",
    )
    rows, lines = [], []
    for line_number, line in enumerate(text_lines, start=1):
        try:
            cells = _cells(line, delimiter)
        except csv.Error as error:
            raise RecordingError(f"{name}, line {line_number}: {error}. Mend it.") from error
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _REMARK.match(cells[0]):
            rows.append(cells)
            lines.append(line_number)
    return rows, lines


def _cells(line: str, delimiter: str) -> list[str]:
    # Line by line, so that one stray quote cannot swallow the rows after it.
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(None if delimiter == " " else delimiter)
    return [cell.strip() for cell in cells]


def _yields_number(line: str, delimiter: str) -> bool:
    cells = line.replace('"', "").split(delimiter)
    return len(cells) > 1 and any(math.isfinite(number(cell)) for cell in cells[:3])


def _starts_data(rows: list[list[str]]) -> bool:
    """Whether the first row is as numeric as the rows after it."""
    counts = [sum(math.isfinite(number(cell)) for cell in row) for row in rows]
    names_columns = any(cell.casefold() in ("index", "time", "timestamp") for cell in rows[0][:2])
    return counts[0] > 0 and 2 * counts[0] >= max(counts) and not names_columns


def _is_numbered_header(row: list[str]) -> bool:
    """pandas names unnamed columns 0, 1, 2 and so on."""
    cells = [cell for cell in row if math.isfinite(number(cell))]
    return len(cells) >= 6 and cells == [str(i) for i in range(len(cells))]
