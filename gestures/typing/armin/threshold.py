"""The paper's way to find taps: one threshold on the activity, which is RMS x sample entropy."""

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recordings.keys import Keystroke
from gestures.typing.armin.features import TOLERANCE, sample_entropy

HOP_SECONDS = 0.06
FEWEST_WINDOWS = 5
_FEWEST_SAMPLES = 30  # entropy needs them, also where they last longer than a hop
_MOST_WINDOWS = 25  # an arm that never relaxes must not make one endless tap

HOME_KEYS = ("asdf", "jkl")  # the threshold is set from the first of these that was typed
_AROUND_SECONDS = (0.3, 0.6)  # a tap's span before and after its key-down
_THRESHOLD_SHARES = (0.5, 0.4, 0.6, 0.3, 0.75, 0.22, 0.9, 0.15)  # the paper's is the first
_RESTING_PERCENTILE = 20


def window_and_hop(rate: float) -> tuple[int, int]:
    hop = max(1, round(HOP_SECONDS * rate))
    return max(hop, _FEWEST_SAMPLES), hop


def activity(windows: Floats) -> Floats:
    """Scaled `(windows, channels, length) -> (windows,)`: the sum of RMS x entropy."""
    entropies = np.reshape([sample_entropy(w.T, TOLERANCE) for w in windows], windows.shape[:2])
    return (entropies * np.sqrt((windows**2).mean(axis=2))).sum(axis=1)


class Segmenter:
    """Active and quiet windows in, taps out.

    One quiet window between active ones is mended, and fewer than five active ones are noise.
    """

    def __init__(self) -> None:
        self._count = 0
        self._first: int | None = None
        self._last = 0

    @property
    def is_idle(self) -> bool:
        return self._first is None

    def step(self, is_active: bool) -> tuple[int, int] | None:
        """The first and last window of a tap that has just ended."""
        self._count += 1
        if is_active:
            self._first, self._last = (
                self._count if self._first is None else self._first,
                self._count,
            )
        if self._first is None:
            return None
        is_over = self._count - self._last >= 2 or self._count - self._first >= _MOST_WINDOWS
        return self.finish() if is_over else None

    def finish(self) -> tuple[int, int] | None:
        first, self._first = self._first, None
        return (
            (first, self._last)
            if first is not None and self._last - first + 1 >= FEWEST_WINDOWS
            else None
        )


def tap_span(windows: tuple[int, int], rate: float) -> tuple[int, int]:
    """A segmenter's windows, which count from 1, as samples."""
    window, hop = window_and_hop(rate)
    return max(0, windows[0] * hop - window), windows[1] * hop


def best_threshold(activities: list[Floats], keys: list[list[Keystroke]], rate: float) -> float:
    """The share of the home keys' mean activity that finds the taught taps best."""
    hop, around = window_and_hop(rate)[1], dict[str, list[float]]()
    for own, typed in zip(activities, keys, strict=True):
        for sample, key in typed:
            start, stop = sample - _AROUND_SECONDS[0] * rate, sample + _AROUND_SECONDS[1] * rate
            around.setdefault(key, []).extend(
                own[max(0, int(start / hop)) : int(stop / hop)].tolist()
            )
    home = next((found for row in HOME_KEYS if (found := set(row) & set(around))), set(around))
    usual = float(np.mean([np.mean(around[key] or [0]) for key in home]))
    # Under the arm's rest all is one long tap, so the shares are also tried from there up.
    rest = float(np.percentile(np.concatenate(activities), _RESTING_PERCENTILE))
    thresholds = [low + share * (usual - low) for low in (0, rest) for share in _THRESHOLD_SHARES]
    return max(
        dict.fromkeys(max(threshold, rest) for threshold in thresholds),
        key=lambda threshold: sum(
            1 if inside.size else -1
            for own, typed in zip(activities, keys, strict=True)
            for _, inside in _taps(own > threshold, typed, rate)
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
