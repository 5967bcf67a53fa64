"""A table from rows of text, as delimited files and workbooks have them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, takewhile

import numpy as np

from gestures.errors import NoRecordingError
from gestures.recordings.formats.exports import describe
from gestures.recordings.formats.heading import OPENING_ROWS, find_heading, is_remark
from gestures.recordings.formats.lists import ListCells, are_split, rejoined
from gestures.recordings.limits import require_columns
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import BLOCK_ROWS, Block, Row, Table, Thousands, Wanted


@dataclass
class RowShape:
    """What is known of the rows beneath a heading. `header` is as it would be repeated.

    With a header a row `may_end_early`, on an empty label. Without one, length is the only check.
    """

    width: int
    header: list[str] | None
    may_end_early: bool
    is_open_ended: bool
    thousands: Thousands
    ends_at: tuple[str, ...]
    has_ended: bool = False

    def blocks(self, rows: Iterable[Row]) -> Iterator[Block]:
        """Without blank rows, remarks, or the header that files joined end to end repeat."""
        samples = (
            (line, cells if len(cells) == self.width else self._fitted(cells))
            for line, cells in takewhile(self._goes_on, rows)
            if cells and cells != self.header and not is_remark(cells, self.width)
        )
        while block := list(islice(samples, BLOCK_ROWS)):
            lines, cells = zip(*block, strict=True)
            flat = np.fromiter(chain.from_iterable(cells), object)
            yield Block(np.array(lines), list(flat.reshape(len(lines), -1).T), self.thousands)

    def _goes_on(self, row: Row) -> bool:
        self.has_ended |= len(row[1]) == 1 and row[1][0].casefold() in self.ends_at
        return not self.has_ended

    def _fitted(self, cells: list[str]) -> list[str]:
        """A row of the wrong length is left empty, as its cells may have moved."""
        fits = self.may_end_early if len(cells) < self.width else self.is_open_ended
        kept = cells[: self.width] if fits else []
        return kept + [""] * (self.width - len(kept))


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
    written = heading.header
    stated = describe(heading, cells[len(heading.above) :] or [[""]], name)
    start, warnings = len(heading.above), list(stated.doubts)
    require_columns(heading.width, name)
    shape = RowShape(
        heading.width,
        written,
        may_end_early=heading.header is not None,
        is_open_ended=heading.is_open_ended,
        thousands=Thousands(name, warnings, are_whole="counts" in stated.units.values()),
        ends_at=heading.ends_at,
    )
    blocks = shape.blocks(chain(opening[start:], rows))
    first = next(blocks, None)
    if first is None:
        raise NoRecordingError(f"{name} has a header and no samples. Record it again.")
    if lists.guess and read_options.samples_per_row is None:
        warnings.append(lists.guess)
    return Table(
        name,
        heading.header,
        first,
        lambda wanted: quickly(shape, wanted) if quickly else blocks,
        stated,
        warnings,
        row_word=row_word,
        rows_above=start,
        is_unpacked=bool(lists),
    )
