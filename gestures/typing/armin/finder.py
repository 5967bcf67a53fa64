"""Finding taps in a stream, by their phases."""

import math
from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.typing.phases import BACKGROUNDS, HOP_SECONDS, PHASES, Phases, Tap

TAP_COST, _SWITCH_COST = 3.0, 2.0  # in log odds
_OVERTIME_COST = 3.0  # a frame. Without it, the same key twice passes for one long tap
_PATIENCE_SECONDS, _REMEMBERED_SECONDS = 0.5, 4.0


class TapFinder:
    """Frames in, taps out: the likeliest path (Viterbi's rule), settled after half a second.

    A tap seldom lasts more than `longest` frames.
    """

    def __init__(self, phases: Phases, longest: float) -> None:
        self._longest = longest
        self._phases, keys = phases, len(phases.whiteners) - 1
        self._idle, self._tapping = np.zeros(BACKGROUNDS), np.full((keys, PHASES), -np.inf)
        # For each state's best path: the taps that it has ended, and where the present one began.
        self._idle_taps: list[tuple[Tap, ...]] = [()] * BACKGROUNDS
        self._taps = np.empty((keys, PHASES), object)
        self._taps.fill(())
        self._starts = np.zeros((keys, PHASES), int)
        self._frame = self._settled = 0
        self._fits: deque[Floats] = deque(maxlen=round(_REMEMBERED_SECONDS / HOP_SECONDS))

    @property
    def is_idle(self) -> bool:
        return bool(self._idle.max() > self._tapping.max()) and not self._best()

    def step(self, frame: Floats) -> list[Tap]:
        scores = self._phases.scores(frame[None])[0]
        self._fits.append(scores[BACKGROUNDS:].reshape(-1, PHASES).max(axis=1))
        self._tapping -= _OVERTIME_COST * (self._frame - self._starts > self._longest)
        state, key = int(self._idle.argmax()), int(self._tapping[:, -1].argmax())
        free, taps = self._idle[state], self._idle_taps[state]
        if self._tapping[key, -1] > free:
            free = self._tapping[key, -1]
            taps = (
                *self._unsettled(self._taps[key, -1]),
                (int(self._starts[key, -1]), self._frame),
            )
        entered = free - _SWITCH_COST > self._idle
        self._idle_taps = [
            taps if new else old for new, old in zip(entered, self._idle_taps, strict=True)
        ]
        self._idle = np.maximum(self._idle, free - _SWITCH_COST) + scores[:BACKGROUNDS]
        before = [np.roll(each, 1, axis=1) for each in (self._tapping, self._taps, self._starts)]
        before[0][:, 0], before[2][:, 0] = free - TAP_COST, self._frame
        before[1][:, 0].fill(taps)
        moved = before[0] > self._tapping
        for now, earlier in zip((self._tapping, self._taps, self._starts), before, strict=True):
            now[moved] = earlier[moved]
        self._tapping += scores[BACKGROUNDS:].reshape(-1, PHASES)
        best = max(self._idle.max(), self._tapping.max())
        self._idle -= best
        self._tapping -= best
        self._frame += 1
        return self._settle(self._frame - round(_PATIENCE_SECONDS / HOP_SECONDS))

    def finish(self) -> list[Tap]:
        found, key = self._settle(math.inf), int(self._tapping[:, -1].argmax())
        last = (int(self._starts[key, -1]), self._frame)
        return found + list(self._unsettled((last,))) * bool(self._tapping[key, -1] == 0)

    def fits(self, tap: Tap) -> Floats:
        """`(keys,)`: the log odds of a recent tap under each key's phases."""
        first = self._frame - len(self._fits)
        return np.array(self._fits)[max(0, tap[0] - first) : max(0, tap[1] - first)].sum(axis=0)

    def _best(self) -> tuple[Tap, ...]:
        if self._idle.max() > self._tapping.max():
            return self._unsettled(self._idle_taps[int(self._idle.argmax())])
        return self._unsettled(self._taps.flat[int(self._tapping.argmax())])

    def _unsettled(self, taps: tuple[Tap, ...]) -> tuple[Tap, ...]:
        return tuple(tap for tap in taps if sum(tap) > 2 * self._settled)

    def _settle(self, until: float) -> list[Tap]:
        found = [tap for tap in self._best() if tap[1] <= until]
        self._settled = found[-1][1] if found else self._settled
        return found
