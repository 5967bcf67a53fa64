"""Gathering one recording's columns from a table, block by block."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.errors import RecordingError
from gestures.recordings.clock import is_written_time, written_seconds
from gestures.recordings.columns import Columns
from gestures.recordings.limits import LARGEST_NUMBER
from gestures.recordings.recording import Span
from gestures.recordings.sample_buffer import SampleBuffer
from gestures.recordings.table import Block, Table, Wanted, texts_of

MAX_DAMAGED_SHARE = 0.05  # beyond this the columns are more likely misread than the lines damaged
_LINES_NAMED = 5
_TOTALS = ("total", "totals", "grand total", "sum", "average", "mean")


@dataclass(frozen=True)
class Rows:
    """`values` is `(rows, columns)`. `spans` count rows, and have the labels as written.

    `clock` has a time for each row, or is empty. `place` tells rows as the file numbers them.
    """

    values: Floats
    spans: list[Span]
    clock: Floats
    place: Callable[[Ints], str]


def gather(table: Table, found: list[Columns], most_bytes: float) -> list[Rows]:
    """Goes through the table once, for all the recordings that stand side by side in it."""
    readers = [_ColumnReader(table, columns, SampleBuffer(most_bytes)) for columns in found]
    wanted = Wanted(
        [columns for reader in readers for columns in reader.wanted.numbers],
        [column for reader in readers for column in reader.wanted.texts],
    )
    for block in table.blocks(wanted):
        for reader in readers:
            reader.take(block)
    may_be_short = len(found) > 1 or table.stated.device == "Delsys"
    return [reader.finish(may_be_short=may_be_short) for reader in readers]


def _ends_in_totals(block: Block) -> bool:
    """A spreadsheet's row of sums would pass for one huge sample."""
    ends = (texts_of(column[-2:]) for column in block.columns if column.dtype.kind == "O")
    return any(cells[-1].casefold() in _TOTALS and cells[0] != cells[-1] for cells in ends)


def _lone_labels(cells: list[str]) -> Ints:
    """The rows with a word, and none in the next. There it is the only trace of its label."""
    pairs = enumerate(pairwise(cells))
    return np.array([i for i, (cell, after) in pairs if cell[:1].isalpha() and not after], int)


class _ColumnReader:
    """A damaged row repeats the one before it, so that the signal keeps its timing."""

    def __init__(self, table: Table, columns: Columns, buffer: SampleBuffer) -> None:
        self._table, self._columns, self._buffer = table, columns, buffer
        self._rows = self._sound_rows = 0
        self._last: Floats | None = None
        self._ends_in_totals = False
        self._runs: list[tuple[int, tuple[str, ...]]] = []
        self._lines: list[Sequence[int] | Ints] = []
        self._firsts: list[int] = []
        self._damaged: list[Ints] = [np.zeros(0, int)]
        self._has_numbers = np.zeros(len(columns.channels), bool)
        self._clock = bytearray()
        clock = [] if columns.clock is None else [columns.clock]
        self._clock_is_written = bool(clock) and is_written_time(table.first.texts(clock[0]))
        texts = [i for i in (columns.label, columns.clip) if i is not None]
        self.wanted = Wanted([tuple(columns.channels)], texts)
        if self._clock_is_written:
            self.wanted.texts.extend(clock)
        elif clock:
            self.wanted.numbers.append(tuple(clock))

    def take(self, block: Block) -> None:
        clock, values = self._columns.clock, block.numbers(self._columns.channels, np.float32)
        if values.min() > -LARGEST_NUMBER and values.max() < LARGEST_NUMBER:
            sound: Ints = np.arange(len(values))
            self._has_numbers[:] = True
        else:
            values, sound = self._mended(values)
        self._buffer.add(values)
        self._last = values[-1].copy()
        self._take_labels(block, sound)
        if clock is not None and self._clock_is_written:
            self._clock += written_seconds(block.texts(clock)).data
        elif clock is not None:
            self._clock += np.ascontiguousarray(block.numbers([clock]), float).data
        self._ends_in_totals = _ends_in_totals(block)
        self._lines.append(block.lines)
        self._firsts.append(self._rows)
        self._sound_rows = self._rows + int(sound[-1]) + 1 if len(sound) else self._sound_rows
        self._rows += len(values)

    def _mended(self, values: Floats) -> tuple[Floats, Ints]:
        """With the rows that were sound."""
        is_sound = np.asarray((np.abs(values) < LARGEST_NUMBER).all(axis=1))
        sound = np.flatnonzero(is_sound)
        self._has_numbers |= np.isfinite(values).any(axis=0)
        self._damaged.append(self._rows + np.flatnonzero(~is_sound))
        if self._last is None:
            self._last = values[sound[0]] if len(sound) else np.zeros_like(values[0])
        stand_in = np.maximum.accumulate(np.where(is_sound, np.arange(len(values)), -1))
        return np.vstack([values, self._last])[stand_in], sound

    def _take_labels(self, block: Block, sound: Ints) -> None:
        runs = [
            (np.zeros(1, int), [""]) if column is None else block.runs(column)
            for column in (self._columns.label, self._columns.clip)
        ]
        if len(sound) < len(block.lines) and self._columns.label is not None:
            sound = np.union1d(sound, _lone_labels(block.texts(self._columns.label)))
        # A change on a damaged row takes effect on the next sound one.
        places = np.unique(np.searchsorted(sound, np.concatenate([starts for starts, _ in runs])))
        rows = sound[places[places < len(sound)]]
        cells = [
            [texts[i] for i in (np.searchsorted(starts, rows, "right") - 1).tolist()]
            for starts, texts in runs
        ]
        for row, key in zip(rows.tolist(), zip(*cells, strict=True), strict=True):
            if not self._runs or key != self._runs[-1][1]:
                self._runs.append((self._rows + row if self._runs else 0, key))

    def finish(self, *, may_be_short: bool) -> Rows:
        """A recording beside others, or beside quicker signals, `may_be_short`."""
        samples, damaged = self._buffer.joined(), np.concatenate(self._damaged)
        name, word, length = self._table.name, self._table.row_word, self._sound_rows
        if (
            self._ends_in_totals or self._ends_in_a_cut_label()
        ) and not self._table.stated.as_written:
            length = min(length, self._rows - 1)
        counted = damaged[damaged < length] if may_be_short else damaged
        if self._has_numbers.any() and not self._has_numbers.all():
            empty = self._table.title(self._columns.channels[self._has_numbers.argmin()])
            raise RecordingError(
                f"{name}: {empty} holds no numbers. Name the other columns with --channels."
            )
        if not length or len(counted) > max(2, MAX_DAMAGED_SHARE * self._rows):
            raise RecordingError(
                f"{name}: {self._place(damaged)} should hold a number for each "
                "channel. Mend that, or name the columns with --channels."
            )
        if length < self._rows and not may_be_short:
            ending = self._place(np.arange(length, self._rows))
            what = "totals" if self._ends_in_totals else f"an incomplete {word}"
            self._table.warnings.append(f"{name} ends in {what}; left out: {ending}.")
        if (damaged < length).any():
            self._table.warnings.append(
                f"{name}: damaged {self._place(damaged[damaged < length])}; "
                "the sample before stands in."
            )
        stops = [*(start for start, _ in self._runs[1:]), length]
        spans = [
            Span(start, min(stop, length), label)
            for (start, (label, _)), stop in zip(self._runs, stops, strict=True)
            if label and start < length
        ]
        if self._columns.gesture:
            spans = [Span(0, length, self._columns.gesture)]
        clock, self._clock = np.frombuffer(self._clock)[:length], bytearray()
        return Rows(samples[:length], spans, clock, self._place)

    def _ends_in_a_cut_label(self) -> bool:
        if len(self._runs) < 2 or self._runs[-1][0] != self._rows - 1:
            return False
        *earlier, last = (label for _, (label, _) in self._runs)
        return bool(last) and earlier[-1].startswith(last) and last not in earlier

    def _place(self, rows: Ints) -> str:
        """Rows, counted from 0, in the words and numbers of the file."""
        named = rows[:_LINES_NAMED]
        blocks = np.searchsorted(self._firsts, named, "right") - 1
        lines = (
            self._lines[i][row - self._firsts[i]] for i, row in zip(blocks, named, strict=True)
        )
        word = f"{self._table.row_word}s" if len(rows) > 1 else self._table.row_word
        more = f" and {len(rows) - _LINES_NAMED} more" if len(rows) > _LINES_NAMED else ""
        return f"{word} {', '.join(map(str, lines))}{more}"
