"""Telling signal that has been lost from an arm that has relaxed."""

import math
from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.signal.chunk import Chunk
from gestures.vocabulary import REST

# Raw signal never stands still for so long, and over so many values. A quiet sensor repeats a few.
_STILL_SECONDS, _STILL_VALUES = 0.04, 60
_AFTER_SECONDS = 0.35  # until the windows are clear of it, and the filter has stopped ringing
_ABOVE_ZERO = 0.2  # of its baseline's level, for an envelope's rest


class LostSignal:
    """Follows one stream. Signal is lost across a gap, where it stands still, and where most
    electrodes have failed. An envelope may stand still, but not at zero after a sudden fall."""

    def __init__(self, model: Model) -> None:
        known, self._rate = model.statistics, model.rate
        working = int(known.connected.sum())
        # A band carries on with half of its electrodes. Separate sensors each have their muscle.
        self._most_failed = working // 2 if known.is_ring else (working - 1) // 2
        self._fall_from: Floats | None = None
        self._shortest: float = max(_STILL_SECONDS * model.rate, _STILL_VALUES / model.channels)
        if known.is_level:
            self._fall_from = np.full(model.channels, np.inf)
            self._shortest = _STILL_SECONDS * model.rate
            if (baseline := known.baseline) is not None:
                is_raised = baseline.rest > _ABOVE_ZERO * baseline.level
                self._fall_from[is_raised] = baseline.rest[is_raised] / 2
        elif REST in model.classes and model.rest_amplitudes.max() < 2 * known.floor:
            self._most_failed, self._shortest = working, math.inf  # this sensor is mute at rest
        self._last: Floats = np.full((1, model.channels), np.nan)
        self._repeats, self._may_be_lost = 0, True
        self._still_times: deque[float] = deque()
        self._still_at, self._has_begun = -math.inf, False
        self.is_lost = False
        """As of the latest decision."""

    def hear(self, chunk: Chunk) -> None:
        """Before its decisions. The recogniser notices only stillness that fills a whole window."""
        rows = np.concatenate([self._last, chunk.samples])
        self._last = rows[-1:]
        for i, is_same in enumerate((rows[1:] == rows[:-1]).all(axis=1).tolist(), start=1):
            self._repeats = self._repeats + 1 if is_same else 0
            if self._fall_from is not None and not is_same:
                self._may_be_lost = not rows[i].any() and (rows[i - 1] > self._fall_from).any()
            if self._repeats >= self._shortest and self._may_be_lost:
                self._still_times.append(chunk.time - (len(rows) - 1 - i) / self._rate)

    def __call__(self, decision: Decision) -> bool:
        while self._still_times and self._still_times[0] <= decision.time:
            self._still_at = self._still_times.popleft()
        is_after_gap = self._has_begun and not decision.amplitudes
        self._has_begun |= bool(decision.amplitudes)
        self.is_lost = (
            is_after_gap
            or len(decision.bad_channels) > max(0, self._most_failed)
            or decision.time - self._still_at < _AFTER_SECONDS
        )
        return self.is_lost
