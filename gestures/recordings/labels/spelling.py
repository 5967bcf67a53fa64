"""From labels as a file writes them to the names of gestures."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from gestures.io.text import repair_encoding
from gestures.recordings.recording import Span
from gestures.recordings.tables.table import number
from gestures.vocabulary import KNOWN_GESTURES, REST

FORMULA_SIGNS = ("=", "+", "-", "@")
_WRITTEN_AS_FLOAT = re.compile(r"-?\d+[.,](0+|\d+e[+-]\d+)")
_MISSING = re.compile(
    r"[#<(\[\\]?(n/?a|n\.a\.?|-?nan|nat|null|none|nil|undefined|missing|unlabell?ed|no label)"
    r"[>)\]]?|\\n|--+|\?\?+",
    re.IGNORECASE,
)


def is_missing(label: str) -> bool:
    """Whether it is how a spreadsheet, a database or a language writes that there is no value."""
    return bool(_MISSING.fullmatch(label))


def missing_among(spans: Sequence[Span]) -> set[str]:
    """A dash or a question mark is no label either, unless it is a key, on one sample."""
    signs = {span.label for span in spans if span.label in ("-", "?") and len(span) > 1}
    return signs | set(filter(is_missing, {span.label for span in spans}))


def normalise(
    spans: Sequence[Span], name: str, warnings: list[str], *, are_numbers: bool = False
) -> list[Span]:
    """Labels that differ only in case, spacing or a decimal zero are one, as first spelt."""
    spellings, tidy = {known: known for known in (REST, *KNOWN_GESTURES)}, {}
    for written in dict.fromkeys(span.label for span in spans):
        label = _tidied(written, is_number=are_numbers)
        tidy[written] = spellings.setdefault(label.casefold(), label)
    if any(repair_encoding(written) != written for written in tidy):
        warnings.append(f"{name} is not UTF-8. If its labels look wrong, save it as UTF-8.")
    joined: list[Span] = []
    for before, span in zip([None, *spans], spans, strict=False):
        # Neighbours that were written alike are separate repetitions.
        is_respelt = before and before.label != span.label and before.stop == span.start
        if is_respelt and joined[-1].label == tidy[span.label]:
            joined[-1] = replace(joined[-1], stop=span.stop)
        else:
            joined.append(Span(span.start, span.stop, tidy[span.label]))
    return [span for span in joined if span.label]


def _tidied(written: str, *, is_number: bool) -> str:
    label = unicodedata.normalize("NFC", " ".join(repair_encoding(written).split()))
    label = label[1:] if label[:1] == "'" and label[1:].startswith(FORMULA_SIGNS) else label
    if (is_number or _WRITTEN_AS_FLOAT.fullmatch(label)) and number(label).is_integer():
        return str(int(number(label)))
    return label


def with_rest(spans: list[Span], rest: str | None, name: str, warnings: list[str]) -> list[Span]:
    """`rest` is the user's word for the relaxed arm, spelt as in the file or as it is read."""
    if not rest or rest.casefold() == REST:
        return spans
    words = {_tidied(rest, is_number=is_number).casefold() for is_number in (False, True)}
    labels = {span.label.casefold() for span in spans}
    if REST in labels and words & labels:
        warnings.append(f"{name} has `{REST}` already, and --rest adds {rest!r} to it.")
    return [replace(s, label=REST) if s.label.casefold() in words else s for s in spans]
