"""A table from rows of text, as delimited files and workbooks have them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from gestures.errors import NoRecordingError
from gestures.recordings.formats.exports import describe
from gestures.recordings.formats.heading import OPENING_ROWS, find_heading, is_remark
from gestures.recordings.formats.lists import ListCells, are_split, rejoined
from gestures.recordings.limits import require_columns
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import (
    BLOCK_ROWS,
    Block,
    CellBlock,
    Row,
    Table,
    ThousandsMarks,
    Wanted,
)


@dataclass(frozen=True)
class RowShape:
    """What is known of the rows beneath a heading. `header` is as it would be repeated."""

    width: int
    header: list[str] | None
    may_end_early: bool
    is_open_ended: bool
    thousands: ThousandsMarks

    def samples(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Without blank rows, remarks, or the header that files joined end to end repeat."""
        for line, cells in rows:
            if cells and cells != self.header and not is_remark(cells, self.width):
                yield line, cells[: self.width] if self.is_open_ended else cells

    def blocks(self, rows: Iterable[Row]) -> Iterator[Block]:
        samples = self.samples(rows)
        while block := list(islice(samples, BLOCK_ROWS)):
            lines, cells = zip(*block, strict=True)
            yield CellBlock(lines, cells, self.width, self.may_end_early, self.thousands)


def table_of_rows(
    rows: Iterator[Row],
    name: str,
    read_options: ReadOptions,
    row_word: str = "line",
    quickly: Callable[[RowShape, Wanted], Iterator[Block]] | None = None,
) -> Table:
    """What stands above the header is a title. `quickly` reads on from the last row taken."""
    rows = (row for row in rows if row[1])
    opening = list(islice(rows, OPENING_ROWS))
    if are_split([cells for _, cells in opening]):
        rows, quickly = ((line, rejoined(cells)) for line, cells in chain(opening, rows)), None
        opening = list(islice(rows, OPENING_ROWS))
    lists = ListCells([cells for _, cells in opening], read_options.samples_per_row, name)
    if lists:
        rows, quickly = lists.unpacked(chain(opening, rows)), None
        opening = list(islice(rows, OPENING_ROWS))
    cells = [row for _, row in opening]
    heading = find_heading(cells, name)
    start, written, warnings = len(heading.above), heading.header, list[str]()
    if start == len(cells):
        raise NoRecordingError(f"{name} has a header and no samples. Record it again.")
    stated = describe(heading, cells[start:], name)
    warnings += stated.doubts
    require_columns(heading.width, name)
    shape = RowShape(
        heading.width,
        written,
        may_end_early=heading.header is not None,
        is_open_ended=heading.is_open_ended,
        thousands=ThousandsMarks(name, warnings, are_whole="counts" in stated.units.values()),
    )
    blocks = shape.blocks(chain(opening[start:], rows))
    first = next(blocks, None)
    if first is None:
        raise NoRecordingError(f"{name} has a header and no samples. Record it again.")
    warnings += [lists.guess] if lists.guess and read_options.samples_per_row is None else []
    return Table(
        name,
        heading.header,
        heading.width,
        first,
        lambda wanted: quickly(shape, wanted) if quickly else blocks,
        stated,
        warnings,
        row_word=row_word,
        rows_above=start,
        is_unpacked=bool(lists),
    )
