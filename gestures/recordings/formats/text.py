"""Delimited text, however it was saved. It is read as a stream."""

import csv
import os
import re
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.io.text import encoding_of
from gestures.recordings.formats.cells import RowShape, table_of_rows
from gestures.recordings.formats.clean_text import FILLERS, CleanBlock, clean_block
from gestures.recordings.formats.heading import OPENING_ROWS
from gestures.recordings.formats.lists import LIST_MARK, without_lists
from gestures.recordings.limits import MAX_LINE_LENGTH
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Block, Row, Table, Wanted, is_number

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


_DELIMITERS = ("\t", ";", "|", ",", " ")  # in order of trust: a comma may be a decimal mark
_JUDGED_LINES = 200
# What loggers print around their values, and what is kept of it.
_PRINTED: dict[re.Pattern[str], str | Callable[[re.Match[str]], str]] = {
    re.compile(r"b'([^']*?)(?:\\r)?(?:\\n)?'"): r"\1",  # a serial port's bytes
    re.compile(r"^\(([^(\[]+,\s*[(\[].*)\)$"): r"\1",  # a tuple of a time and a list
    # The Myo SDK's example has brackets around each value.
    re.compile(r"(?:\[ *-?\d+ *\]){2,}+"): lambda found: found[0].replace("][", ","),
}
_PAIR = re.compile(r">?([^\W\d][\w ]{0,30}?) ?[:=] ?([^\s,;|]+)(?: ([mu]?[sV])\b)?[\s,;|]*")
_STAMP = re.compile(r"([\d:.]{8,}) -> ")  # of the Arduino's serial monitor


class Dialect:
    """Where each value comes with its name, as in `EMG:512`, `header` has those names."""

    def __init__(self, opening: list[str]) -> None:
        sample = [line for line in opening if any(map(str.isdigit, line))][-_JUDGED_LINES:]
        self._printed = [
            form for form in _PRINTED if _is_usual([bool(form.search(s)) for s in sample])
        ]
        sample = [self._tidied(line) for line in sample]
        named = Counter(tuple(_pairs(line)) for line in sample).most_common(1)
        has_names = named and named[0][0] and named[0][1] > max(2, len(sample) / 2)
        self.header = list(named[0][0]) if has_names else None
        masked = [without_lists(line)[0] for line in sample]
        self._has_lists = _is_usual([LIST_MARK in line for line in masked])
        if self._has_lists:
            sample = [line.replace(LIST_MARK, "0") for line in masked]
        able = (d for d in _DELIMITERS if _is_usual([_yields_number(s, d) for s in sample]))
        self.delimiter = next(able, ",")
        is_bare = self._has_lists or not sample
        if is_bare and not any(_yields_number(line, self.delimiter) for line in sample):
            words = "".join(without_lists(line)[0] for line in opening)
            self.delimiter = max(_DELIMITERS[:-1], key=words.count)
        elif sample:
            self.delimiter = _outer_delimiter(opening, sample[-1], self.delimiter)

    @property
    def is_plain(self) -> bool:
        """Whether a line is no more than cells and delimiters."""
        return not (self._printed or self._has_lists or self.header)

    def cells(self, line: str) -> list[str]:
        """Without the empty ones at the end. Raises `csv.Error`."""
        line = self._tidied(line)
        if self.header:
            pairs = _pairs(line)
            return [pairs.get(name, "nan") for name in self.header] if pairs else ["# " + line]
        if self._has_lists:
            line, lists = without_lists(line)
            cells = _with_lists(self._split(line), lists)
        else:
            cells = self._split(line)
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _tidied(self, line: str) -> str:
        for form in self._printed:
            line = form.sub(_PRINTED[form], line)
        return line

    def _split(self, line: str) -> list[str]:
        # Line by line, so that one stray quote cannot swallow the rows after it.
        if '"' in line:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(None if self.delimiter == " " else self.delimiter)
            if " " not in line and line.isprintable():
                return cells
        return [cell.strip(FILLERS) for cell in cells]


def _is_usual(findings: list[bool]) -> bool:
    return any(findings) and 2 * sum(findings) >= len(findings)


def _pairs(line: str) -> dict[str, str]:
    """Name -> value, if the line holds nothing else."""
    stamp = _STAMP.match(line)
    pairs, at = {"time": stamp[1]} if stamp else {}, stamp.end() if stamp else 0
    while found := _PAIR.match(line, at):
        pairs[f"{found[1]} ({found[3]})" if found[3] else found[1]], at = found[2], found.end()
    return pairs if at == len(line) else {}


def _outer_delimiter(opening: list[str], line: str, found: str) -> str:
    """`0.5,1;2;3,rest` under `time,emg,label` has a list in one cell."""
    cells = line.split(found)
    header = next((each for each in opening[::-1] if not any(map(str.isdigit, each))), found)
    if found in header or (is_number(cells[0]) and is_number(cells[-1])):
        return found
    outer = (d for d in _DELIMITERS[:-1] if d != found and 0 < header.count(d) == line.count(d))
    return next((d for d in outer if d not in found.join(cells[1:-1])), found)


def _with_lists(cells: list[str], lists: list[str]) -> list[str]:
    """Words before a list, as in `EMG: [1, 2]`, are left out."""
    left = iter(lists)
    cells = [re.sub(rf"^[^\W\d][\w ]*[:=]\s*(?={LIST_MARK}$)", "", cell) for cell in cells]
    return [re.sub(LIST_MARK, lambda _: next(left, ""), cell) for cell in cells]


def _yields_number(line: str, delimiter: str) -> bool:
    cells = line.replace('"', "").split(delimiter)
    return len(cells) > 1 and any(map(is_number, cells[:8]))


_SAVE = "Save the signal as CSV, with one row a sample."
_JSON = f"is JSON, not a table. {_SAVE}"
_KINDS = {
    r"""\{\s*["'}]|\[\s*\{""": _JSON,
    r"<[?!a-z]": f"is XML or a web page, not a table. {_SAVE}",
    r"version \S*git-lfs": "is only a Git LFS pointer to the recording. Run `git lfs pull`.",
    r"brain ?vision": "is only the header of a BrainVision recording. Export it as EDF.",
    r"%PDF": f"is a PDF. {_SAVE}",
    r"#!|(import|from) [\w.]+( import .*| as \w+)?\r?\n|#include": "is a program, not a recording.",
}
_INDENTED_NUMBER = re.compile(r"\s+[-+.\deE]+,?")


def require_table(beginning: str, name: str) -> None:
    text = beginning.lstrip()
    causes = (cause for form, cause in _KINDS.items() if re.match(form, text, re.IGNORECASE))
    is_json = _is_json_list(text) or _is_indented_json(text)
    if cause := next(causes, _JSON if is_json else None):
        raise NoRecordingError(f"{name} {cause}")


def _is_json_list(text: str) -> bool:
    """A row that Python printed closes its list on its own line."""
    first = text.splitlines()[0] if text else ""
    is_open = first.count("[") > first.count("]")
    return first.startswith("[") and (
        is_open or (first == text.strip() and "],[" in first.replace(" ", ""))
    )


def _is_indented_json(text: str) -> bool:
    """Beneath a title or a remark, its one number a line would pass for one channel."""
    lines = [line.rstrip() for line in text.splitlines()]
    if not any(line.endswith("[") for line in lines):
        return False
    return 2 * sum(bool(_INDENTED_NUMBER.fullmatch(line)) for line in lines) > len(lines)
