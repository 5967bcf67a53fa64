"""Cutting a stream into bursts of muscle activity, whichever gestures they are."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.events import Decision, Detail

DIP_SHARE = 0.45  # of a burst's peak, to which the activity falls before another can begin
ONSET_SHARE = 0.25  # of its rise
_TOP_SHARE = 0.6  # of its peak, above which a window shows what the burst is
_SMOOTHING, _FEW_CHANNELS_SMOOTHING = 0.5, 0.6  # the mean of few channels is more ragged
_FEW_CHANNELS = 3
_KEPT_SECONDS = 12.0


@dataclass(frozen=True)
class Burst:
    """From `onset` until `end`, in seconds. `top` is its strongest windows."""

    onset: float
    end: float
    peak: float
    top: list[Detail]

    def mismatches(self) -> Floats:
        """`(gestures,)`, over the quarter of its top that was nearest to each."""
        return np.percentile([detail.mismatches for detail in self.top], 25, axis=0)


class Activity:
    """The arm's smoothed activity over the last seconds."""

    def __init__(self, channels: int) -> None:
        self._smoothing = _SMOOTHING if channels > _FEW_CHANNELS else _FEW_CHANNELS_SMOOTHING
        self._levels: deque[tuple[float, float, float]] = deque()

    def add(self, decision: Decision) -> float:
        """Returns the level now."""
        detail, levels = decision.detail, self._levels
        if detail is None:  # the signal broke off, so nothing from before it counts
            levels.clear()
            return 0.0
        before = levels[-1][1] if levels else 0.0
        level = detail.activity + self._smoothing * (before - detail.activity)
        # Daily life also raises the background, but unlike tone it wavers to both sides of that.
        unrest = min(level + max(0.0, decision.tone), abs(level))
        levels.append((decision.time, level, unrest))
        while levels[0][0] < decision.time - _KEPT_SECONDS:
            levels.popleft()
        return levels[-1][1]

    def mean(self, start: float, stop: float) -> float:
        """How far from still it was between two recent times; infinite if there was no signal."""
        levels = [level for time, _, level in self._levels if start <= time <= stop]
        return sum(levels) / len(levels) if levels else np.inf


class BurstFinder:
    """A burst reaches an activity of `least`. Two quick moves are two bursts, even where the arm
    does not relax enough between them for the decoder to end the first."""

    def __init__(self, least: float, channels: int) -> None:
        self._least, self.activity = least, Activity(channels)
        self._windows: deque[tuple[float, float, Detail]] = deque()  # since the latest trough
        self._peak = self._trough = 0.0

    @property
    def is_rising(self) -> bool:
        """Whether a burst is under way."""
        return self._peak > 0

    def add(self, decision: Decision) -> Burst | None:
        """The burst that has just ended, if one has."""
        detail, time, windows = decision.detail, decision.time, self._windows
        level = self.activity.add(decision)
        if detail is None:
            windows.clear()
            self._peak = self._trough = 0.0
            return None
        if not self._peak and (level <= self._trough or not windows):
            windows.clear()
            self._trough = level
        windows.append((time, level, detail))
        while windows[0][0] < time - _KEPT_SECONDS:
            windows.popleft()
        if self._peak or level > max(self._least, self._trough / DIP_SHARE):
            self._peak = max(self._peak, level)
        return self._ended(time) if self._peak and level < DIP_SHARE * self._peak else None

    def _ended(self, now: float) -> Burst:
        peak, windows, self._peak = self._peak, list(self._windows), 0.0
        self._windows.clear()
        strong = [i for i, (_, level, _) in enumerate(windows) if level >= _TOP_SHARE * peak]
        strong = strong or [len(windows) - 1]  # the peak of a very long one is forgotten
        foot = max(0.0, self._trough) + ONSET_SHARE * (peak - max(0.0, self._trough))
        first = next((i + 1 for i in range(strong[0], -1, -1) if windows[i][1] < foot), 0)
        onset = windows[min(first, strong[0])][0]
        return Burst(onset, now, peak, [windows[i][2] for i in strong])
