"""Delimited text, however it was saved. It is read as a stream."""

import csv
import os
import re
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.io.text import encoding_of
from gestures.recordings.files.clean_text import FILLERS, CleanBlock, clean_block
from gestures.recordings.files.dialect import Dialect
from gestures.recordings.files.other_text import require_table
from gestures.recordings.limits import MAX_LINE_LENGTH
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.tables.heading import OPENING_ROWS
from gestures.recordings.tables.rows import RowShape, table_of_rows
from gestures.recordings.tables.table import Block, Row, Table, Wanted

Line = tuple[int, str]

_CONTROL_CHARACTERS = re.compile(r"[\x01-\x08\x0e-\x19]")
# A stretch that is not clean is cut up, so that one damaged line slows only its neighbours.
_SMALLEST_STRETCH, _PIECES = 2**14, 8
_STRETCH_LINES = 20_000
_LARGEST_STRETCH = 2**22
_MOST_LINES_IN_A_CELL = 100


class _Stretch(NamedTuple):
    """Whole lines, of which the first has the number `line`."""

    line: int
    text: str


@contextmanager
def open_delimited(file: Path, name: str, opening: bytes, options: ReadOptions) -> Iterator[Table]:
    with open_text(file, name, opening) as text:
        yield table_of_rows(text.rows(), name, options, quickly=text.blocks)


@contextmanager
def open_text(file: Path, name: str, opening: bytes) -> Iterator["DelimitedText"]:
    """Bytes that are not UTF-8 stay as surrogates, for `gestures.io.text.repair_encoding`."""
    encoding = encoding_of(opening)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    beginning = opening.decode(encoding, errors if encoding.startswith("utf-8") else "ignore")
    if _CONTROL_CHARACTERS.search(beginning[:1000]):
        raise NoRecordingError(
            f"{name} is not a text file, nor xlsx, MATLAB, npz, EDF, XDF or WFDB. "
            "Save it as one of these."
        )
    require_table(beginning, name)
    with file.open(encoding=encoding, errors=errors) as text:
        yield DelimitedText(text, name, file.stat().st_size)


class DelimitedText:
    """Gives `rows` one by one, and then all that is left as `blocks`."""

    def __init__(self, text: TextIO, name: str, size: int) -> None:
        self._text, self._name, self._size = text, name, size
        self._next_line, self._characters = 1, 0
        self._waiting: deque[Line] = deque()
        while len(self._waiting) < OPENING_ROWS and (stretch := self._read(_SMALLEST_STRETCH)):
            self._waiting += self._lines(stretch)
        self.dialect = Dialect([line for _, line in islice(self._waiting, OPENING_ROWS)])

    def rows(self) -> Iterator[Row]:
        if self.dialect.header:
            yield 0, self.dialect.header
        while True:
            while self._waiting:
                yield self._row(self._waiting.popleft())
            if (stretch := self._read(_SMALLEST_STRETCH)) is None:
                return
            self._waiting += self._lines(stretch)

    def blocks(self, shape: RowShape, wanted: Wanted) -> Iterator[Block]:
        """Clean stretches are parsed ahead by other threads, as NumPy and pandas let them."""
        yield from shape.blocks(map(self._row, self._waiting))
        line_length = self._characters // max(1, self._next_line - 1)
        size = max(_SMALLEST_STRETCH, min(_LARGEST_STRETCH, _STRETCH_LINES * line_length))
        threads = min(4, os.cpu_count() or 1)
        ahead: deque[tuple[_Stretch, Future[CleanBlock | None]]] = deque()
        with ThreadPoolExecutor(threads) as pool:
            while (stretch := self._read(size)) or ahead:
                if stretch:
                    ahead.append((stretch, pool.submit(self._clean, stretch, shape, wanted)))
                if len(ahead) > threads or not stretch:
                    stretch, future = ahead.popleft()
                    yield from self._blocks_of(stretch, future.result(), shape, wanted)

    def _blocks_of(
        self, stretch: _Stretch, clean: CleanBlock | None, shape: RowShape, wanted: Wanted
    ) -> Iterator[Block]:
        if clean and all(shape.thousands.is_grouped(key) is False for key in clean.marked):
            yield clean
            return
        pieces = list(_pieces(stretch))
        if len(pieces) == 1:
            yield from shape.blocks(map(self._row, self._lines(stretch)))
            return
        for piece in pieces:
            yield from self._blocks_of(piece, self._clean(piece, shape, wanted), shape, wanted)

    def _clean(self, stretch: _Stretch, shape: RowShape, wanted: Wanted) -> CleanBlock | None:
        if not self.dialect.is_plain:
            return None
        return clean_block(*stretch, self.dialect.delimiter, shape, wanted, self._size)

    def _read(self, size: int) -> _Stretch | None:
        text = self._text.read(size)
        if not text:
            return None
        text += "" if text.endswith("\n") else self._text.readline(MAX_LINE_LENGTH)
        for _ in range(_MOST_LINES_IN_A_CELL):
            if '"' not in text or text.count('"') % 2 == 0:
                break
            text += self._text.readline(MAX_LINE_LENGTH)
        stretch = _Stretch(self._next_line, text)
        self._next_line += _count_lines(text)
        self._characters += len(text)
        return stretch

    def _lines(self, stretch: _Stretch) -> list[Line]:
        lines = []
        for number, line in enumerate(stretch.text.split("\n"), start=stretch.line):
            if len(line.rstrip("\x00")) >= MAX_LINE_LENGTH - 1:
                raise RecordingError(
                    f"{self._name}, line {number}, is longer than the limit of {MAX_LINE_LENGTH} "
                    "characters. Save it with one row a sample."
                )
            if line := line.rstrip(FILLERS):
                lines.append((number, line))
        return list(_unbroken(lines)) if '"' in stretch.text else lines

    def _row(self, line: Line) -> Row:
        try:
            return line[0], self.dialect.cells(line[1])
        except csv.Error as error:
            raise RecordingError(f"{self._name}, line {line[0]}: {error}. Mend it.") from error


def _count_lines(text: str) -> int:
    """NumPy counts several times as fast as `str.count`."""
    data = np.frombuffer(text.encode(errors="surrogateescape"), np.uint8)
    return int(np.count_nonzero(data == ord("\n")))


def _pieces(stretch: _Stretch) -> Iterator[_Stretch]:
    line, text = stretch
    size, start = max(_SMALLEST_STRETCH, len(text) // _PIECES), 0
    while start < len(text):
        stop = text.find("\n", start + size) + 1 or len(text)
        if text.count('"', start, stop) % 2:
            stop = text.find("\n", stop) + 1 or len(text)
        yield _Stretch(line, text[start:stop])
        line, start = line + text.count("\n", start, stop), stop


def _unbroken(lines: list[Line]) -> Iterator[Line]:
    """Joins lines that a line break inside a quoted cell has parted. Only a list has several."""
    at = 0
    while at < len(lines):
        (number, line), stop = lines[at], at + 1
        if line.count('"') % 2:
            is_list = line.rpartition('"')[2].startswith(("[", "(", "array"))
            following = range(
                stop, min(len(lines), stop + (_MOST_LINES_IN_A_CELL if is_list else 1))
            )
            end = next((i for i in following if lines[i][1].count('"') % 2), None)
            if end is not None and (is_list or lines[end][1].endswith('"')):
                line, stop = " ".join(text for _, text in lines[at : end + 1]), end + 1
        yield number, line
        at = stop
