"""Excel workbooks."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from gestures.errors import RecordingError
from gestures.recordings.limits import require_zip_size
from gestures.recordings.table import Row, Table, table_of_rows
from gestures.vocabulary import join_words


@contextmanager
def open_workbook(file: Path, name: str) -> Iterator[Table]:
    """The first sheet that has rows of numbers, or the widest if some hold only notes."""
    import openpyxl

    require_zip_size(file, name)
    with file.open("rb") as opened, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles
        with closing(openpyxl.load_workbook(opened, read_only=True, data_only=True)) as book:
            tables = {}
            for sheet in book.worksheets:
                with suppress(RecordingError):
                    tables[sheet.title] = table_of_rows(_rows(sheet), name, "row")
            if not tables:
                raise RecordingError(
                    f"No sheet of {name} has rows of numbers. "
                    "Give it the header emg1,...,emgN,label and one row a sample."
                )
            title = max(tables, key=lambda title: tables[title].width)
            if others := [repr(other) for other in tables if other != title]:
                tables[title].warnings.append(
                    f"{name}: only the sheet {title!r} is read, and not {join_words(others[:8])}. "
                    "Save each as a file of its own."
                )
            yield tables[title]


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells = ["" if value is None else str(value).strip() for value in values]
        while cells and not cells[-1]:
            cells.pop()
        yield line, cells
