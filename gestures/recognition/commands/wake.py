"""The wake gesture: one gesture made two or three times, by an arm that is otherwise at rest."""

import math
from collections import deque
from dataclasses import dataclass, field
from enum import Enum, auto

from gestures.recognition.commands.bursts import Activity, Burst, BurstFinder
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.vocabulary import REST

# All are a little wider than what people are told, which is onsets 0.5 to 1.5 s apart, and rest
# from 1 s before to 0.5 s after.
GAP_SECONDS = (0.35, 1.8)
STILL_BEFORE_SECONDS = (0.9, 0.25)
WAIT_SECONDS, STILL_AFTER_SECONDS = 0.42, 0.28  # the last part of the wait must be still
LONGEST_SECONDS, LONGEST_WAIT_SECONDS = 1.8, 0.8
# Activities, as shares of the weaker of the two moves.
STILL_BEFORE, STILL_AFTER = 0.12, 0.18
LEAST_HEIGHT = 0.5  # of the gesture's calibrated activity
# A move's doubt is the logarithm of its mismatch, and up to `FAINT` more if it is weak.
MOVE_LIMIT, PAIR_LIMIT, FAINT, FULL_HEIGHT = 1.4, 0.5, 2.0, 1.2
RIVAL_RATIO = 1.5  # another gesture may fit one of the moves this much better
# Letting go can be a burst of its own, which is brief and comes soon after the move.
RELEASE_SECONDS, RELEASE_WITHIN_SECONDS = 0.28, 0.5

# From its start until the arm has relaxed, which can take five seconds after a stroke.
HOLD_SECONDS, LONGEST_HOLD_SECONDS = 0.8, 10.0
SLOW_PAUSE_SECONDS = 5.0
# Daily life is ragged, and runs on into something else. A hold is unbroken, and then fades.
BREAK_SECONDS, FADE_SECONDS = 0.25, 2.0
# With few channels the decoder breaks less surely, so a dip to this share of the activity on both
# sides counts too. On a ring, a gesture that is hardly louder than rest dips all the time.
DIP, DIP_BREAK_SECONDS = 0.3, 0.5
RELAXED, RELAXED_SECONDS = 0.25, 0.3  # the share is of the hold's activity
# Of the resting loudness, by which an arm wavers. It matters where a gesture is hardly louder.
REST_WAVER = 0.15
# By the number of holds: how long the arm is still before the first, and after the last.
SLOW_STILL_SECONDS = {2: (1.0, 0.5), 3: (2.0, 1.0)}
# Fewer channels hardly tell the gesture from daily life, so the pattern must.
ENOUGH_CHANNELS = 8


class Pattern(Enum):
    TWO_MOVES = auto()
    TWO_HOLDS = auto()
    THREE_HOLDS = auto()

    @classmethod
    def of(cls, model: Model, is_slow: bool | None = None) -> "Pattern":
        """With no wish, the quickest that daily life does not make for this model."""
        has_enough = model.channels >= ENOUGH_CHANNELS
        if is_slow is False or (is_slow is None and has_enough):
            return cls.TWO_MOVES
        # With one gesture, nearly any long grip passes for a hold of it.
        return cls.TWO_HOLDS if has_enough and len(model.gestures) > 1 else cls.THREE_HOLDS

    @property
    def count(self) -> int:
        return 3 if self is Pattern.THREE_HOLDS else 2

    @property
    def is_slow(self) -> bool:
        return self is not Pattern.TWO_MOVES


@dataclass(frozen=True)
class _WakeMove:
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
        self._moves: deque[_WakeMove] = deque(maxlen=3)
        self._pair: tuple[_WakeMove, _WakeMove] | None = None
        self.made = 0
        self.began = -math.inf
        """When the latest complete pattern began."""

    def __call__(self, heard: Decision, _command: Decision) -> bool:
        """Whether the pattern is complete. It takes a decision from before and after the gate."""
        if burst := self._finder.add(heard):
            self._take(burst)
        moves, now = self._moves, heard.time
        if heard.detail is None or (moves and now - moves[-1].end > GAP_SECONDS[1]):
            self._forget()
        if self._pair is None or now - moves[-1].end < WAIT_SECONDS or self._finder.is_rising:
            return False
        if now - moves[-1].end > LONGEST_WAIT_SECONDS:
            self._pair, self.made = None, 0
            return False
        peak = min(move.peak for move in self._pair)
        if self._finder.activity.mean(now - STILL_AFTER_SECONDS, now) > STILL_AFTER * peak:
            return False
        self.began = self._pair[0].onset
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
        move = _WakeMove(burst.onset, burst.end, burst.peak, doubt)
        self._pair = next(((first, move) for first in moves if self._is_pair(first, move)), None)
        moves.append(move)
        self.made = 2 if self._pair else int(self._comes_from_rest(move, move.peak))

    def _is_pair(self, first: _WakeMove, second: _WakeMove) -> bool:
        return (
            GAP_SECONDS[0] <= second.onset - first.onset <= GAP_SECONDS[1]
            and second.end - second.onset <= LONGEST_SECONDS
            and first.doubt + second.doubt <= PAIR_LIMIT
            and self._comes_from_rest(first, min(first.peak, second.peak))
        )

    def _comes_from_rest(self, move: _WakeMove, peak: float) -> bool:
        start, stop = (move.onset - seconds for seconds in STILL_BEFORE_SECONDS)
        return self._finder.activity.mean(start, stop) <= STILL_BEFORE * peak


@dataclass
class _Hold:
    """`before` is the activity that it came out of, and `levels` that while the gesture passed,
    which it did until `last`. By `end` the arm had relaxed. `dip` is the lowest since `peak`."""

    start: float
    before: float
    levels: list[float] = field(default_factory=list)
    last: float = math.inf
    end: float = math.inf
    peak: float = 0.0
    dip: float = math.inf
    is_broken: bool = False

    @property
    def is_sound(self) -> bool:
        is_long = self.last - self.start >= HOLD_SECONDS
        return is_long and not self.is_broken and self.end - self.last <= FADE_SECONDS

    def go_on(self, now: float, level: float, least_dip: float) -> None:
        """It may sag, and its gesture may be lost for a moment. It may not dip and rise again."""
        self.is_broken |= now - self.last > (DIP_BREAK_SECONDS if least_dip else BREAK_SECONDS)
        self.is_broken |= least_dip > 0 and self.dip < least_dip * min(level, self.peak)
        self.levels.append(level)
        self.last = now

    @property
    def level(self) -> float:
        return sum(self.levels) / len(self.levels)


class SlowWake:
    """`count` holds of a second or more, up to five seconds apart.

    A hold lasts until the arm has relaxed. So letting go may look like another gesture.
    """

    def __init__(self, model: Model, gesture: str, count: int) -> None:
        self._gesture, self._count = gesture, count
        self._before, self._after = SLOW_STILL_SECONDS[count]
        self._activity = Activity(model.channels)
        # Only with enough channels does anything but loudness show such a gesture.
        waver = REST_WAVER if model.channels >= ENOUGH_CHANNELS else 0.0
        self._waver = waver * float(model.rest_amplitudes.mean()) / model.usual_rise
        self._dip = 0.0 if model.channels >= ENOUGH_CHANNELS else DIP
        self._holds: list[_Hold] = []
        self._hold: _Hold | None = None
        self._commanded_at = self.began = -math.inf

    @property
    def made(self) -> int:
        return len(self._holds)

    def __call__(self, heard: Decision, command: Decision) -> bool:
        now, level, holds = heard.time, self._activity.add(heard), self._holds
        if heard.detail is None:
            holds.clear()
            self._hold, self._commanded_at = None, -math.inf
            return False
        if self._hold is None and command.gesture != REST:
            self._begin(command)
        if command.gesture != REST:
            self._commanded_at = now
        if self._hold is not None:
            self._follow(self._hold, heard, command, level)
            return False
        if not holds or heard.gesture != REST:
            return False
        is_done = len(holds) == self._count and self._is_still(holds[-1], now)
        if is_done:
            self.began = holds[0].start
        if is_done or now - holds[-1].end > SLOW_PAUSE_SECONDS:
            holds.clear()
        return is_done

    def _begin(self, command: Decision) -> None:
        if command.gesture != self._gesture or len(self._holds) == self._count:
            self._holds.clear()
        if command.gesture == self._gesture and command.events:
            start = command.events[-1].onset
            if self._holds or start - self._commanded_at >= self._before:
                before = self._activity.mean(start - self._before, start - STILL_BEFORE_SECONDS[1])
                self._hold = _Hold(start, before)

    def _follow(self, hold: _Hold, heard: Decision, command: Decision, level: float) -> None:
        now = heard.time
        if command.gesture == self._gesture:
            hold.go_on(now, level, self._dip)
        hold.dip = level if level >= hold.peak else min(hold.dip, level)
        hold.peak = max(hold.peak, level)
        if now - hold.start > LONGEST_HOLD_SECONDS:
            self._hold = None
            self._holds.clear()
        elif heard.gesture == REST and self._is_relaxed(hold, now - RELAXED_SECONDS, now):
            self._hold, hold.end = None, now - RELAXED_SECONDS
            self._holds.append(hold)
            weakest = min(each.level for each in self._holds)
            if not hold.is_sound or self._holds[0].before > self._relaxed(weakest):
                self._holds.clear()

    def _is_still(self, hold: _Hold, now: float) -> bool:
        since = now - self._after
        return since >= hold.end and self._is_relaxed(hold, since, now)

    def _is_relaxed(self, hold: _Hold, start: float, stop: float) -> bool:
        return self._activity.mean(start, stop) <= self._relaxed(hold.level)

    def _relaxed(self, level: float) -> float:
        return RELAXED * level + self._waver
