"""Cells that hold a list, as Python prints one. It is a sample's channels, or several samples."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gestures.errors import RecordingError
from gestures.recordings import content, names
from gestures.recordings.table import Row, is_number, number
from gestures.vocabulary import counted

LIST_MARK = "\x01"
_NUMPY_WORDS = re.compile(r"\b(?:(?:np|numpy)\.\w+|array)\(([^()]*?)(?:,\s*dtype=\w+)?\)")
_FLAT = r"[\[(][-+\d\s.,;eEnaN]++[\])]"
_LIST = re.compile(rf"[\[(]\s*+(?:{_FLAT}[,\s]*+)++[\])]|{_FLAT}")
_INNER = re.compile(_FLAT)
_VALUE = re.compile(r"[^\s,;()\[\]]+")
_BARE = re.compile(r"[-+]?[\d.][-\d.e]*+(?:(?:\s*[,;]\s*|\s+)[-+]?[\d.][-\d.e]*+){7,}+")
_MOST_CHANNELS = 16  # a longer list is one channel's samples


def without_lists(line: str) -> tuple[str, list[str]]:
    """The line with a `LIST_MARK` for each list, so that it can be split; and the lists."""
    line = _NUMPY_WORDS.sub(r"\1", line) if "(" in line else line
    return _LIST.sub(LIST_MARK, line), _LIST.findall(line)


def rejoined(cells: list[str]) -> list[str]:
    """A spreadsheet parts a printed list at its commas, into `[3`, `-1` and `0]`."""
    joined, depth = list[str](), 0
    for cell in cells:
        joined[len(joined) - (depth > 0) :] = [f"{joined[-1]},{cell}" if depth > 0 else cell]
        depth += sum(map(cell.count, "[(")) - sum(map(cell.count, "])"))
    return joined


def are_split(opening: list[list[str]]) -> bool:
    last = opening[-20:]
    split = (len(whole := rejoined(row)) < len(row) and any(map(values_in, whole)) for row in last)
    return 2 * sum(split) > len(last)


def values_in(cell: str) -> list[str] | None:
    """None if it is no list."""
    cell = _NUMPY_WORDS.sub(r"\1", cell) if "(" in cell else cell
    return _VALUE.findall(cell) if _LIST.fullmatch(cell) or _BARE.fullmatch(cell) else None


@dataclass(frozen=True)
class _List:
    """Without `is_signal`, as for motion, its values go with every sample of the row."""

    channels: int
    is_signal: bool = True
    is_by_channel: bool = False

    def samples(self, values: list[str]) -> list[list[str]] | None:
        count, spare = divmod(len(values), self.channels)
        if spare or not count:
            return None
        if self.is_by_channel:
            return [values[i::count] for i in range(count)]
        return [values[i : i + self.channels] for i in range(0, len(values), self.channels)]


class ListCells:
    """Turns a row with lists into one row a sample. `opening` are the file's first rows."""

    def __init__(self, opening: list[list[str]], samples_per_row: int | None, name: str) -> None:
        self._lists: dict[int, _List] = {}
        self.guess: str | None = None
        last = opening[-100:]
        places = Counter(i for row in last for i, cell in enumerate(row) if values_in(cell))
        columns = sorted(i for i, count in places.items() if 2 * count >= len(last))
        rows = [r for r in opening if all(i < len(r) and values_in(r[i]) for i in columns)]
        if not (columns and rows):
            return
        above = opening[: opening.index(rows[0])]
        self._width = Counter(map(len, rows)).most_common(1)[0][0]
        self._header = next((row for row in above[::-1] if self._is_header(row, columns)), None)
        cells = {i: [row[i] for row in rows] for i in columns}
        titles = {i: names.normalise_name(self._header[i]) if self._header else "" for i in columns}
        lengths = {i: len(values_in(cells[i][0]) or []) for i in columns}
        able = [i for i in columns if not names.is_motion(titles[i])]
        longest = max((lengths[i] for i in able), default=0)
        signals = [i for i in able if lengths[i] == longest]
        for i in columns:
            self._lists[i] = (
                _shape(cells[i], samples_per_row, name, is_alone=len(signals) == 1)
                if i in signals
                else _List(lengths[i], is_signal=False)
            )
        count = longest // self._lists[signals[0]].channels if signals else 0
        channels = sum(self._lists[i].channels for i in signals)
        if count > 1 or (channels > content.FEWEST_PACKED and channels != content.ARMBAND):
            self.guess = (
                f"{name}: the lists of each row are read as {counted(count, 'sample')} of "
                f"{counted(channels, 'channel')}. --samples-per-row settles it."
            )

    def __bool__(self) -> bool:
        return bool(self._lists)

    def unpacked(self, rows: Iterator[Row]) -> Iterator[Row]:
        for line, cells in rows:
            if cells == self._header:
                yield line, [title for i, c in enumerate(cells) for title in self._titles(i, c)]
            else:
                yield from ((line, row) for row in self._samples(cells))

    def _is_header(self, row: list[str], columns: list[int]) -> bool:
        """One with a name for each list, and not for each of its values."""
        is_narrow = max(self._width, columns[-1] + 1) <= len(row) <= self._width + 1
        is_title = len(row) == 1 and not re.fullmatch(r"\w+( \w+)?", row[0])
        return is_narrow and not is_title and not any(map(is_number, row[1:]))

    def _titles(self, column: int, title: str) -> list[str]:
        if column not in self._lists or self._lists[column].channels == 1:
            return [title]
        is_taken = names.is_bookkeeping(names.normalise_name(title))
        return [
            f"{'ch' if is_taken else title} {i + 1}" for i in range(self._lists[column].channels)
        ]

    def _samples(self, cells: list[str]) -> list[list[str]]:
        parts: list[list[list[str]]] = []
        for i, cell in enumerate(cells):
            if (shape := self._lists.get(i)) is None:
                parts.append([[cell]])
            elif found := shape.samples(values_in(cell) or []):
                parts.append(found if shape.is_signal else found[:1])
            elif shape.is_signal:
                return [cells]  # a title, or a damaged line
            else:
                parts.append([[""] * shape.channels])
        count = max(map(len, parts), default=0)
        if any(len(part) not in (1, count) for part in parts):
            return [cells]
        return [[cell for part in parts for cell in part[i % len(part)]] for i in range(count)]


def _shape(cells: list[str], samples_per_row: int | None, name: str, *, is_alone: bool) -> _List:
    rows = [values_in(cell) or [] for cell in cells]
    length, alike = Counter(map(len, rows)).most_common(1)[0]
    if samples_per_row is not None:
        if length % samples_per_row:
            raise RecordingError(
                f"{name} has lists of {length} values, which are not {samples_per_row} whole "
                "samples. Correct --samples-per-row."
            )
        return _List(length // samples_per_row)
    if inner := _INNER.findall(cells[0][1:-1]):
        size = len(_VALUE.findall(inner[0]))
        is_by_channel = size > max(_MOST_CHANNELS, len(inner))
        return _List(len(inner) if is_by_channel else size, is_by_channel=is_by_channel)
    values = np.array([[number(value) for value in row] for row in rows if len(row) == length])
    is_ragged = alike < 0.8 * len(rows)
    is_myo = length % content.ARMBAND == 0 and content.is_myo(values.reshape(-1, content.ARMBAND))
    is_myo = is_myo or content.is_packed(values)
    if is_myo and (is_alone or length == content.ARMBAND) and (is_ragged or length != 16):
        return _List(content.ARMBAND)
    return _List(1 if is_ragged or length > _MOST_CHANNELS or not is_alone else length)
