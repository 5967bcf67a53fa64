"""Why a play went badly, from what the arm did around each miss."""

from bisect import bisect_left, bisect_right
from collections import Counter
from enum import Enum, auto
from statistics import mean

import numpy as np

from calibration.procedure.cues import Cue
from game.activities.base.letting_go import is_tense
from game.activities.base.rules import Grade, Judgement, Moment, Rules
from gestures.arrays import Floats
from gestures.vocabulary import REST

_FEWEST_NOTES, _MANY_MISSED = 6, 0.5
_FAULTY_SHARE = 0.25  # of the time, with an electrode left out
_EARLY_SECONDS, _LATE_SECONDS = 1.0, 2.0  # outside a note's window, a move still answers it
# In tension. A faint effort must stand out from the arm's own noise, within these limits.
_FAINT_RANGE, _OVER_NOISE, _CLEAR = (0.02, 0.15), 5.0, 0.7
_EFFORT_MOMENTS = 8  # that an effort lasts at least. Noise is briefer.
_KEEPING_ON = 0.3  # moves a note. Someone who makes these and skips the rest cannot keep up.


class Cause(Enum):
    FAULTY_SENSOR = auto()
    TENSE = auto()
    LATE = auto()
    EARLY = auto()
    FAINT = auto()
    UNRECOGNISED = auto()  # a clear effort that was no gesture
    WRONG_GESTURE = auto()
    NOT_HELD = auto()
    FLAILING = auto()
    NO_MOVEMENT = auto()


class Causes:
    """Is shown every moment of a play, with what the rules made of it."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._moments: list[Moment] = []
        self._spare: list[Moment] = []  # the starts of moves that caught no note
        self._caught: set[int | None] = set()
        self._starts = self._faulty = 0

    def add(self, moment: Moment, judgements: list[Judgement], *, is_faulty: bool) -> None:
        while self._moments and self._moments[-1].time > moment.time:  # play has gone back
            self._moments.pop()
        self._moments.append(moment)
        self._faulty += is_faulty
        self._starts += moment.started
        caught = {j.note for j in judgements if j.grade.is_hit or j.grade is Grade.BEGUN}
        self._caught |= caught
        if moment.started and not caught:
            self._spare.append(moment)

    def main(self) -> Cause | None:
        """That of most misses. None if few were missed, or if the arm does not tell why."""
        rules, notes = self._rules, len(self._rules.results)
        if notes < _FEWEST_NOTES or rules.hits >= _MANY_MISSED * notes or not self._moments:
            return None
        if self._faulty > _FAULTY_SHARE * len(self._moments):
            return Cause.FAULTY_SENSOR
        if rules.strays > 1.5 * notes:
            return Cause.FLAILING
        efforts, missed = _unseen_efforts(self._moments), rules.missed()
        noise = np.median(np.abs(efforts[_EFFORT_MOMENTS:] - efforts[:-_EFFORT_MOMENTS]))
        faint = float(np.clip(_OVER_NOISE * noise, *_FAINT_RANGE))
        votes = Counter(self._of(note, window, faint) for note, window in missed.items())
        cause = max(votes, key=lambda each: votes[each], default=None)
        if cause is Cause.NO_MOVEMENT and self._starts >= _KEEPING_ON * notes:
            return Cause.LATE if any(window.gesture for window in missed.values()) else None
        return cause

    def _of(self, note: int, window: Cue, faint: float) -> Cause | None:
        first = bisect_left(self._moments, window.start, key=lambda moment: moment.time)
        stop = bisect_right(self._moments, window.stop, key=lambda moment: moment.time)
        moments = self._moments[first:stop]
        if note in self._caught:
            return Cause.NOT_HELD
        if window.gesture == REST:
            return Cause.TENSE if any(map(is_tense, moments)) else Cause.NO_MOVEMENT
        if not window.gesture and any(moment.started for moment in moments):
            return None  # any move would do, so it is the aim that was off
        return self._of_moves(window) or (_of_muscles(moments, faint) if moments else None)

    def _of_moves(self, window: Cue) -> Cause | None:
        since, until = window.start - _EARLY_SECONDS, window.stop + _LATE_SECONDS
        near = [move for move in self._spare if since <= move.onset <= until]
        within = [move for move in near if window.start <= move.onset <= window.stop]
        if within:
            is_right = any(move.gesture == window.gesture for move in within)
            return Cause.FLAILING if is_right else Cause.WRONG_GESTURE
        if right := [move.onset for move in near if move.gesture == window.gesture]:
            nearest = min(right, key=lambda onset: abs(onset - (window.start + window.stop) / 2))
            return Cause.LATE if nearest > window.stop else Cause.EARLY
        return None


def _of_muscles(moments: list[Moment], faint: float) -> Cause:
    """No move was recognised for the note."""
    if mean(map(is_tense, moments)) > 0.8:
        return Cause.TENSE
    effort = _unseen_efforts(moments).max()
    if effort >= _CLEAR:
        return Cause.UNRECOGNISED
    return Cause.FAINT if effort >= faint else Cause.NO_MOVEMENT


def _unseen_efforts(moments: list[Moment]) -> Floats:
    """The lasting tension in which no gesture was recognised."""
    unseen = [moment.tension if moment.gesture == REST else 0.0 for moment in moments]
    return np.convolve(unseen, np.ones(_EFFORT_MOMENTS) / _EFFORT_MOMENTS)
