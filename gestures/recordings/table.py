"""What every kind of file is turned into: columns, with a header or not, in blocks of rows."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gestures.arrays import Floats, Ints
from gestures.errors import NoRecordingError
from gestures.recordings.limits import require_columns
from gestures.recordings.recording import Span

Row = tuple[int, list[str]]
"""A line's number, and its cells without the empty ones at the end."""

BLOCK_ROWS = 5000  # the first block is what the columns are judged by
FILLERS = " \t\r\n\x00\x1a\xa0\ufeff"  # a crash can leave zeros, and DOS an end mark
_AS_IN_PYTHON = str.maketrans(",\u2212", ".-", "\xa0\u202f")  # those spaces part the thousands
_PLAIN = re.compile(r"[-\u2212]?[1-9]\d{0,2}")
_GROUPED = re.compile(r"[-\u2212]?[1-9]\d{0,2}([.,]\d{3})+")
_MARKED = re.compile(r"[-\u2212]?\d*[.,]\d")
_FEWEST_PLAIN = 20


def number(cell: str) -> float:
    """The value of a cell, with a point or a comma as decimal mark; NaN if it is no number."""
    try:
        return float(cell.translate(_AS_IN_PYTHON))
    except ValueError:
        return math.nan


def is_number(cell: str) -> bool:
    return math.isfinite(number(cell))


@dataclass
class Thousands:
    """`1,200` beside `-600` is no decimal: decimals would show other lengths, or a leading 0.

    The first rows that have any mark settle it for their columns, for the rest of the file.
    """

    name: str
    warnings: list[str]
    are_whole: bool
    is_grouped: dict[tuple[int, ...], bool] = field(default_factory=dict)

    def removed(self, cells: list[str], columns: tuple[int, ...]) -> list[str]:
        if columns not in self.is_grouped and ("." in (text := "".join(cells)) or "," in text):
            self._settle(cells, columns)
        if not self.is_grouped.get(columns):
            return cells
        return [re.sub("[.,]", "", cell) if _GROUPED.fullmatch(cell) else cell for cell in cells]

    def _settle(self, cells: list[str], columns: tuple[int, ...]) -> None:
        if (example := next(filter(_MARKED.match, cells), None)) is None:
            return
        is_grouped = all(map(_GROUPED.fullmatch, filter(_MARKED.match, cells))) and (
            self.are_whole or len([*filter(_PLAIN.fullmatch, cells)]) >= _FEWEST_PLAIN
        )
        if is_grouped and not any(self.is_grouped.values()):
            self.warnings.append(
                f"{self.name}: numbers such as {example} are read as thousands. "
                "If they are decimals, save the file with four decimal places."
            )
        self.is_grouped[columns] = is_grouped


@dataclass(frozen=True)
class Block:
    """Some rows of a table. Each of its `columns` holds numbers or text."""

    lines: Sequence[int] | Ints
    columns: Sequence[NDArray[Any]]
    thousands: Thousands | None = None

    def numbers(self, columns: Sequence[int], dtype: type = float) -> Floats:
        """`(rows, columns)`, with NaN where a cell is no number."""
        parts = [self.columns[i] for i in columns]
        if any(part.dtype.kind not in "biuf" for part in parts):
            cells = np.concatenate(parts, dtype=object).tolist()
            cells = self.thousands.removed(cells, tuple(columns)) if self.thousands else cells
            parts = list(_numbers(cells).reshape(len(parts), -1))
        with np.errstate(all="ignore"):
            return np.stack(parts, axis=1, dtype=dtype, casting="unsafe")

    def texts(self, column: int) -> list[str]:
        return texts_of(self.columns[column])

    def runs(self, column: int) -> tuple[Ints, list[str]]:
        return runs_of(self.columns[column])


def _numbers(cells: list[Any]) -> Floats:
    try:
        return np.array(cells, float)
    except ValueError:
        return np.fromiter(map(cache(number), map(str, cells)), float)


def runs_of(column: NDArray[Any]) -> tuple[Ints, list[str]]:
    """The rows where the text may change, from row 0, and the text from each on."""
    starts = np.flatnonzero(np.append(True, column[1:] != column[:-1]))
    return starts, texts_of(column[starts])


def texts_of(column: NDArray[Any]) -> list[str]:
    if column.dtype.kind == "f":
        return ["" if math.isnan(value) else f"{value:.15g}" for value in column.tolist()]
    if column.dtype.kind == "S":
        column = np.strings.decode(column, "utf-8", "replace")
    return [str(value).strip(FILLERS) for value in column.tolist()]


class Wanted(NamedTuple):
    """The groups of columns whose `numbers` will be asked for, and the columns of `texts`."""

    numbers: list[tuple[int, ...]]
    texts: list[int]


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
    is_envelope: bool | None = None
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
    is_unicode: bool = True

    @property
    def width(self) -> int:
        return len(self.first.columns)

    def title(self, column: int) -> str:
        return (self.header and self.header[column][:40]) or f"column {column + 1}"

    def warn_of_other_rate(self, channels: str) -> None:
        self.warnings.append(
            f"{self.name}: {channels} ran at another rate than the other channels, and cannot be "
            "read with them. --channels chooses."
        )

    def blocks(self, wanted: Wanted) -> Iterator[Block]:
        """Once only."""
        return chain([self.first], self.later(wanted))


def table_of_arrays(header: list[str] | None, columns: Sequence[NDArray[Any]], name: str) -> Table:
    """`columns` are equally long."""
    require_columns(len(columns), name)
    if not (columns and len(columns[0])):
        raise NoRecordingError(f"{name} holds no samples. Check that it is the right file.")
    rows = range(1, len(columns[0]) + 1)
    parts = (slice(i, i + BLOCK_ROWS) for i in range(0, len(rows), BLOCK_ROWS))
    blocks = (Block(rows[part], [column[part] for column in columns]) for part in parts)
    stated = Stated(is_exact=True)
    return Table(name, header, next(blocks), lambda _: blocks, stated, row_word="sample")
