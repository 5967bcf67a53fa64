"""A column says what it means and how it is filled, so the dictionary always fits the data."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from game.study.participant import Participant, Row

FORMAT_VERSION = 1
DICTIONARY = "dictionary.csv"
SHARE = "share (1 is 100%)"


class Type(StrEnum):
    TEXT = "text"
    INTEGER = "integer"
    NUMBER = "number"
    FLAG = "flag"
    DATE = "date"


_WRITTEN: dict[Type, Callable[[Any], object]] = {
    Type.TEXT: str,
    Type.INTEGER: int,
    Type.NUMBER: lambda value: round(float(value), 4),
    Type.FLAG: lambda value: int(bool(value)),
    Type.DATE: lambda value: value.isoformat(),
}


@dataclass(frozen=True)
class Column:
    """`value` is None where nothing is known. Stored text must pass through `words.py`."""

    name: str
    type: Type
    unit: str
    meaning: str
    value: Callable[[Row[Any]], object]

    def cell(self, row: Row[Any]) -> object:
        return None if (value := self.value(row)) is None else _WRITTEN[self.type](value)


@dataclass(frozen=True)
class Table:
    """`row_is` says what one row stands for."""

    file: str
    row_is: str
    rows: Callable[[Participant], Iterable[Row[Any]]]
    columns: list[Column]


_OWN_COLUMNS = (
    ("file", Type.TEXT, "", "The file that has the column."),
    ("column", Type.TEXT, "", "The column's name."),
    (
        "type",
        Type.TEXT,
        "",
        "text, integer, number, flag (1 for yes, 0 for no) or date (year-month-day). "
        "In any type, an empty cell is unknown or does not apply.",
    ),
    ("unit", Type.TEXT, "", "Its unit, if it has one."),
    ("meaning", Type.TEXT, "", "What it holds."),
    ("row_is", Type.TEXT, "", "What one row of that file stands for."),
    ("format_version", Type.INTEGER, "", "It rises if a column goes, or changes its meaning."),
)


def dictionary(tables: Iterable[Table]) -> Iterator[Iterable[object]]:
    """Its heading, and a row for each column of each file, its own among them."""
    yield [name for name, *_ in _OWN_COLUMNS]
    for table in tables:
        for c in table.columns:
            yield table.file, c.name, c.type, c.unit, c.meaning, table.row_is, FORMAT_VERSION
    for column in _OWN_COLUMNS:
        yield DICTIONARY, *column, "One column of one file.", FORMAT_VERSION
