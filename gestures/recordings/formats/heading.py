"""What stands above a table: where its samples begin, its header, and the facts in its title."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings import names
from gestures.recordings.table import Stated, is_number, number

OPENING_ROWS = 600  # Delsys writes a line above the header for each of its columns
_REMARK = re.compile(r"%|#(?![A-Z/0]+[!?]$|N/A$|#+$)")  # not a spreadsheet's error, as #DIV/0!
_MOST_SETTINGS = 100
FORMAT_VERSION = 1
AS_WRITTEN = f"Flexbeat recording {FORMAT_VERSION}: as written"
_RATE = re.compile(
    r"(?:rate|frequency|\bfs)\W{0,4}(?:hz\W{1,4})?"
    r"(\d{1,2}[, ]\d00|\d{2,5}(?:\.\d+)?|\d(?:\.\d+)?(?= ?khz)) ?(k?hz|$)",
    re.IGNORECASE,
)
_OTHER_RATE = re.compile(
    r"\b(baud|bit|notch|cut.?off|(low|high|band).?pass|filter|mains|(power.?)?line|heart)"
    r"\W*(rate|frequency)",
    re.IGNORECASE,
)
_INTERVAL = re.compile(r"(\d+(?:[.,]\d+)?) ?msec/sample", re.IGNORECASE)
_KIND = re.compile(r"\bsignal: (raw|envelope)\b", re.IGNORECASE)
_AS_WRITTEN = re.compile(r"flexbeat recording (\d{1,9}): as written", re.IGNORECASE)


@dataclass
class Heading:
    """`above` are all the rows before the first sample, with the header.

    If it `is_open_ended`, cells to the right of the header belong to something else. A row
    that is only one of the words `ends_at` begins another table.
    """

    above: list[list[str]]
    header: list[str] | None
    width: int
    is_open_ended: bool = False
    ends_at: tuple[str, ...] = ()

    @property
    def beneath_header(self) -> list[list[str]]:
        at = next((i for i, row in enumerate(self.above) if row is self.header), len(self.above))
        return self.above[at + 1 :]


def find_heading(rows: list[list[str]], name: str) -> Heading:
    start = _first_sample(rows)
    if start is None:
        cause = "it is empty" if not rows else "it is only a header, or other text"
        raise NoRecordingError(
            f"{name} holds no rows of numbers: {cause}. "
            "A recording is CSV with the header emg1,...,emgN,label and one row a sample."
        )
    width = Counter(map(len, rows[start:])).most_common(1)[0][0]
    start += _is_numbered_header(rows[start])
    # Above the header may stand a title, and below it a row of units, which repeat.
    above = rows[:start]
    able = [
        row
        for i, row in reversed(list(enumerate(above)))
        if len(row) >= width and not _is_title(row) and not _is_of_facts(rows, i)
    ]
    header = max(
        able,
        key=lambda row: (not _is_setting(row), not _is_units(row), min(width, len(set(row)))),
        default=None,
    )
    return Heading(above, header, len(header) if header else width)


def is_remark(row: list[str], width: int) -> bool:
    """A whole row of numbers is a sample, even after a label such as `#3`."""
    if not _REMARK.match(row[0]):
        return False
    return not (len(row) == width > 2 and all(map(is_number, row[1:])))


def _first_sample(rows: list[list[str]]) -> int | None:
    starts = (
        i for i in range(len(rows)) if _starts_data(rows[i : i + 3]) and not _is_of_facts(rows, i)
    )
    start = next(starts, None)
    if start is None:
        return None
    # Settings hold numbers too, but not where the samples have theirs.
    usual = Counter(map(_pattern, rows[start:][-50:])).most_common(1)[0][0]
    alike = next(i for i in range(start, len(rows)) if _pattern(rows[i]) == usual)
    if alike - start <= _MOST_SETTINGS and any(usual):
        unlike = rows[start:alike]
        for i, row in reversed(list(enumerate(unlike))):
            is_header = len(row) >= len(usual) and not any(map(is_number, row))
            is_setting = usual[0] and len(row) != len(usual) and _is_setting(row)
            if (is_header or is_setting) and all(sum(_pattern(r)) < 3 for r in unlike[:i]):
                return start + i + 1
    return start


def _pattern(row: list[str]) -> tuple[bool, ...]:
    return tuple(map(is_number, row))


def _is_title(row: list[str]) -> bool:
    """numpy writes its header as a remark, so a remark of several cells may be one."""
    return len(row) == 1 and bool(_REMARK.match(row[0]) or rate_in(row[0]))


def _is_setting(row: list[str]) -> bool:
    return len(row) == 2 and row[0][:1].isalpha() and is_number(row[1])


def _is_units(row: list[str]) -> bool:
    return all(not cell or names.known_unit(cell) for cell in row)


def _is_of_facts(rows: list[list[str]], i: int) -> bool:
    """Whether it is one of two rows that name facts, such as the rate, and give their values."""
    return any(
        facts_in(rows[at], rows[at + 1])
        and not any(is_number(cell) for row in rows[at + 2 : at + 3] for cell in row)
        for at in (i - 1, i)
        if 0 <= at < len(rows) - 1
    )


def _starts_data(rows: list[list[str]]) -> bool:
    """Whether the first row is as numeric as the rows after it."""
    counts, first = [sum(map(is_number, row)) for row in rows], rows[0]
    label_repeats = len(rows) > 2 and len({row[0] for row in rows}) == 1
    is_text = is_remark(first, len(rows[-1]) if label_repeats else 0) or any(
        cell.casefold() in ("index", "time", "timestamp") for cell in first[:2]
    )
    is_setting = (len(first) == 2 and not is_number(first[0]) and len(rows[-1]) > 2) or (
        not label_repeats and (first[0].endswith(":") or bool(rate_in(" ".join(first))))
    )
    return counts[0] > 0 and 2 * counts[0] >= max(counts) and not (is_text or is_setting)


def _is_numbered_header(row: list[str]) -> bool:
    """pandas names unnamed columns 0, 1, 2 and so on, and people count from 1."""
    cells = list(filter(is_number, row))
    counted = [str(i) for i in range(len(cells) + 1)]
    return len(cells) >= 6 and cells in (counted[:-1], counted[1:])


def rate_line(rate: float) -> str:
    return f"rate: {rate:.10g} Hz"


def kind_line(*, is_envelope: bool) -> str:
    return f"signal: {'envelope' if is_envelope else 'raw'}"


def rate_in(line: str) -> float | None:
    if (interval := _INTERVAL.match(line)) and number(interval[1]):
        return 1000 / number(interval[1])
    found = _RATE.search(_OTHER_RATE.sub("", line[:1000]))
    return float(re.sub("[, ]", "", found[1])) * 1000 ** (len(found[2]) == 3) if found else None


def facts_in(keys: list[str], values: list[str]) -> dict[str, str]:
    """Of a row of names above a row of values, if one is the rate. Noraxon begins like this."""
    if len(keys) < 2 or any(map(is_number, keys)):
        return {}
    facts = dict(zip(map(names.normalise_name, keys), values, strict=False))
    rate = next((v for k, v in facts.items() if names.is_rate(k) and is_number(v)), None)
    return facts | {"rate": rate} if rate else {}


def stated_in(rows: Sequence[list[str]], name: str) -> Stated:
    lines = [" ".join(row) for row in rows]
    text = "\n".join(lines)
    facts = next(filter(None, (facts_in(*pair) for pair in pairwise(rows))), None)
    kind, version = _KIND.search(text), _AS_WRITTEN.search(text)
    if version and int(version[1]) > FORMAT_VERSION:
        raise RecordingError(f"{name} is from a newer Flexbeat. Update this one to read it.")
    return Stated(
        rate=number(facts["rate"]) if facts else next(filter(None, map(rate_in, lines)), None),
        is_envelope=kind[1].casefold() == "envelope" if kind else None,
        as_written=bool(version),
    )
