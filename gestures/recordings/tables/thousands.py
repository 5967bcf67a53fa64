"""Whole numbers that a spreadsheet wrote with a mark between the thousands."""

import re
from collections.abc import Sequence

_PLAIN = re.compile(r"[-\u2212]?[1-9]\d{0,2}")
_GROUPED = re.compile(r"[-\u2212]?[1-9]\d{0,2}([.,]\d{3})+")
_MARKED_NUMBER = re.compile(r"[-\u2212]?\d*[.,]\d")
_UNMARKED = str.maketrans("", "", ".,")
_FEWEST_PLAIN = 20


class ThousandsMarks:
    """`1,200` beside `-600` is no decimal: decimals would show other lengths, or a leading 0.

    The first rows that have any mark settle it for their columns, for the rest of the file.
    """

    def __init__(self, name: str, warnings: list[str], *, are_whole: bool = False) -> None:
        self._are_whole = are_whole
        self._name, self._warnings = name, warnings
        self._is_grouped: dict[tuple[int, ...], bool] = {}

    def is_grouped(self, columns: Sequence[int]) -> bool | None:
        """None until these columns have shown a mark."""
        return self._is_grouped.get(tuple(columns))

    def removed(self, cells: list[str], columns: Sequence[int]) -> list[str]:
        """`cells` are those of `columns`, in any order."""
        key = tuple(columns)
        if key not in self._is_grouped:
            joined = "".join(cells)
            if "." not in joined and "," not in joined:
                return cells
            example = next(filter(_MARKED_NUMBER.match, cells), None)
            if example is None:
                return cells
            grouped = all(map(_GROUPED.fullmatch, filter(_MARKED_NUMBER.match, cells))) and (
                self._are_whole
                or sum(bool(_PLAIN.fullmatch(cell)) for cell in cells) >= _FEWEST_PLAIN
            )
            if grouped and not any(self._is_grouped.values()):
                self._warnings.append(
                    f"{self._name}: numbers such as {example} are read as thousands. "
                    "If they are decimals, save the file with four decimal places."
                )
            self._is_grouped[key] = grouped
        if not self._is_grouped[key]:
            return cells
        return [cell.translate(_UNMARKED) if _GROUPED.fullmatch(cell) else cell for cell in cells]
