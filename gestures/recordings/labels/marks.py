"""From labels as a file writes them, on rows or as marks, to spans with the names of gestures."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gestures.recordings.keys import key_named
from gestures.recordings.labels.from_names import (
    is_bookkeeping_word,
    is_known,
    is_rest_word,
    words_in,
)
from gestures.recordings.read_options import BLANKS
from gestures.recordings.recording import Span
from gestures.recordings.table import number
from gestures.vocabulary import KNOWN_GESTURES, REST

Mark = tuple[int, int | None, str]
"""The sample where a label starts, where it stops if that is known, and the label."""

_SHORTEST_GAP = 20  # samples
_START_WORDS = {"start", "starts", "started", "begin", "begins", "onset", "cue"}
_END_WORDS = {"end", "ends", "ended", "stop", "stops", "stopped"}
_JSON_FIELD = re.compile(r'"(?:gesture|label|class|movement)"\s*:\s*"?([^",}]+)', re.IGNORECASE)
_ENDS = re.compile(r"(end|stop)([\W_]+.*)?|.*[\W_](end|stop|off|offset)", re.IGNORECASE)
_STARTS = re.compile(r"^(start|begin)[\W_]+|[\W_]+(start|begin|on|onset)$", re.IGNORECASE)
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


def normalise(spans: Sequence[Span], *, are_numbers: bool = False) -> list[Span]:
    """Labels that differ only in case, spacing or a decimal zero are one, as first spelt."""
    spellings, tidy = {known: known for known in (REST, *KNOWN_GESTURES)}, {}
    for written in dict.fromkeys(span.label for span in spans):
        label = _tidied(written, is_number=are_numbers)
        tidy[written] = spellings.setdefault(label.casefold(), label)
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
    label = unicodedata.normalize("NFC", " ".join(written.split()))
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


def spans_of_marks(marks: Sequence[Mark], length: int) -> list[Span]:
    """Each lasts until the next. A mark such as `fist_end` only ends the one before. One such as
    `trial_start` changes nothing, and nor does a note in the middle of a hold."""
    marks = sorted(((a, b, _named_in(label)) for a, b, label in marks), key=lambda mark: mark[0])
    marks = [
        (start, stop, "" if _is_about(label, _END_WORDS) else label)
        for start, stop, label in marks
        if not _is_about(label, _START_WORDS)
    ]
    # `Trial 1` is a heading only where it runs on past the next mark. `round` may be a gesture.
    marks = [
        (start, stop, label)
        for (start, stop, label), (after, _, _) in pairwise([*marks, (length, None, "")])
        if not (stop and after + 1 < min(stop, length) and _is_about(label, set()))
    ]
    ends = [label for _, _, label in marks if _ENDS.fullmatch(label)]
    # `stop` is a gesture too, unless it comes as often as all the others.
    is_paired = bool(ends) and (
        any(_STARTS.search(label) for _, _, label in marks) or len(ends) >= 0.45 * len(marks)
    )
    marks, spans = _without_notes(marks), []
    for i, (start, stop, label) in enumerate(marks):
        is_last = i == len(marks) - 1
        limit = length if is_last else min(length, marks[i + 1][0])
        start, stop = max(0, start), limit if stop is None else min(stop, limit)
        is_end = _ENDS.fullmatch(label) and (is_paired or (is_last and label.casefold() != "stop"))
        if stop > start and label.strip() and not is_end:
            spans.append(Span(start, stop, _STARTS.sub("", label) if is_paired else label))
    return spans


def _without_notes(marks: list[Mark]) -> list[Mark]:
    """A note names no gesture that we know, and falls within a hold of one that we do."""
    kept: list[Mark] = []
    for start, stop, label in marks:
        _, held_until, held = kept[-1] if kept else (0, None, "")
        is_own_mark = not label or _ENDS.fullmatch(label) or _STARTS.search(label)
        is_held = is_known(held) and not (is_rest_word(held) or _ENDS.fullmatch(held))
        if held_until is not None:
            is_within = (stop or start) <= held_until > start
        else:
            is_within = stop is not None or bool(_STARTS.search(held))
        if is_own_mark or is_known(label) or not (is_held and is_within):
            kept.append((start, stop, label))
    return kept


def _named_in(label: str) -> str:
    """Programs often send a marker as JSON, with the gesture in one field."""
    found = _JSON_FIELD.search(label) if label.startswith("{") else None
    return found[1] if found else label


def _is_about(label: str, edges: set[str]) -> bool:
    """Whether it names only the trial or the recording, with one of these words, if any."""
    words = {word for word in words_in(label) if not word.isdecimal()}
    subject = words - edges
    has_edge = subject != words or not edges
    is_named = bool(subject) or bool(words & _START_WORDS)  # `stop` alone may be a gesture
    return has_edge and is_named and all(map(is_bookkeeping_word, subject))


def lone_marks(spans: list[Span], length: int, packed: int = 1) -> list[Span] | None:
    """The labels, if each is on one row with many blank ones after it, and they are no keys."""
    for blanks in (lambda _: False, is_missing, lambda label: is_missing(label) or label == "0"):
        marks = [span for span in spans if not blanks(span.label)]
        if marks and all(len(span) <= packed for span in marks):
            break
    else:
        return None
    gaps = np.diff([*(span.start for span in marks), length])
    keys = sum(key_named(span.label) is not None for span in marks)
    return marks if np.median(gaps) >= _SHORTEST_GAP * packed and 2 * keys < len(marks) else None


def filled_down(
    marks: list[Span], length: int, name: str, warnings: list[str], *, is_asked: bool
) -> list[Span] | None:
    """None where the marks could as well be moments: then nothing says where a gesture ends."""
    has_ends = any(is_rest_word(span.label) or _ENDS.fullmatch(span.label) for span in marks)
    if not (is_asked or has_ends or marks[0].start == 0):
        warnings.append(
            f"{name} has labels on single rows only, and none for rest, so they are not filled "
            "down. If each lasts until the next, name their column with --label-column."
        )
        return None
    warnings.append(
        f"{name} has each label on one row only, so it is filled down until the next. "
        f"--keep {BLANKS} leaves the other rows without one."
    )
    return spans_of_marks([(span.start, None, span.label) for span in marks], length)
