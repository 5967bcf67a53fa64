"""Noticing, from the moves that a person makes anyway, that the band has turned on the arm."""

from collections import deque
from typing import NamedTuple

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.commands.bursts import Burst, BurstFinder
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.signal.placement import Placement, feature_map

MOVES = 5  # in a row, which one turn must explain
FURTHEST_DEGREES = 100  # beyond this, one gesture can pass for another
LEAST_DEGREES, _STEP_DEGREES = 16, 5.625
# Mismatches of a move's mean, which are lower than those of single windows.
FITS, GAIN = 0.8, 2.0
LOST, LOST_MOVES = 1.5, 6
_LEAST_HEIGHT = 0.6  # of the faintest gesture's calibrated activity
_STILL_SECONDS, _STILL_SHARE = (0.4, 0.15), 0.15
_SHORTEST_WINDOWS = 4
_SAME_SHAPE = 0.17
_MOST_TONE = 0.1  # more changes a move as much as a turn does
_FORGOTTEN_SECONDS = 120.0


class _FirmMove(NamedTuple):
    """`misfits (placements, gestures)` are log mismatches, and `shape (channels,)` is the log
    amplitudes less their mean."""

    end: float
    misfits: Floats
    shape: Floats
    is_second: bool


class SlipWatch:
    """It looks only at firm moves out of a still arm, which daily life has few of.

    One untaught move, repeated, can look just like a turned gesture. So the moves must be of two
    gestures, or be attempts at waking: pairs whose onsets are at most `pair_seconds` apart.
    """

    def __init__(self, model: Model, pair_seconds: float = 0.0) -> None:
        channels = model.channels
        self._finder = BurstFinder(_LEAST_HEIGHT * min(model.activities), channels)
        self._score = model.mismatch.scorer(np.ones(model.statistics.patterns.means.shape[1], bool))
        furthest = FURTHEST_DEGREES if model.statistics.is_ring and channels > 3 else 0
        degrees = np.arange(_STEP_DEGREES, furthest, _STEP_DEGREES)
        turns = [0.0, *(way * each * channels / 360 for each in degrees for way in (1, -1))]
        self._placements = [Placement(float(turn)) for turn in turns]
        self._channels = channels
        self._moves: deque[_FirmMove] = deque(maxlen=max(MOVES, LOST_MOVES))
        self._pair_seconds, self._is_alone = pair_seconds, len(model.gestures) == 1
        self._onset = -np.inf
        self.is_lost = False
        """Whether the latest moves were all unlike every gesture."""

    @property
    def is_being_woken(self) -> bool:
        """Whether the latest moves were one and the same, and came in pairs."""
        latest = list(self._moves)[-MOVES:]
        if sum(move.is_second for move in latest) < 2:
            return False
        return bool(np.std([move.shape for move in latest], axis=0).mean() < _SAME_SHAPE)

    def __call__(self, decision: Decision) -> Placement | None:
        """How the band has turned, once that is clear. The model should then follow it."""
        burst = self._finder.add(decision)
        if burst is None or decision.bad_channels or len(burst.top) < _SHORTEST_WINDOWS:
            return None
        if decision.tone > _MOST_TONE:
            return None
        is_second = burst.onset - self._onset <= self._pair_seconds
        if not (is_second or self._comes_from_rest(burst)):
            return None
        self._onset, moves = -np.inf if is_second else burst.onset, self._moves
        features = np.mean([detail.features for detail in burst.top], axis=0)
        maps = (feature_map(Placement(-each.turn), self._channels) for each in self._placements)
        misfits = np.log(self._score(np.array([matrix @ features for matrix in maps])) + 1e-9)
        amplitudes = features[: self._channels]
        moves.append(_FirmMove(burst.end, misfits, amplitudes - amplitudes.mean(), is_second))
        while burst.end - moves[0].end > _FORGOTTEN_SECONDS:
            moves.popleft()
        unturned = min(move.misfits[0].min() for move in moves)
        self.is_lost = len(moves) >= LOST_MOVES and bool(unturned > np.log(LOST))
        latest = np.array([move.misfits for move in moves])[-MOVES:]
        return self._turn(latest) if len(latest) == MOVES else None

    def _comes_from_rest(self, burst: Burst) -> bool:
        before = self._finder.activity.mean(*(burst.onset - each for each in _STILL_SECONDS))
        return before <= _STILL_SHARE * burst.peak

    def _turn(self, by_gesture: Floats) -> Placement | None:
        """`by_gesture (moves, placements, gestures)`. One of the moves may be something else,
        but none may be a gesture that shows the band to be where it was."""
        misfits = by_gesture.min(axis=2)
        best = int(misfits.mean(axis=0).argmin())
        gains, placement = np.sort(misfits[:, 0] - misfits[:, best]), self._placements[best]
        is_clear = gains[1] > np.log(GAIN) and np.median(misfits[:, best]) < np.log(FITS)
        is_clear &= not ((misfits[:, 0] < np.log(FITS)) & (misfits[:, 0] < misfits[:, best])).any()
        is_far = abs(placement.degrees(self._channels)) >= LEAST_DEGREES
        is_varied = len(set(by_gesture[:, best].argmin(axis=1).tolist())) > 1
        is_trusted = is_varied or self._is_alone or self.is_being_woken
        return placement if is_clear and is_far and is_trusted else None
