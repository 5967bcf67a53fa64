"""What every kind of file is turned into: columns, with a header or not, in blocks of rows."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from gestures.arrays import Floats, Ints
from gestures.errors import NoRecordingError
from gestures.recordings.limits import require_columns
from gestures.recordings.recording import Span

_PLAIN = re.compile(r"[-\u2212]?[1-9]\d{0,2}")
_GROUPED = re.compile(r"[-\u2212]?[1-9]\d{0,2}([.,]\d{3})+")
_MARKED_NUMBER = re.compile(r"[-\u2212]?\d*[.,]\d")
_UNMARKED = str.maketrans("", "", ".,")
_FEWEST_PLAIN = 20


class ThousandsMarks:
    """`1,200` beside `-600` is no decimal: decimals would show other lengths, or a leading 0.

    The first rows that have any mark settle it for their columns, for the rest of the file.
    """

    def __init__(self, name: str, warnings: list[str], *, are_whole: bool = False) -> None:
        self._are_whole = are_whole
        self._name, self._warnings = name, warnings
        self._is_grouped: dict[tuple[int, ...], bool] = {}

    def is_grouped(self, columns: Sequence[int]) -> bool | None:
        """None until these columns have shown a mark."""
        return self._is_grouped.get(tuple(columns))

    def removed(self, cells: list[str], columns: Sequence[int]) -> list[str]:
        """`cells` are those of `columns`, in any order."""
        key = tuple(columns)
        if key not in self._is_grouped:
            joined = "".join(cells)
            if "." not in joined and "," not in joined:
                return cells
            example = next(filter(_MARKED_NUMBER.match, cells), None)
            if example is None:
                return cells
            grouped = all(map(_GROUPED.fullmatch, filter(_MARKED_NUMBER.match, cells))) and (
                self._are_whole
                or sum(bool(_PLAIN.fullmatch(cell)) for cell in cells) >= _FEWEST_PLAIN
            )
            if grouped and not any(self._is_grouped.values()):
                self._warnings.append(
                    f"{self._name}: numbers such as {example} are read as thousands. "
                    "If they are decimals, save the file with four decimal places."
                )
            self._is_grouped[key] = grouped
        if not self._is_grouped[key]:
            return cells
        return [cell.translate(_UNMARKED) if _GROUPED.fullmatch(cell) else cell for cell in cells]


Row = tuple[int, list[str]]
"""A line's number, and its cells without the empty ones at the end."""

BLOCK_ROWS = 5000  # the first block is what the columns are judged by


class Block(Protocol):
    @property
    def lines(self) -> Sequence[int]: ...

    def numbers(self, columns: Sequence[int]) -> Floats:
        """`(rows, columns)`, with NaN where a row or a cell is unsound."""

    def texts(self, column: int) -> list[str]: ...

    def runs(self, column: int) -> tuple[Ints, list[str]]:
        """The rows where the text may change, from row 0, and the text from each on."""


class Wanted(NamedTuple):
    """What will be asked of each block, so that it can be made ready ahead of time."""

    numbers: Sequence[tuple[int, ...]] = ()
    runs: Sequence[int] = ()


@dataclass
class Stated:
    """What a file says of itself, apart from its cells. `rates` and `units` are by column.

    `usual_rates` are those that its device can be set to. With `is_exact`, the rate is that of
    the rows whatever they hold. A file that is `as_written` needs no repair and no guess. One
    that `has_markers` can have several lists of them, and --labels-from chooses.
    """

    rate: float | None = None
    rates: dict[int, float] = field(default_factory=dict)
    usual_rates: tuple[float, ...] = ()
    is_exact: bool = False
    channels: list[int] | None = None
    units: dict[int, str] = field(default_factory=dict)
    envelope: bool | None = None
    device: str | None = None
    as_written: bool = False
    spans: tuple[Span, ...] = ()
    spans_origin: str = ""
    has_markers: bool = False
    doubts: list[str] = field(default_factory=list)


@dataclass
class Table:
    """`label` is for the whole table, where a file has one for each gesture.

    If it `is_unpacked`, its cells held lists, and each row is now one sample.
    """

    name: str
    header: list[str] | None
    width: int
    first: Block
    later: Callable[[Wanted], Iterator[Block]]
    stated: Stated = field(default_factory=Stated)
    warnings: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    row_word: str = "line"
    label: str | None = None
    label_origin: str = ""
    rows_above: int = 0
    is_unpacked: bool = False

    def blocks(self, wanted: Wanted) -> Iterator[Block]:
        """Once only."""
        return chain([self.first], self.later(wanted))


def number(cell: str) -> float:
    """The value of a cell, with a point or a comma as decimal mark; NaN if it is no number."""
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return math.nan


def is_number(cell: str) -> bool:
    return math.isfinite(number(cell))


def runs_of(texts: Sequence[str]) -> tuple[Ints, list[str]]:
    starts = [i for i in range(len(texts)) if i == 0 or texts[i] != texts[i - 1]]
    return np.array(starts, int), [texts[i] for i in starts]


@dataclass(frozen=True)
class CellBlock:
    lines: Sequence[int]
    rows: Sequence[list[str]]
    width: int
    may_end_early: bool
    """With a header a row may end on an empty label. Without one, length is the only check."""
    thousands: ThousandsMarks

    def numbers(self, columns: Sequence[int]) -> Floats:
        shortest, width = max(columns) + 1 if self.may_end_early else self.width, self.width
        rows, missing = self.rows, ["nan"] * width
        if min(self._lengths) < shortest or max(self._lengths) > width:
            rows = [row if shortest <= len(row) <= width else missing for row in rows]
        cells = list(chain.from_iterable(map(itemgetter(i), rows) for i in columns))
        cells = self.thousands.removed(cells, columns)
        try:
            values = np.fromiter(map(float, cells), float)
        except ValueError:
            values = np.fromiter(map(cache(number), cells), float)
        return values.reshape(len(columns), len(rows)).T

    @cached_property
    def _lengths(self) -> set[int]:
        return set(map(len, self.rows))

    def texts(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows]

    def runs(self, column: int) -> tuple[Ints, list[str]]:
        return runs_of(self.texts(column))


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
        return texts_of(self.columns[column])

    def runs(self, column: int) -> tuple[Ints, list[str]]:
        values = self.columns[column]
        starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
        return starts, texts_of(values[starts])


def texts_of(column: NDArray[Any]) -> list[str]:
    values = column.tolist()
    if column.dtype.kind == "f":
        return ["" if math.isnan(value) else f"{value:.15g}" for value in values]
    return [v.decode(errors="replace") if isinstance(v, bytes) else str(v) for v in values]


def table_of_arrays(header: list[str] | None, columns: Sequence[NDArray[Any]], name: str) -> Table:
    """`columns` are equally long."""
    require_columns(len(columns), name)
    if not (columns and len(columns[0])):
        raise NoRecordingError(f"{name} holds no samples. Check that it is the right file.")
    rows = range(1, len(columns[0]) + 1)
    blocks = (
        ArrayBlock(rows[i : i + BLOCK_ROWS], [column[i : i + BLOCK_ROWS] for column in columns])
        for i in range(0, len(rows), BLOCK_ROWS)
    )
    stated = Stated(is_exact=True)
    first = next(blocks)
    return Table(name, header, len(columns), first, lambda _: blocks, stated, row_word="sample")
