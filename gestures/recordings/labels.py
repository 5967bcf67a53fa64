"""From labels as a file writes them to the names of gestures."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gestures.io.text import repair_encoding
from gestures.recordings import layouts, names
from gestures.recordings.columns import Columns
from gestures.recordings.recording import Span
from gestures.recordings.table import Table, number
from gestures.vocabulary import KNOWN_GESTURES, REST

FORMULA_SIGNS = ("=", "+", "-", "@")
_WRITTEN_AS_FLOAT = re.compile(r"-?\d+[.,](0+|\d+e[+-]\d+)")


def normalise_label(spans: Sequence[Span], table: Table, name: str) -> list[Span]:
    """Labels that differ only in case, spacing or a decimal zero are one, as first spelt."""
    spellings, tidy = {known: known for known in (REST, *KNOWN_GESTURES)}, {}
    for written in dict.fromkeys(span.label for span in spans):
        label = unicodedata.normalize("NFC", " ".join(repair_encoding(written).split()))
        label = label[1:] if label[:1] == "'" and label[1:].startswith(FORMULA_SIGNS) else label
        is_number = table.header is None or _WRITTEN_AS_FLOAT.fullmatch(label)
        if is_number and number(label).is_integer():
            label = str(int(number(label)))
        tidy[written] = spellings.setdefault(label.casefold(), label)
    if any(repair_encoding(written) != written for written in tidy):
        table.warnings.append(f"{name} is not UTF-8. If its labels look wrong, save it as UTF-8.")
    joined: list[Span] = []
    for before, span in zip([None, *spans], spans, strict=False):
        # Neighbours that were written alike are separate repetitions.
        is_respelt = before and before.label != span.label and before.stop == span.start
        if is_respelt and joined[-1].label == tidy[span.label]:
            joined[-1] = replace(joined[-1], stop=span.stop)
        else:
            joined.append(replace(span, label=tidy[span.label]))
    return [span for span in joined if span.label]


def with_label_names(
    spans: list[Span], table: Table, found: list[Columns], file: Path
) -> list[Span]:
    """With names for numbers, where the layout is one that says what they mean."""
    labels, columns = {span.label for span in spans}, found[0]
    if columns.label is None:
        return spans
    if columns.packed > 1:
        meanings = layouts.packed_label_names(file, labels)
    elif table.header is None:
        meanings = layouts.numbered_label_names(file, len(columns.channels), labels)
    elif names.normalise_name(table.header[columns.label]).endswith("stimulus"):
        meanings = layouts.ninapro_label_names(file, labels)
    else:
        meanings = {"0": REST} if len(found) > 1 else {}
    return [replace(span, label=meanings.get(span.label, span.label)) for span in spans]


def with_rest(spans: list[Span], rest: str | None, table: Table, name: str) -> list[Span]:
    """`rest` is the user's word for the relaxed arm."""
    if not rest or rest.casefold() == REST:
        return spans
    if {rest.casefold(), REST} <= {span.label.casefold() for span in spans}:
        table.warnings.append(f"{name} has `{REST}` already, and --rest adds {rest!r} to it.")
    return [replace(s, label=REST) if s.label.casefold() == rest.casefold() else s for s in spans]
