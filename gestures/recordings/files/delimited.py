"""Delimited text, however it was saved. It is read as a stream."""

import csv
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from gestures.errors import RecordingError
from gestures.io.text import encoding_of
from gestures.recordings.limits import MAX_LINE_LENGTH
from gestures.recordings.table import OPENING_ROWS, Row, Table, number, table_of_rows

_DELIMITERS = ("\t", ";", "|", ",", " ")  # in order of trust: a comma may be a decimal mark
_CONTROL_CHARACTERS = re.compile(r"[\x01-\x08\x0e-\x19]")
_FILLERS = " \t\r\n\x00\x1a\xa0\ufeff"  # a crash can leave zeros, and DOS an end mark


@contextmanager
def open_delimited(file: Path, name: str, opening: bytes) -> Iterator[Table]:
    """Bytes that are not UTF-8 stay as surrogates, for `gestures.text.repair_encoding`."""
    encoding = encoding_of(opening)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    if _CONTROL_CHARACTERS.search(opening.decode(encoding, errors)):
        raise RecordingError(
            f"{name} is not a text file, nor xlsx, MATLAB, npz or EDF. Save it as one of these."
        )
    with file.open(encoding=encoding, errors=errors) as text:
        yield table_of_rows(_rows(_lines(text, name), name), name)


def _lines(text: TextIO, name: str) -> Iterator[tuple[int, str]]:
    for line_number, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH), ""), start=1):
        if len(line) == MAX_LINE_LENGTH and line[-1] != "\x00":
            raise RecordingError(
                f"{name}, line {line_number}, is longer than the limit of {MAX_LINE_LENGTH} "
                "characters. Save it with one row a sample."
            )
        if line := line.rstrip(_FILLERS):
            yield line_number, line


def _rows(lines: Iterator[tuple[int, str]], name: str) -> Iterator[Row]:
    opening = list(islice(lines, OPENING_ROWS))
    sample = [line for _, line in opening if any(map(str.isdigit, line))]
    delimiter = next(
        (d for d in _DELIMITERS if 2 * sum(_yields_number(s, d) for s in sample) >= len(sample)),
        ",",
    )
    for line_number, line in _unbroken(chain(opening, lines)):
        try:
            cells = _cells(line, delimiter)
        except csv.Error as error:
            raise RecordingError(f"{name}, line {line_number}: {error}. Mend it.") from error
        while cells and not cells[-1]:
            cells.pop()
        yield line_number, cells


def _unbroken(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Joins two lines that a line break inside a quoted cell has parted."""
    held: tuple[int, str] | None = None
    for line_number, line in lines:
        is_open = line.count('"') % 2
        if held and is_open and line.endswith('"'):
            yield held[0], f"{held[1]} {line}"
            held = None
            continue
        if held:
            yield held
        held = (line_number, line) if is_open else None
        if not is_open:
            yield line_number, line
    if held:
        yield held


def _cells(line: str, delimiter: str) -> list[str]:
    # Line by line, so that one stray quote cannot swallow the rows after it.
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(None if delimiter == " " else delimiter)
    return [cell.strip(_FILLERS) for cell in cells]


def _yields_number(line: str, delimiter: str) -> bool:
    cells = line.replace('"', "").split(delimiter)
    return len(cells) > 1 and any(math.isfinite(number(cell)) for cell in cells[:8])
