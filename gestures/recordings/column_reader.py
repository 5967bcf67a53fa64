"""Gathering one recording's columns from a table, block by block."""

import tempfile
from itertools import groupby
from typing import IO

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.errors import RecordingError
from gestures.recordings.columns import Columns, column_title
from gestures.recordings.recording import Span
from gestures.recordings.table import Block, Table
from gestures.recordings.timing import is_written_time, written_seconds

MAX_DAMAGED_SHARE = 0.05  # beyond this the columns are more likely misread than the lines damaged
_LINES_NAMED = 5
_LARGEST_SAMPLE = 1e30  # fits float32


class SampleBuffer:
    """Joins pieces of `(samples, channels)`. Past `most_bytes` it moves to a temporary file."""

    def __init__(self, most_bytes: float = np.inf) -> None:
        self._room = most_bytes
        self._pieces: list[Floats] = []
        self._file: IO[bytes] | None = None
        self._channels = 0

    def add(self, piece: Floats) -> None:
        self._pieces.append(np.ascontiguousarray(piece, np.float32))
        self._room -= self._pieces[-1].nbytes
        self._channels = piece.shape[1]
        if self._room < 0:
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115 - `joined` closes it
            self._file.writelines(each.tobytes() for each in self._pieces)
            self._pieces.clear()

    def joined(self) -> Floats:
        if self._file is None:
            return np.concatenate(self._pieces)
        with self._file as file:
            file.flush()
            return np.memmap(file, np.float32, "r").reshape(-1, self._channels)


class ColumnReader:
    """A damaged row repeats the one before it, so that the signal keeps its timing."""

    def __init__(self, table: Table, columns: Columns, buffer: SampleBuffer) -> None:
        self._table, self._columns, self._buffer = table, columns, buffer
        self._rows = self._sound_rows = 0
        self._last: Floats | None = None
        self._runs: list[tuple[int, tuple[str, str]]] = []
        self._lines: list[Ints] = []
        self._damaged: list[Ints] = []
        self._has_numbers = np.zeros(len(columns.channels), bool)
        self._clock: list[Floats] = [np.zeros(0)]
        self._clock_is_written = columns.clock is not None and is_written_time(
            table.first.texts(columns.clock)
        )

    def take(self, block: Block) -> None:
        columns, values = self._columns, block.numbers(self._columns.channels)
        is_sound = np.asarray((np.abs(values) < _LARGEST_SAMPLE).all(axis=1))
        sound = np.flatnonzero(is_sound)
        self._has_numbers |= np.isfinite(values).any(axis=0)
        if self._last is None:
            self._last = values[sound[0]] if len(sound) else np.zeros(values.shape[1])
        stand_in = np.maximum.accumulate(np.where(is_sound, np.arange(len(values)), -1))
        values = np.vstack([values, self._last])[stand_in]
        self._buffer.add(values)
        self._last = values[-1]
        self._take_labels(block, sound.tolist())
        if columns.clock is not None and self._clock_is_written:
            self._clock.append(np.array([written_seconds(c) for c in block.texts(columns.clock)]))
        elif columns.clock is not None:
            self._clock.append(block.numbers([columns.clock])[:, 0])
        self._lines.append(np.asarray(block.lines, np.int32))
        self._damaged.append(self._rows + np.flatnonzero(~is_sound))
        self._sound_rows = self._rows + int(sound[-1]) + 1 if len(sound) else self._sound_rows
        self._rows += len(values)

    def _take_labels(self, block: Block, sound: list[int]) -> None:
        labels, clips = (
            [""] * len(block.lines) if column is None else block.texts(column)
            for column in (self._columns.label, self._columns.clip)
        )
        for key, rows in groupby(sound, lambda i: (labels[i], clips[i])):
            if not self._runs or key != self._runs[-1][1]:
                self._runs.append((self._rows + next(rows) if self._runs else 0, key))

    def finish(self, name: str, *, may_be_short: bool) -> tuple[Floats, list[Span], Floats]:
        """Samples, labels as written, and clock. A recording beside others `may_be_short`."""
        samples, damaged = self._buffer.joined(), np.concatenate(self._damaged)
        length, word = self._sound_rows - self._ends_in_a_cut_label(), self._table.row_word
        counted = damaged[damaged < length] if may_be_short else damaged
        if self._has_numbers.any() and not self._has_numbers.all():
            empty = column_title(self._table, self._columns.channels[self._has_numbers.argmin()])
            raise RecordingError(
                f"{name}: {empty} holds no numbers. Name the other columns with --channels."
            )
        if not length or len(counted) > max(2, MAX_DAMAGED_SHARE * self._rows):
            raise RecordingError(
                f"{name}: {self.place(damaged)} should hold a number for each of "
                f"{samples.shape[1]} channels. Mend that, or name the columns with --channels."
            )
        if length < self._rows and not may_be_short:
            ending = self.place(np.arange(length, self._rows))
            self._table.warnings.append(f"{name} ends in an incomplete {word}; left out: {ending}.")
        if (damaged < length).any():
            self._table.warnings.append(
                f"{name}: damaged {self.place(damaged[damaged < length])}; "
                "the sample before stands in."
            )
        packed, stops = self._columns.packed, [*(start for start, _ in self._runs[1:]), length]
        spans = [
            Span(start * packed, min(stop, length) * packed, label)
            for (start, (label, _)), stop in zip(self._runs, stops, strict=True)
            if label and start < length
        ]
        clock = np.concatenate(self._clock)[: length if packed == 1 else 0]
        return samples[:length].reshape(length * packed, -1), spans, clock

    def _ends_in_a_cut_label(self) -> bool:
        if len(self._runs) < 2 or self._runs[-1][0] != self._rows - 1:
            return False
        *earlier, last = (label for _, (label, _) in self._runs)
        return bool(last) and earlier[-1].startswith(last) and last not in earlier

    def place(self, rows: Ints) -> str:
        """Rows, counted from 0, in the words and numbers of the file."""
        lines = ", ".join(map(str, np.concatenate(self._lines)[rows[:_LINES_NAMED]]))
        more = f" and {len(rows) - _LINES_NAMED} more" if len(rows) > _LINES_NAMED else ""
        return f"{self._table.row_word}{'s' * (len(rows) > 1)} {lines}{more}"
