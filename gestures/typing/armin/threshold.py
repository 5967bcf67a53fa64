"""The paper's way to tell taps from rest: one threshold on the activity."""

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recordings.keys import Keystroke
from gestures.typing.armin.onsets import Segmenter, window_and_hop

HOME_KEYS = ("asdf", "jkl")  # the threshold is set from the first of these that was typed
_AROUND_SECONDS = (0.3, 0.6)  # a tap's span before and after its key-down
_THRESHOLD_SHARES = (0.5, 0.4, 0.6, 0.3, 0.75, 0.22, 0.9, 0.15)  # the paper's is the first
_RESTING_PERCENTILE = 20


def tap_span(windows: tuple[int, int], rate: float) -> tuple[int, int]:
    """A segmenter's windows, which count from 1, as samples."""
    window, hop = window_and_hop(rate)
    return max(0, windows[0] * hop - window), windows[1] * hop


def best_threshold(levels: list[Floats], keys: list[list[Keystroke]], rate: float) -> float:
    """The share of the home keys' mean activity that finds the taught taps best."""
    hop, around = window_and_hop(rate)[1], dict[str, list[float]]()
    for level, typed in zip(levels, keys, strict=True):
        for sample, key in typed:
            start, stop = sample - _AROUND_SECONDS[0] * rate, sample + _AROUND_SECONDS[1] * rate
            around.setdefault(key, []).extend(
                level[max(0, int(start / hop)) : int(stop / hop)].tolist()
            )
    home = next((found for row in HOME_KEYS if (found := set(row) & set(around))), set(around))
    usual = float(np.mean([np.mean(around[key] or [0]) for key in home]))
    # Under the arm's rest all is one long tap, so the shares are also tried from there up.
    rest = float(np.percentile(np.concatenate(levels), _RESTING_PERCENTILE))
    thresholds = [low + share * (usual - low) for low in (0, rest) for share in _THRESHOLD_SHARES]
    return max(
        dict.fromkeys(max(threshold, rest) for threshold in thresholds),
        key=lambda threshold: sum(
            1 if inside.size else -1
            for level, typed in zip(levels, keys, strict=True)
            for _, inside in _taps(level > threshold, typed, rate)
        ),
    )


def _taps(active: Bools, typed: list[Keystroke], rate: float) -> list[tuple[tuple[int, int], Ints]]:
    """Each tap that is found, with the numbers of the keys that went down in it."""
    segmenter, times = Segmenter(), np.array([sample for sample, _ in typed])
    ended = [*(segmenter.step(is_active) for is_active in active.tolist()), segmenter.finish()]
    spans = [tap_span(windows, rate) for windows in ended if windows]
    early = _AROUND_SECONDS[0] * rate / 2
    return [
        (span, np.flatnonzero((times >= span[0] - early) & (times < span[1]))) for span in spans
    ]


def spans_by_threshold(active: Bools, typed: list[Keystroke], rate: float) -> list[tuple[int, int]]:
    """For each key, the tap that was found around it alone; or else a span of the usual length."""
    before, after = (round(seconds * rate) for seconds in _AROUND_SECONDS)
    spans = [(sample - before, sample + after) for sample, _ in typed]
    for span, inside in _taps(active, typed, rate):
        if len(inside) == 1:
            spans[inside[0]] = span
    return spans
