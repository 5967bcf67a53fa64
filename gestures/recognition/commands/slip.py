"""Noticing, from the moves that a person makes anyway, that the band has turned on the arm."""

from collections import deque

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.commands.bursts import Burst, BurstFinder
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.signal.placement import Placement, feature_map

MOVES = 5  # in a row, which one turn must explain
FURTHEST_DEGREES = 100  # beyond this, one gesture can pass for another
LEAST_DEGREES, _STEP_DEGREES = 17, 5.625
# Mismatches of a move's mean, which are lower than those of single windows.
FITS, GAIN = 0.8, 2.0
LOST, LOST_MOVES = 1.5, 6
_LEAST_HEIGHT = 0.6  # of the faintest gesture's calibrated activity
_STILL_SECONDS, _STILL_SHARE = (0.4, 0.15), 0.15
_SHORTEST_WINDOWS = 4
_FORGOTTEN_SECONDS = 120.0


class SlipWatch:
    """It looks only at firm moves out of a still arm, which daily life has few of."""

    def __init__(self, model: Model) -> None:
        channels = model.channels
        self._finder = BurstFinder(_LEAST_HEIGHT * min(model.activities))
        self._score = model.mismatch.scorer(np.ones(model.statistics.patterns.means.shape[1], bool))
        furthest = FURTHEST_DEGREES if channels > 3 else 0  # fewer electrodes form no ring
        degrees = np.arange(_STEP_DEGREES, furthest, _STEP_DEGREES)
        turns = [0.0, *(way * each * channels / 360 for each in degrees for way in (1, -1))]
        self._placements = [Placement(float(turn)) for turn in turns]
        self._channels = channels
        self._moves: deque[tuple[float, Floats]] = deque(maxlen=max(MOVES, LOST_MOVES))
        self.is_lost = False
        """Whether the latest moves were all unlike every gesture, however the band is turned."""

    def __call__(self, decision: Decision) -> Placement | None:
        """How the band has turned, once that is clear. The model should then follow it."""
        burst = self._finder.add(decision)
        if burst is None or decision.bad_channels or not self._is_deliberate(burst):
            return None
        features = np.mean([detail.features for detail in burst.top], axis=0)
        undone = [
            feature_map(Placement(-each.turn), self._channels) @ features
            for each in self._placements
        ]
        self._moves.append((burst.end, np.log(self._score(np.array(undone)).min(axis=1) + 1e-9)))
        while burst.end - self._moves[0][0] > _FORGOTTEN_SECONDS:
            self._moves.popleft()
        misfits = np.array([misfit for _, misfit in self._moves])
        self.is_lost = len(misfits) >= LOST_MOVES and bool((misfits[:, 0] > np.log(LOST)).all())
        return self._turn(misfits[-MOVES:]) if len(misfits) >= MOVES else None

    def _is_deliberate(self, burst: Burst) -> bool:
        before = self._finder.mean_activity(*(burst.onset - each for each in _STILL_SECONDS))
        return len(burst.top) >= _SHORTEST_WINDOWS and before <= _STILL_SHARE * burst.peak

    def _turn(self, misfits: Floats) -> Placement | None:
        """`misfits (moves, placements)`. One of the moves may be something else."""
        best = int(misfits.mean(axis=0).argmin())
        gains, placement = np.sort(misfits[:, 0] - misfits[:, best]), self._placements[best]
        is_clear = gains[1] > np.log(GAIN) and np.median(misfits[:, best]) < np.log(FITS)
        is_far = abs(placement.degrees(self._channels)) >= LEAST_DEGREES - 1
        return placement if is_clear and is_far else None
