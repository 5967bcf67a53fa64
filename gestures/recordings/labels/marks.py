"""Labels that mark only where a gesture begins."""

import re
from collections.abc import Sequence

import numpy as np

from gestures.recordings.keys import key_named
from gestures.recordings.labels.gesture_words import is_rest_word
from gestures.recordings.labels.spelling import is_missing
from gestures.recordings.read_options import BLANKS
from gestures.recordings.recording import Span

Mark = tuple[int, int | None, str]
"""The sample where a label starts, where it stops if that is known, and the label."""

_SHORTEST_GAP = 20  # samples
_ENDS = re.compile(r"(end|stop)([\W_]+.*)?|.*[\W_](end|stop|off|offset)", re.IGNORECASE)
_STARTS = re.compile(r"^(start|begin)[\W_]+|[\W_]+(start|begin|on|onset)$", re.IGNORECASE)


def spans_of_marks(marks: Sequence[Mark], length: int) -> list[Span]:
    """Each lasts until the next. A mark such as `fist_end` only ends the one before."""
    marks = sorted(marks, key=lambda mark: mark[0])
    ends = [label for _, _, label in marks if _ENDS.fullmatch(label)]
    # `stop` is a gesture too, unless it comes as often as all the others.
    is_paired = bool(ends) and (
        any(_STARTS.search(label) for _, _, label in marks) or len(ends) >= 0.45 * len(marks)
    )
    spans = []
    for i, (start, stop, label) in enumerate(marks):
        is_last = i == len(marks) - 1
        limit = length if is_last else min(length, marks[i + 1][0])
        start, stop = max(0, start), limit if stop is None else min(stop, limit)
        is_end = _ENDS.fullmatch(label) and (is_paired or (is_last and label.casefold() != "stop"))
        if stop > start and label.strip() and not is_end:
            spans.append(Span(start, stop, _STARTS.sub("", label) if is_paired else label))
    return spans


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
