"""Delimited text, however it was saved.

Its opening is split line by line, and pandas parses the rest in stretches. A stretch that is not
wholly sound is split line by line too, to find the damage.
"""

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gestures.arrays import Ints
from gestures.errors import RecordingError
from gestures.io.text import encoding_of
from gestures.recordings.formats.cells import RowShape, table_of_rows
from gestures.recordings.formats.dialect import Dialect, require_table
from gestures.recordings.formats.heading import OPENING_ROWS
from gestures.recordings.limits import MAX_LINE_LENGTH
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import FILLERS, Block, Row, Table, Wanted, number, runs_of

Line = tuple[int, str]

_JUDGED_BYTES = 2**22
_SMALL_STRETCH, _STRETCH = 2**14, 2**22  # bytes
_THREADS = 2
_MOST_LINES_IN_A_CELL = 100


class _Stretch(NamedTuple):
    """Whole lines, with their numbers."""

    lines: range
    data: bytes


_Parsing = tuple[_Stretch, Future[list[NDArray[Any]]]]


@contextmanager
def open_delimited(file: Path, name: str, options: ReadOptions) -> Iterator[Table]:
    with open_text(file, name) as text:
        table = table_of_rows(text.rows(), name, options, quickly=text.blocks)
        table.is_unicode = text.encoding.startswith("utf")
        yield table


@contextmanager
def open_text(file: Path, name: str) -> Iterator["DelimitedText"]:
    with file.open("rb") as opened:
        opening = opened.read(_JUDGED_BYTES)
        # It must not end inside a letter, of which UTF-32 has the widest.
        end = next((n for n in range(len(opening), 0, -4) if opening[n - 1] < 0x80), 0)
        encoding = encoding_of(opening[:end])
        require_table(opening[: 2**15].decode(encoding, "replace").lstrip("\ufeff"), name)
        opened.seek(0)
        if encoding == "utf_8" and b"\n" in opening:
            yield DelimitedText(opened, name, encoding)
            return
        with io.TextIOWrapper(opened, encoding, "replace") as text, TemporaryFile() as copy:
            copy.writelines(piece.encode() for piece in iter(lambda: text.read(_STRETCH), ""))
            copy.seek(0)
            yield DelimitedText(copy, name, encoding)


class DelimitedText:
    """Gives `rows` one by one, and then all that is left as `blocks`.

    `text` is UTF-8 by now, and `encoding` is the one that it was saved in.
    """

    def __init__(self, text: IO[bytes], name: str, encoding: str) -> None:
        self._text, self._name, self.encoding = text, name, encoding
        self._next_line = 1
        self._waiting: deque[Line] = deque()
        while len(self._waiting) < OPENING_ROWS and (stretch := self._read(_SMALL_STRETCH)):
            self._waiting += self._lines(stretch)
        self.dialect = Dialect([line for _, line in islice(self._waiting, OPENING_ROWS)])

    def rows(self) -> Iterator[Row]:
        if self.dialect.header:
            yield 0, self.dialect.header
        while True:
            while self._waiting:
                yield self._row(self._waiting.popleft())
            if (stretch := self._read(_SMALL_STRETCH)) is None:
                return
            self._waiting += self._lines(stretch)

    def blocks(self, shape: RowShape, wanted: Wanted) -> Iterator[Block]:
        yield from shape.blocks(map(self._row, self._waiting))
        for stretch, parsing in self._parsed_ahead(shape, wanted):
            if shape.has_ended:
                return
            columns = parsing.result()
            lines: range | Ints = stretch.lines
            if columns and len(columns[0]) < len(lines):
                is_filled = [bool(line.strip()) for line in stretch.data.split(b"\n")]
                lines = lines[0] + np.flatnonzero(is_filled)
            if columns and len(columns[0]) == len(lines) and _are_sound(columns, shape, wanted):
                yield Block(lines, columns)
            else:
                yield from shape.blocks(map(self._row, self._lines(stretch)))

    def _parsed_ahead(self, shape: RowShape, wanted: Wanted) -> Iterator[_Parsing]:
        """pandas would use threads by itself on a whole file, but hold several copies of it."""
        ahead: deque[_Parsing] = deque()
        with ThreadPoolExecutor(_THREADS) as pool:
            while not shape.has_ended and (stretch := self._read(_STRETCH)):
                parsing = pool.submit(_parsed, stretch.data, self.dialect, shape, wanted)
                ahead.append((stretch, parsing))
                if len(ahead) > _THREADS:
                    yield ahead.popleft()
            yield from ahead

    def _read(self, size: int) -> _Stretch | None:
        if not (data := self._text.read(size)):
            return None
        data += self._text.readline(MAX_LINE_LENGTH)
        for _ in range(_MOST_LINES_IN_A_CELL):
            if b'"' not in data or data.count(b'"') % 2 == 0:
                break
            data += self._text.readline(MAX_LINE_LENGTH)
        first = self._next_line
        self._next_line += int(np.count_nonzero(np.frombuffer(data, np.uint8)[:-1] == 10)) + 1
        return _Stretch(range(first, self._next_line), data)

    def _lines(self, stretch: _Stretch) -> list[Line]:
        text = stretch.data.decode(errors="replace").replace("\ufeff", "")
        texts = re.split(r"\r{0,2}\n|\r", text) if "\r" in text else text.split("\n")
        numbered = enumerate(texts, stretch.lines[0])
        lines = [(at, kept) for at, line in numbered if (kept := line.rstrip(FILLERS))]
        if long := [at for at, line in lines if len(line) >= MAX_LINE_LENGTH - 1]:
            raise RecordingError(
                f"{self._name}, line {long[0]}, is longer than the limit of {MAX_LINE_LENGTH} "
                "characters. Save it with one row a sample."
            )
        return list(_unbroken(lines)) if b'"' in stretch.data else lines

    def _row(self, line: Line) -> Row:
        try:
            return line[0], self.dialect.cells(line[1])
        except csv.Error as error:
            raise RecordingError(f"{self._name}, line {line[0]}: {error}. Mend it.") from error


def _parsed(data: bytes, dialect: Dialect, shape: RowShape, wanted: Wanted) -> list[NDArray[Any]]:
    """No columns, unless every line of `data` has numbers where they are wanted."""
    delimiter = dialect.delimiter
    if not dialect.is_plain or b"\x00" in data:  # which a crash leaves
        return []
    import pandas  # slow to load, and short files never come here

    types = {i: np.float32 if len(group) > 1 else float for group in wanted.numbers for i in group}
    try:
        with np.errstate(over="ignore"):
            frame = pandas.read_csv(
                io.BytesIO(data),
                sep=r"\s+" if delimiter == " " else delimiter,
                decimal="," if delimiter != "," and b"," in data else ".",
                header=None,
                usecols=range(shape.width) if shape.is_open_ended else None,
                dtype=types | dict.fromkeys(wanted.texts, object),
                skipinitialspace=b'"' in data,  # it is slow
                na_filter=False,
                low_memory=False,
            )
    except (ValueError, OverflowError):
        return []
    return [column.to_numpy() for _, column in frame.items()]


def _are_sound(columns: list[NDArray[Any]], shape: RowShape, wanted: Wanted) -> bool:
    """pandas fills a short row up with empty cells, takes a header of numbers for a sample, and a
    mark between thousands for a decimal one."""
    if len(columns) < shape.width or any((spare != "").any() for spare in columns[shape.width :]):
        return False
    for group in wanted.numbers:
        is_grouped = shape.thousands.is_grouped.get(group)
        has_marks = (not np.array_equal(columns[i], np.rint(columns[i])) for i in group)
        if is_grouped or (is_grouped is None and any(has_marks)):
            return False
    last = columns[shape.width - 1]
    if not shape.may_end_early and last.dtype == object and "" in runs_of(last)[1]:
        return False
    titles = {i: number(title) for i, title in enumerate(shape.header or [])}
    if any(np.isnan(titles.get(i, np.nan)) for i in wanted.numbers[0]):
        return True
    return not np.all([columns[i] == titles[i] for i in wanted.numbers[0]], axis=0).any()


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
