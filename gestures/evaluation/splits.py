"""Folds by repetition, day or person. No sample of a test window is in a training window."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST, join_words

MOST_FOLDS = 5
_GUARD_SECONDS = 0.3  # longer than any window
_BLOCKS = 3

_REACH = 100  # samples; a landmark is the loudest so far to either side
_SHARED = 0.25  # of the shorter recording's landmarks


@dataclass(frozen=True, eq=False)
class Fold:
    """Only the labelled spans of `train` and `test` are used."""

    name: str
    train: list[Recording]
    test: list[Recording]


def by_repetition(recordings: Sequence[Recording], most: int = MOST_FOLDS) -> list[Fold]:
    """Each class's repetitions take turns. A class held only once is cut into three by time."""
    counts = _counts(recordings)
    recordings = [
        recording.with_spans(
            block
            for span in recording.spans
            for block in _blocks(span, _BLOCKS if counts[span.label] == 1 else 1)
        )
        for recording in recordings
    ]
    count = min(most, *_counts(recordings).values())
    seen: Counter[str] = Counter()
    turns: list[list[int]] = []
    for recording in recordings:
        turns.append([])
        for span in recording.spans:
            turns[-1].append(seen[span.label] % count)
            seen[span.label] += 1
    folds = []
    for fold in range(count):
        parts = [
            _parted(r, [turn == fold for turn in own])
            for r, own in zip(recordings, turns, strict=True)
        ]
        train, test = ([r for r in side if r.spans] for side in zip(*parts, strict=True))
        folds.append(Fold(f"part {fold + 1} of {count}", train, test))
    return folds


def by_group(recordings: Sequence[Recording], groups: Sequence[str], noun: str) -> list[Fold]:
    """Each group is left out in turn."""
    names = list(dict.fromkeys(groups))
    if len(names) < 2:
        raise ModelError(
            f"All the recordings belong to one {noun}, {names[0]!r}. "
            f"Give each {noun} a folder, name it with --group, or split by repetition."
        )
    folds = []
    for name in names:
        train, test = (
            [r for r, group in zip(recordings, groups, strict=True) if (group == name) is tested]
            for tested in (False, True)
        )
        if lacking := [repr(label) for label in _counts(test) if label not in _counts(train)]:
            raise ModelError(
                f"Only the {noun} {name!r} has {join_words(lacking[:8])}, so it cannot be learnt "
                "from the others. Leave those recordings out."
            )
        folds.append(Fold(name, train, test))
    return folds


def classes_of(recordings: Sequence[Recording]) -> tuple[str, ...]:
    return tuple(sorted(_counts(recordings), key=lambda label: label != REST))


def _counts(recordings: Sequence[Recording]) -> Counter[str]:
    return Counter(span.label for recording in recordings for span in recording.spans)


def _blocks(span: Span, count: int) -> list[Span]:
    edges = np.linspace(span.start, span.stop, count + 1).astype(int).tolist()
    return [Span(start, stop, span.label) for start, stop in pairwise(edges)]


def _parted(recording: Recording, tested: list[bool]) -> tuple[Recording, Recording]:
    """The training spans keep their distance from the tested ones."""
    guard, spans = round(_GUARD_SECONDS * recording.rate), recording.spans
    test = [span for span, is_tested in zip(spans, tested, strict=True) if is_tested]
    stops, starts = [-(2**62)] + [s.stop for s in test], [s.start for s in test] + [2**62]
    train, passed = [], 0
    for span, is_tested in zip(spans, tested, strict=True):
        passed += is_tested
        if not is_tested:
            start, stop = (
                max(span.start, stops[passed] + guard),
                min(span.stop, starts[passed] - guard),
            )
            train.append(replace(span, start=start, stop=stop))
    return recording.with_spans(train), recording.with_spans(test)


def require_different(recordings: Sequence[Recording]) -> None:
    marks = [_landmarks(recording.samples) for recording in recordings]
    owners: dict[bytes, int] = {}
    for index, own in enumerate(marks):
        shared = Counter(owners[mark] for mark in own if mark in owners)
        for other, count in shared.items():
            if count >= _SHARED * min(len(own), len(marks[other])):
                raise ModelError(
                    f"{recordings[index].name} has the same signal as {recordings[other].name}, "
                    "whole or in part, so it would be tested on what it trained. "
                    "Give each recording once."
                )
        owners |= dict.fromkeys(own, index)


def _landmarks(samples: Floats) -> set[bytes]:
    """Digests of stretches chosen by their content, so that a trimmed copy has the same ones."""
    from scipy.ndimage import maximum_filter1d  # slow to load

    steps = np.abs(np.diff(samples, axis=0)).sum(axis=1)
    peaks = np.flatnonzero((steps == maximum_filter1d(steps, 2 * _REACH + 1)) & (steps > 0))
    parts = [samples[peak : peak + _REACH] for peak in peaks if peak + _REACH <= len(samples)]
    return {hashlib.sha256(part.tobytes()).digest() for part in parts or [samples]}
