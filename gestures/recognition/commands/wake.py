"""The wake gesture: one gesture made twice, by an arm that is otherwise at rest."""

import math
from collections import deque
from dataclasses import dataclass

from gestures.recognition.commands.bursts import Burst, BurstFinder
from gestures.recognition.events import Decision, Edge
from gestures.recognition.model import Model
from gestures.vocabulary import REST

# All are a little wider than what people are told, which is onsets 0.5 to 1.5 s apart, and rest
# from 1 s before to 0.5 s after.
GAP_SECONDS = (0.35, 1.8)
STILL_BEFORE_SECONDS = (0.9, 0.25)
WAIT_SECONDS, STILL_AFTER_SECONDS = 0.42, 0.28  # the last part of the wait must be still
LONGEST_SECONDS = 1.8
# Activities, as shares of the weaker of the two moves.
STILL_BEFORE, STILL_AFTER = 0.12, 0.18
LEAST_HEIGHT = 0.5  # of the gesture's calibrated activity
# A move's doubt is the logarithm of its mismatch, and up to `FAINT` more if it is weak.
MOVE_LIMIT, PAIR_LIMIT, FAINT, FULL_HEIGHT = 1.4, 1.0, 2.0, 1.2
RIVAL_RATIO = 1.5  # another gesture may fit one of the moves this much better
# Letting go can be a burst of its own, which is brief and comes soon after the move.
RELEASE_SECONDS, RELEASE_WITHIN_SECONDS = 0.28, 0.5

SLOW_HOLD_SECONDS = (0.8, 6.0)
SLOW_PAUSE_SECONDS = 5.0
SLOW_BEFORE_SECONDS, SLOW_AFTER_SECONDS = 1.0, 0.5


@dataclass(frozen=True)
class _Move:
    onset: float
    end: float
    peak: float
    doubt: float


class QuickWake:
    """`made` is how many of the two moves have been seen, for feedback."""

    def __init__(self, model: Model, gesture: str) -> None:
        self._number = model.gestures.index(gesture)
        self._height = model.activities[self._number]
        self._finder = BurstFinder(LEAST_HEIGHT * self._height, model.channels)
        self._moves: deque[_Move] = deque(maxlen=3)
        self._pair: tuple[_Move, _Move] | None = None
        self.made = 0

    def __call__(self, heard: Decision, _command: Decision) -> bool:
        """Whether the pattern is complete. It takes a decision from before and after the gate."""
        if burst := self._finder.add(heard):
            self._take(burst)
        moves, now = self._moves, heard.time
        if heard.detail is None or (moves and now - moves[-1].end > GAP_SECONDS[1]):
            self._forget()
        if self._pair is None or now - moves[-1].end < WAIT_SECONDS or self._finder.is_rising:
            return False
        peak = min(move.peak for move in self._pair)
        if self._finder.mean_activity(now - STILL_AFTER_SECONDS, now) > STILL_AFTER * peak:
            return False
        self._forget()
        return True

    def _forget(self) -> None:
        self._moves.clear()
        self._pair, self.made = None, 0

    def _take(self, burst: Burst) -> None:
        moves, mismatches = self._moves, burst.mismatches()
        own, length = mismatches[self._number], burst.end - burst.onset
        doubt = math.log(own + 1e-9) + FAINT * max(0, 1 - burst.peak / self._height / FULL_HEIGHT)
        is_close = bool(moves) and burst.onset - moves[-1].end < RELEASE_WITHIN_SECONDS
        if is_close and length < min(RELEASE_SECONDS, 0.75 * (moves[-1].end - moves[-1].onset)):
            return
        if doubt > MOVE_LIMIT or own > RIVAL_RATIO * mismatches.min():
            if not (is_close and length < 2 * RELEASE_SECONDS):
                self._forget()
            return
        move = _Move(burst.onset, burst.end, burst.peak, doubt)
        self._pair = next(((first, move) for first in moves if self._is_pair(first, move)), None)
        moves.append(move)
        self.made = 2 if self._pair else int(self._comes_from_rest(move, move.peak))

    def _is_pair(self, first: _Move, second: _Move) -> bool:
        return (
            GAP_SECONDS[0] <= second.onset - first.onset <= GAP_SECONDS[1]
            and second.end - second.onset <= LONGEST_SECONDS
            and first.doubt + second.doubt <= PAIR_LIMIT
            and self._comes_from_rest(first, min(first.peak, second.peak))
        )

    def _comes_from_rest(self, move: _Move, peak: float) -> bool:
        start, stop = (move.onset - seconds for seconds in STILL_BEFORE_SECONDS)
        return self._finder.mean_activity(start, stop) <= STILL_BEFORE * peak


@dataclass(frozen=True)
class _Hold:
    start: float
    end: float


class SlowWake:
    """Two holds of a second or more, up to five seconds apart, with no other gesture near them.

    It goes by the decoder, which can follow an arm that never becomes quite still.
    """

    def __init__(self, gesture: str) -> None:
        self._gesture = gesture
        self._holds: list[_Hold] = []
        self._began: float | None = None
        self._other_at = -math.inf

    @property
    def made(self) -> int:
        return len(self._holds)

    def __call__(self, heard: Decision, command: Decision) -> bool:
        now, holds = heard.time, self._holds
        if heard.detail is None:
            holds.clear()
            self._began, self._other_at = None, -math.inf
        elif command.gesture not in (REST, self._gesture):
            holds.clear()
            self._began, self._other_at = None, now
        for event in command.events:
            if event.gesture == self._gesture and event.edge is Edge.START:
                is_alone = event.onset - self._other_at >= SLOW_BEFORE_SECONDS
                self._began = event.onset if is_alone or holds else None
            elif event.gesture == self._gesture:
                self._ended(event.onset)
        if not holds or heard.gesture != REST:
            return False
        is_done = len(holds) == 2 and now - holds[-1].end >= SLOW_AFTER_SECONDS
        if is_done or now - holds[-1].end > SLOW_PAUSE_SECONDS:
            holds.clear()
        return is_done

    def _ended(self, end: float) -> None:
        began, self._began = self._began, None
        is_hold = began is not None and SLOW_HOLD_SECONDS[0] <= end - began <= SLOW_HOLD_SECONDS[1]
        if began is not None and is_hold and len(self._holds) < 2:
            self._holds.append(_Hold(began, end))
        else:
            self._holds.clear()
            self._other_at = end
