"""What each column of a table looks like, by its name and its first rows."""

import re
from collections.abc import Sequence

import numpy as np

from gestures.errors import RecordingError
from gestures.io.text import repair_encoding
from gestures.recordings import content
from gestures.recordings.limits import LARGEST_NUMBER
from gestures.recordings.tables import names
from gestures.recordings.tables.table import Table
from gestures.recordings.tables.written_time import is_date, is_written_time

_LISTED = 24


def column_title(table: Table, column: int) -> str:
    return (table.header and repair_encoding(table.header[column])[:40]) or f"column {column + 1}"


class Survey:
    """Columns count from 0. `values` is `(rows, columns)`, with NaN for text."""

    def __init__(self, table: Table) -> None:
        self.table, self.name, self.all = table, table.name, range(table.width)
        header = table.header or [""] * table.width
        self.names = [names.normalise_name(cell) for cell in header]
        self.units = [names.unit_in(header[i]) or table.stated.units.get(i) for i in self.all]
        self.values = np.hstack([table.first.numbers([i]) for i in self.all])
        self.values[np.abs(self.values) > LARGEST_NUMBER] = np.nan
        self.is_named = any(name and not name.isdigit() for name in self.names)
        self.clocks = [
            i
            for i in self.all
            if content.is_clock(self.values[:, i])
            or (self.is_text(i) and is_written_time(table.first.texts(i)))
        ]

    def is_text(self, column: int) -> bool:
        return content.is_text(self.values[:, column])

    def is_filler(self, column: int) -> bool:
        """Whether it is empty, a date, or the same word in every row, as `EMG:` before a value."""
        if not self.is_text(column):
            return False
        cells = set(self.table.first.texts(column)) - {""}
        return all(is_date(cell) or cell.endswith((":", "=", "->")) for cell in cells)

    def is_motion(self, column: int) -> bool:
        return names.is_motion(self.names[column]) or names.is_motion_unit(self.units[column])

    def is_signal(self, column: int) -> bool:
        values = self.values[:, column]
        if self.is_text(column) or column in self.clocks or content.is_counter(values):
            return False
        is_stepped = len(values) > 30 and content.label_changes(values)
        return not (is_stepped or (content.is_on_or_off(values) and np.nanmax(values) == 1))

    def may_be_label(self, column: int) -> bool:
        if self.is_text(column):
            return not self.is_filler(column)
        return content.label_changes(self.values[:, column]) is not None

    def unit_of_time(self, column: int) -> float | None:
        """In seconds, if the file says."""
        if self.is_text(column):
            return 1.0
        title = self.table.header[column] if self.table.header else ""
        return names.unit_of_time(f"{repair_encoding(title)} {self.units[column] or ''}")

    def matching(self, given: str, option: str) -> list[int]:
        """A number from 1, a name, what numbered names begin with, or a range of these."""
        wanted = names.normalise_name(given)
        if re.fullmatch(r"\s*\d{1,9}\s*", given):
            found = [i for i in self.all if i + 1 == int(given)]
        else:
            found = [i for i in self.all if wanted and self.names[i] == wanted] or [
                i for i in self.all if wanted == names.family_and_number(self.names[i])[0] != ""
            ]
        if not found and len(ends := given.split("-")) == 2:
            first, last = (self.matching(end, option)[0] for end in ends)
            found = list(range(first, last + 1))
        if not found:
            raise self.unclear(f"it has no column {given.strip()!r}", option)
        return found

    def unclear(self, cause: str, option: str = "--channels") -> RecordingError:
        example = "2-9" if option == "--channels" else str(self.table.width)
        return RecordingError(
            f"{self.name}: {cause}. Give names or numbers from 1, as in {option} {example}. "
            f"It has {self.listing(self.all)}."
        )

    def listing(self, columns: Sequence[int]) -> str:
        if self.table.header is None and len(columns) == self.table.width:
            return f"{len(columns)} columns"
        shown = [
            f"{column_title(self.table, i)}{f' ({i + 1})' * bool(self.names[i])}"
            for i in columns[:_LISTED]
        ]
        return ", ".join(shown) + f" and {len(columns) - _LISTED} more" * (len(columns) > _LISTED)
