"""What every kind of file is turned into: columns, with a header or not, in blocks of rows."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.limits import require_columns
from gestures.recordings.recording import Span
from gestures.recordings.thousands import ThousandsMarks

Row = tuple[int, list[str]]
"""A line's number, and its cells without the empty ones at the end."""

BLOCK_ROWS = 5000  # the first block is what the columns are judged by
OPENING_ROWS = 200
_STATED_RATE = re.compile(
    r"(?:rate|frequency|\bfs)\W{0,4}(?:hz\W{1,4})?"
    r"(\d{1,2}[, ]\d00|\d{2,5}(?:\.\d+)?|\d(?:\.\d+)?(?= ?khz)) ?(k?hz|$)",
    re.IGNORECASE,
)
_REMARK = re.compile(r"%|#(?![A-Z/0]+[!?]$|N/A$|#+$)")  # not a spreadsheet's error, as #DIV/0!


class Block(Protocol):
    @property
    def lines(self) -> Sequence[int]: ...

    def numbers(self, columns: Sequence[int]) -> Floats:
        """`(rows, columns)`, with NaN where a row or a cell is unsound."""

    def texts(self, column: int) -> list[str]: ...


@dataclass
class Table:
    """`rate` and `spans` are what the file states apart from its columns."""

    header: list[str] | None
    width: int
    first: Block
    later: Iterator[Block] = field(default_factory=lambda: iter(()))
    rate: float | None = None
    spans: tuple[Span, ...] = ()
    warnings: list[str] = field(default_factory=list)
    row_word: str = "line"

    def blocks(self) -> Iterator[Block]:
        """Once only."""
        return chain([self.first], self.later)


def number(cell: str) -> float:
    """The value of a cell, with a point or a comma as decimal mark; NaN if it is no number."""
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return math.nan


@dataclass(frozen=True)
class CellBlock:
    lines: Sequence[int]
    rows: Sequence[list[str]]
    width: int
    may_end_early: bool
    """With a header a row may end on an empty label. Without one, length is the only check."""
    thousands: ThousandsMarks

    def numbers(self, columns: Sequence[int]) -> Floats:
        shortest = max(columns) + 1 if self.may_end_early else self.width
        missing = ["nan"] * len(columns)
        cells = [
            [row[i] for i in columns] if shortest <= len(row) <= self.width else missing
            for row in self.rows
        ]
        cells = self.thousands.removed(cells, columns)
        try:
            return np.array(cells, dtype=float)
        except ValueError:
            return np.array([[number(cell) for cell in row] for row in cells])

    def texts(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows]


@dataclass(frozen=True)
class ArrayBlock:
    lines: range
    columns: Sequence[NDArray[Any]]

    def numbers(self, columns: Sequence[int]) -> Floats:
        parts = [
            part if part.dtype.kind in "biuf" else [number(str(cell)) for cell in part]
            for part in (self.columns[i] for i in columns)
        ]
        with np.errstate(all="ignore"):
            return np.array(parts, dtype=float).T

    def texts(self, column: int) -> list[str]:
        values = self.columns[column].tolist()
        if self.columns[column].dtype.kind == "f":
            return ["" if math.isnan(value) else f"{value:.15g}" for value in values]
        return [v.decode(errors="replace") if isinstance(v, bytes) else str(v) for v in values]


def table_of_arrays(header: list[str] | None, columns: Sequence[NDArray[Any]], name: str) -> Table:
    """`columns` are equally long."""
    require_columns(len(columns), name)
    if not (columns and len(columns[0])):
        raise RecordingError(f"{name} holds no samples. Check that it is the right file.")
    rows = range(1, len(columns[0]) + 1)
    blocks = (
        ArrayBlock(rows[i : i + BLOCK_ROWS], [column[i : i + BLOCK_ROWS] for column in columns])
        for i in range(0, len(rows), BLOCK_ROWS)
    )
    return Table(header, len(columns), next(blocks), blocks, row_word="sample")


def table_of_rows(rows: Iterator[Row], name: str, row_word: str = "line") -> Table:
    """Blank rows and remarks are passed over. What stands above the header is a title."""
    rows = (row for row in rows if row[1])
    opening = list(islice(rows, 2 * OPENING_ROWS))
    cells = [row for _, row in opening]
    start = next((i for i in range(len(cells)) if _starts_data(cells[i : i + 3])), None)
    if start is None:
        raise RecordingError(
            f"{name} holds no rows of numbers. "
            "A recording is CSV with the header emg1,...,emgN,label and one row a sample."
        )
    width = Counter(map(len, cells[start:])).most_common(1)[0][0]
    start += _is_numbered_header(cells[start])
    # Above the header may stand a title, and below it a row of units, which repeat.
    able = [row for row in reversed(cells[:start]) if len(row) >= width and not _is_title(row)]
    header = max(able, key=lambda row: min(width, len(set(row))), default=None)
    width = len(header) if header else width
    require_columns(width, name)
    data = (
        row
        for row in chain(opening[start:], rows)
        if row[1] != header and not _is_remark(row[1], width)  # files joined end to end repeat it
    )
    warnings: list[str] = []
    blocks = _blocks(data, width, ThousandsMarks(name, warnings), may_end_early=header is not None)
    first = next(blocks, None)
    if first is None:
        raise RecordingError(f"{name} has a header and no samples. Record it again.")
    titles = (_STATED_RATE.search(" ".join(row)) for row in cells[:start] if row != header)
    stated = ((re.sub("[, ]", "", m[1]), m[2]) for m in titles if m)
    rate = next((float(value) * 1000 ** (len(unit) == 3) for value, unit in stated), None)
    return Table(header, width, first, blocks, rate, warnings=warnings, row_word=row_word)


def _blocks(
    rows: Iterator[Row], width: int, thousands: ThousandsMarks, *, may_end_early: bool
) -> Iterator[Block]:
    while block := list(islice(rows, BLOCK_ROWS)):
        lines, cells = zip(*block, strict=True)
        yield CellBlock(lines, cells, width, may_end_early, thousands)


def _is_remark(row: list[str], width: int) -> bool:
    """A whole row of numbers is a sample, even after a label such as `#3`."""
    if not _REMARK.match(row[0]):
        return False
    return not (len(row) == width > 2 and all(math.isfinite(number(cell)) for cell in row[1:]))


def _is_title(row: list[str]) -> bool:
    """numpy writes its header as a remark, so a remark of several cells may be one."""
    return len(row) == 1 and bool(_REMARK.match(row[0]) or _STATED_RATE.search(row[0]))


def _starts_data(rows: list[list[str]]) -> bool:
    """Whether the first row is as numeric as the rows after it."""
    counts = [sum(math.isfinite(number(cell)) for cell in row) for row in rows]
    label_repeats = len(rows) > 2 and len({row[0] for row in rows}) == 1
    is_text = _is_remark(rows[0], len(rows[-1]) if label_repeats else 0) or any(
        cell.casefold() in ("index", "time", "timestamp") for cell in rows[0][:2]
    )
    is_setting = len(rows[0]) == 2 and math.isnan(number(rows[0][0])) and len(rows[-1]) > 2
    return counts[0] > 0 and 2 * counts[0] >= max(counts) and not (is_text or is_setting)


def _is_numbered_header(row: list[str]) -> bool:
    """pandas names unnamed columns 0, 1, 2 and so on, and people count from 1."""
    cells = [cell for cell in row if math.isfinite(number(cell))]
    counted = [str(i) for i in range(len(cells) + 1)]
    return len(cells) >= 6 and cells in (counted[:-1], counted[1:])
