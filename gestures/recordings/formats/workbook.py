"""Excel workbooks."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from gestures.errors import NoRecordingError
from gestures.recordings.formats.cells import table_of_rows
from gestures.recordings.formats.parts import choose_part, labelled_by_name
from gestures.recordings.labels.from_names import is_known
from gestures.recordings.read_options import BLANKS, ReadOptions
from gestures.recordings.table import Row, Table
from gestures.vocabulary import join_words

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
_SHORTEST_MERGE = 3  # rows; headers are merged over two


@contextmanager
def open_workbook(file: Path, name: str, read_options: ReadOptions) -> Iterator[list[Table]]:
    """A sheet for each gesture, or else the widest that has rows of numbers."""
    import openpyxl

    with file.open("rb") as opened, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles
        with closing(openpyxl.load_workbook(opened, read_only=True, data_only=True)) as book:
            tables = {}
            for sheet in book.worksheets:
                with suppress(NoRecordingError):
                    tables[sheet.title] = _table(sheet, name, read_options)
            if not tables:
                raise NoRecordingError(
                    f"No sheet of {name} has rows of numbers. "
                    "Give it the header emg1,...,emgN,label and one row a sample."
                )
            yield _chosen(tables, book.sheetnames, name, read_options)


def _chosen(
    tables: dict[str, Table], sheets: list[str], name: str, read_options: ReadOptions
) -> list[Table]:
    if read_options.part is not None:
        return [tables[choose_part(list(tables), read_options.part, name)]]
    title = max(tables, key=lambda title: tables[title].width)
    widths = Counter(table.width for table in tables.values())
    usual = max(widths, key=lambda width: width * widths[width])
    alike = {key: table for key, table in tables.items() if table.width == usual or is_known(key)}
    read = labelled_by_name(alike, "sheet", read_options) or {title: tables[title]}
    if others := [repr(s) for s in sheets if s not in read and (s in tables or is_known(s))]:
        only = f"the sheet {title!r} is" if len(read) == 1 else f"{len(read)} sheets are"
        next(iter(read.values())).warnings.append(
            f"{name}: only {only} read, and not {join_words(others[:8])}. --part chooses a sheet."
        )
    return list(read.values())


def _table(sheet: Any, name: str, read_options: ReadOptions) -> Table:
    merges = {} if BLANKS in read_options.keep else _merges(sheet)
    table = table_of_rows(_rows(sheet, merges), name, read_options, "row")
    if merges:
        table.warnings.append(
            f"{name} has merged cells, which are filled down over their rows. "
            f"--keep {BLANKS} leaves all but the first empty."
        )
    return table


def _merges(sheet: Any) -> dict[int, dict[int, int]]:
    """First row -> column from 0 -> last row. openpyxl tells it only for a sheet in memory."""
    from openpyxl.utils import column_index_from_string

    found: dict[int, dict[int, int]] = {}
    with sheet._get_source() as source:
        tail = b""
        while piece := source.read(2**20):
            for letters, first, last in _MERGED.findall(tail + piece):
                if int(last) - int(first) + 1 >= _SHORTEST_MERGE:
                    column = column_index_from_string(letters.decode()) - 1
                    found.setdefault(int(first), {})[column] = int(last)
            tail = piece[-100:]
    return found


def _rows(sheet: Any, merges: dict[int, dict[int, int]]) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    running: dict[int, tuple[int, str]] = {}
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells = ["" if value is None else str(value).strip() for value in values]
        for column, last in merges.get(line, {}).items():
            running[column] = last, cells[column] if column < len(cells) else ""
        for column, (last, text) in running.items():
            if line <= last and any(cells):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
        while cells and not cells[-1]:
            cells.pop()
        yield line, cells
