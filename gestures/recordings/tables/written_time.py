"""Times that are written as dates or as hours, minutes and seconds."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from gestures.arrays import Floats

_DATE = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
_WRITTEN = re.compile(
    rf"\[?(?:(?:{_DATE}|\d+ days?),?[T _]+)?"
    r"(?:(?P<hours>\d{1,2}):(?=\d\d?:)|(?=\d\d?:\d\d[.,]))(?P<minutes>\d\d?):(?P<seconds>\d\d?)"
    r"(?:[.,](?P<fraction>\d+)|:(?P<small>\d{1,6}))? ?(?P<half>[AP]M)?(?:Z|[+-]\d\d:?\d\d)?\]?",
    re.IGNORECASE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,6})?")
_PLAIN_ISO = re.compile(r"[\d\n:. T-]*")


def is_written_time(cells: list[str]) -> bool:
    return bool(_WRITTEN.fullmatch(cells[len(cells) // 2]))


def is_date(cell: str) -> bool:
    return bool(re.fullmatch(_DATE, cell))


def written_seconds(cells: list[str]) -> Floats:
    """NaN where a cell is no time. A date counts only year first, as 01/02 may be either month."""
    is_alike = len(set(map(len, cells))) == 1 and _ISO.fullmatch(cells[0])
    if is_alike and _PLAIN_ISO.fullmatch(joined := "\n".join(cells)):
        with suppress(ValueError):
            if joined.count("-") == 2 * len(cells):  # none has a zone
                return np.array(cells, "datetime64[us]").astype(np.int64) / 1e6
    return np.array([_seconds(cell) for cell in cells])


def _seconds(cell: str) -> float:
    if cell[4:5] == "-":
        try:
            time = datetime.fromisoformat(cell)
            return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
        except ValueError:
            pass
    if not (found := _WRITTEN.fullmatch(cell)):
        return math.nan
    hours, small = int(found["hours"] or 0), found["small"] or "0"
    hours = hours % 12 + 12 * (found["half"].upper() == "PM") if found["half"] else hours
    part = float(f"0.{found['fraction'] or 0}") + int(small) / (1e3 if len(small) <= 3 else 1e6)
    return 3600 * hours + 60 * int(found["minutes"]) + int(found["seconds"]) + part
