"""The quick way through delimited text: a stretch in which every line is a whole row.

Whatever might be read in another way line by line is declined, so that both ways agree.
"""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gestures.arrays import Floats, Ints
from gestures.recordings.formats.cells import RowShape
from gestures.recordings.formats.short_numbers import PADDING, short_numbers
from gestures.recordings.limits import MAX_LINE_LENGTH
from gestures.recordings.table import Wanted, is_number

FILLERS = " \t\r\n\x00\x1a\xa0\ufeff"  # a crash can leave zeros, and DOS an end mark
_LONGEST_CELL = 128
_CELLS_AT_ONCE = 2**16
_WORTH_PANDAS = 2**23  # bytes of file, from which it saves more time than it takes to load
_NEWLINE, _QUOTE = b'\n"'


class CleanBlock:
    """`ends` is `(rows, cells)`: where each cell stops in `data`, which is padded.
    `marked` are the groups of
    columns that may hold a mark, of decimals or of thousands."""

    def __init__(self, data: bytes, ends: Ints, lines: range, delimiter: str) -> None:
        self.lines, self.marked = lines, list[tuple[int, ...]]()
        self._data, self._delimiter, self._ends = data, delimiter, ends
        self._bytes = np.frombuffer(data, np.uint8)
        self._lengths = np.empty(ends.shape, np.int32)
        np.subtract(
            ends.ravel()[1:], ends.ravel()[:-1], out=self._lengths.ravel()[1:], casting="unsafe"
        )
        self._lengths[0, 0] = ends[0, 0] - PADDING + 1
        self._lengths -= 1
        self._numbers: dict[tuple[int, ...], Floats] = {}
        self._runs: dict[int, tuple[Ints, list[str]]] = {}

    def prepare(self, wanted: Wanted, file_size: int) -> None:
        """Raises ValueError unless all that is wanted is sound."""
        if self._delimiter == " " and not self._lengths.all():
            raise ValueError("several spaces are one delimiter")
        for columns in wanted.numbers:
            values, is_marked = self._short_numbers(columns) or (None, True)
            self._numbers[columns] = self._others(columns, file_size) if values is None else values
            self.marked += [columns] * is_marked
        for column in wanted.runs:
            cells = self._cells(column)
            starts = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
            self._runs[column] = starts, self._decoded(cells[starts])

    def numbers(self, columns: Sequence[int]) -> Floats:
        return self._numbers[tuple(columns)]

    def runs(self, column: int) -> tuple[Ints, list[str]]:
        return self._runs[column]

    def texts(self, column: int) -> list[str]:
        starts, texts = self._runs[column]
        counts = np.diff(starts, append=len(self.lines))
        return texts if len(texts) == len(self.lines) else np.repeat(texts, counts).tolist()

    def _decoded(self, cells: NDArray[Any]) -> list[str]:
        texts = b"\n".join(cells.tolist()).decode(errors="surrogateescape").split("\n")
        if self._delimiter == " " and any(len(text.split()) != 1 for text in texts):
            raise ValueError("any white space parts cells")
        return [text.strip(FILLERS) for text in texts]

    def _cells(self, column: int) -> NDArray[Any]:
        lengths = self._lengths[:, column]
        width = max(1, int(lengths.max()))
        if width > _LONGEST_CELL:
            raise ValueError("a long cell")
        cells = sliding_window_view(self._bytes, width)[self._ends[:, column] - lengths]
        cells *= np.arange(width, dtype=np.uint8) < lengths.astype(np.uint8)[:, None]
        return cells.view(f"S{width}")[:, 0]

    def _short_numbers(self, columns: tuple[int, ...]) -> tuple[Floats, bool] | None:
        """In pieces that fit the processor's cache."""
        is_range = columns == tuple(range(columns[0], columns[-1] + 1))
        chosen = slice(columns[0], columns[-1] + 1) if is_range else list(columns)
        step, pieces = max(1, _CELLS_AT_ONCE // len(columns)), []
        for start in range(0, len(self.lines), step):
            ends, lengths = (
                each[start : start + step, chosen] for each in (self._ends, self._lengths)
            )
            found = short_numbers(self._data, *map(np.ascontiguousarray, (ends, lengths)))
            if found is None:
                return None
            pieces.append(found)
        return np.concatenate([values for values, _ in pieces]), any(mark for _, mark in pieces)

    def _others(self, columns: tuple[int, ...], file_size: int) -> Floats:
        has_commas = self._delimiter != "," and b"," in self._data
        pandas = _pandas() if file_size > _WORTH_PANDAS and len(columns) > 1 else None
        if pandas is None:
            cells = [self._cells(column) for column in columns]
            cells = (
                [np.strings.replace(each, b",", b".") for each in cells] if has_commas else cells
            )
            with np.errstate(all="ignore"):
                return np.column_stack([each.astype(float) for each in cells])
        text = self._data[PADDING:-_LONGEST_CELL]
        frame = pandas.read_csv(
            io.BytesIO(text.replace(b",", b".") if has_commas else text),
            sep=self._delimiter,
            header=None,
            usecols=columns,
            na_filter=False,
            quoting=csv.QUOTE_NONE,
            encoding="latin-1",
            low_memory=False,
        )
        if len(frame) != len(self.lines) or any(kind.kind not in "if" for kind in frame.dtypes):
            raise ValueError("not all numbers")
        return frame[list(columns)].to_numpy(float)


def clean_block(
    line: int, text: str, delimiter: str, shape: RowShape, wanted: Wanted, file_size: int
) -> CleanBlock | None:
    """`text` begins with line number `line`."""
    if not text.endswith("\n") or any(mark in text for mark in "#%\x00"):
        return None
    if _may_repeat_header(text, delimiter, shape, wanted):
        return None
    step = 1
    if "\n\n" in text[:10_000]:  # Python's csv writer leaves every other line empty on Windows
        line, text, step = line + text.startswith("\n"), text.removeprefix("\n"), 2
        text += "" if text.endswith("\n\n") else "\n"
        if 2 * text.count("\n\n") != text.count("\n"):
            return None
        text = text.replace("\n\n", "\n")
    data = text.encode(errors="surrogateescape")
    data = b"".join([b"\x00" * PADDING, data, b"\x00" * _LONGEST_CELL])
    if b'"' in data:
        if not _are_quotes_needless(data, delimiter):
            return None
        data = data.replace(b'"', b"")
    ends = _cell_ends(data, delimiter, shape)
    if ends is None:
        return None
    block = CleanBlock(data, ends, range(line, line + step * len(ends), step), delimiter)
    with suppress(ValueError):
        block.prepare(wanted, file_size)
        if shape.may_end_early or not _has_empty_last_cell(block, shape, wanted):
            return block
    return None


def _may_repeat_header(text: str, delimiter: str, shape: RowShape, wanted: Wanted) -> bool:
    """A header of numbers would pass for a sample."""
    header = shape.header
    if not header or not all(i < len(header) and is_number(header[i]) for i in wanted.numbers[0]):
        return False
    fillers = dict.fromkeys(map(ord, FILLERS.replace("\n", "") + '"'))
    return delimiter.join(header).translate(fillers) in text.translate(fillers)


def _has_empty_last_cell(block: CleanBlock, shape: RowShape, wanted: Wanted) -> bool:
    """With no header, such a row is too short to be trusted."""
    last = shape.width - 1
    if any(last in columns for columns in wanted.numbers):
        return False
    if last not in wanted.runs:
        block.prepare(Wanted(runs=[last]), 0)
    return "" in block.runs(last)[1]


def _separators(data: bytes, delimiter: str) -> tuple[Ints, int]:
    """Where they are, and how many of them end a line."""
    values = np.frombuffer(data, np.uint8)
    found = values == _NEWLINE
    lines = int(np.count_nonzero(found))
    found |= values == ord(delimiter)
    return np.flatnonzero(found), lines


def _cell_ends(data: bytes, delimiter: str, shape: RowShape) -> Ints | None:
    """None unless all lines have the same number of cells, with nothing in any spare ones."""
    separators, lines = _separators(data, delimiter)
    cells, spare = divmod(len(separators), lines)
    if spare or cells < shape.width:
        return None
    ends = separators.reshape(lines, cells)
    if (np.frombuffer(data, np.uint8)[ends[:, -1]] != _NEWLINE).any():
        return None
    is_empty = (
        shape.is_open_ended or (ends[:, -1] - ends[:, shape.width - 1] == cells - shape.width).all()
    )
    is_short = np.diff(ends[:, -1], prepend=0).max() < MAX_LINE_LENGTH // 2
    return ends if is_empty and is_short else None


def _are_quotes_needless(data: bytes, delimiter: str) -> bool:
    """Whether each pair is around one whole cell."""
    quotes = np.flatnonzero(np.frombuffer(data, np.uint8) == _QUOTE)
    if len(quotes) % 2:
        return False
    edges = np.append(PADDING - 1, _separators(data, delimiter)[0])
    cell = np.searchsorted(edges, quotes[::2])
    return bool(((edges[cell - 1] + 1 == quotes[::2]) & (edges[cell] - 1 == quotes[1::2])).all())


@cache
def _pandas() -> ModuleType | None:
    """Before 3.1 it rounded some decimals otherwise than Python does."""
    try:
        pandas = import_module("pandas")
    except ImportError:
        return None
    return pandas if tuple(map(int, pandas.__version__.split(".")[:2])) >= (3, 1) else None
