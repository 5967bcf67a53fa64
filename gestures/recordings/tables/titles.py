"""What the lines above a table say of it, and the lines that Flexbeat writes there."""

import re
from collections.abc import Sequence
from itertools import pairwise

from gestures.errors import RecordingError
from gestures.recordings.tables import names
from gestures.recordings.tables.table import Stated, is_number, number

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
_VICON_RATE = re.compile(r"^devices\n(\d+)$", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(r"\bsignal: (raw|envelope)\b", re.IGNORECASE)
_AS_WRITTEN = re.compile(r"flexbeat recording (\d{1,9}): as written", re.IGNORECASE)


def rate_line(rate: float) -> str:
    return f"rate: {rate:.10g} Hz"


def kind_line(*, is_envelope: bool) -> str:
    return f"signal: {'envelope' if is_envelope else 'raw'}"


def rate_in(line: str) -> float | None:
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
    lines += [rate_line(float(rate)) for rate in _VICON_RATE.findall(text)]
    facts = next(filter(None, (facts_in(*pair) for pair in pairwise(rows))), None)
    kind, version = _KIND.search(text), _AS_WRITTEN.search(text)
    if version and int(version[1]) > FORMAT_VERSION:
        raise RecordingError(f"{name} is from a newer Flexbeat. Update this one to read it.")
    return Stated(
        rate=number(facts["rate"]) if facts else next(filter(None, map(rate_in, lines)), None),
        envelope=kind[1].casefold() == "envelope" if kind else None,
        as_written=bool(version),
    )
