"""From what the cues asked for to what the person did."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.training import prepare
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

SLIP_RATIO = 3.0  # of squared distances. Gestures that merely look alike stay near 1.
MOVEMENT_RISE = 1.35  # on the two electrodes of a ring that rise most, or on any one sensor
_EFFORT_RANGE = 0.4  # in log amplitude


def without_gesture(recordings: Sequence[Recording], gesture: str) -> list[Recording]:
    return [r.with_spans(span for span in r.spans if span.label != gesture) for r in recordings]


def without_slips(recordings: Sequence[Recording]) -> tuple[list[Recording], list[str]]:
    """Unlabel repetitions that were plainly missed or another gesture; also name their gestures.

    At most a third of a gesture's repetitions go: more than that is a finding, not a slip.
    """
    classes, _, examples = prepare(recordings, find_onsets=False)
    numbers, cued, means = examples.by_repetition()
    means = means[:, : recordings[0].channels]
    typical = {k: np.median(means[cued == k], axis=0) for k in np.unique(cued)}
    slips: dict[int, str] = {}
    for k in typical:
        own = np.flatnonzero(cued == k)
        if classes[k] == REST or len(own) < 3 or len(typical) < 2:
            continue
        ratios = {
            i: min(_unlikeness(means[i] - means[j]) for j in own if j != i)
            / (min(np.sum((means[i] - typical[m]) ** 2) for m in typical if m != k) + 0.05)
            for i in own
        }
        worst = sorted(ratios, key=lambda i: -ratios[i])[: len(own) // 3]
        slips |= {int(numbers[i]): classes[k] for i in worst if ratios[i] > SLIP_RATIO}
    number = count()
    kept = [r.with_spans([s for s in r.spans if next(number) not in slips]) for r in recordings]
    return kept, list(slips.values())


def _unlikeness(difference: Floats) -> float:
    """The squared distance between two repetitions' log amplitudes, but for gentle or firm."""
    effort = np.clip(difference.mean(), -_EFFORT_RANGE, _EFFORT_RANGE)
    return float(np.sum((difference - effort) ** 2))


def is_movement(held: Floats, relaxed: Floats, *, is_ring: bool = True) -> bool:
    """Whether `(windows, channels)` amplitudes stand out from the relaxed arm's."""
    rise = np.sort(np.median(held, axis=0) / np.median(relaxed, axis=0))
    return bool((rise[-2:].mean() if is_ring else rise[-1]) > MOVEMENT_RISE)
