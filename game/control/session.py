"""Control from start to stop, on a stream and an output, and the simulated player in it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from calibration.procedure.cues import Cue
from calibration.profiles.bindings import Setup
from game.control.band_check import BandCheck
from game.control.controller import Controller, KeyState
from game.session.live_stream import LiveStream
from game.system.key_output.actions import keys_of
from game.system.key_output.keyboard import Keyboard, Output
from gestures.recognition.adaptation.adapt import turned
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.commands.wake import Pattern
from gestures.recognition.events import Feed, GestureEvent
from gestures.recognition.model import Model
from gestures.signal.motion import Motion

_TOLD_AGAIN_SECONDS = 600.0  # daily life can look like a lost band, and must not be nagged at
_LOST = (
    "Your gestures are not being recognised, and the band may have slipped. "
    "Put it back, or stop and check the band."
)
_SENSOR_LOST = (
    "Your gestures are not being recognised, and a sensor may have come loose. "
    "Press its pads on, or stop and check the signal."
)

_EACH_SECONDS, _HOLD_SECONDS = 3.0, 1.5
_QUICK, _SLOW = (0.45, 1.0), (1.8, 3.5)  # a move's length, and from one's start to the next's
_STILL_SECONDS = 1.0  # for each of the moves, before and after them
_CIRCLE_SPEED, _CIRCLE_SECONDS = 6.0, 8.0  # degrees a second, and once around


class Change(Enum):
    WOKE = auto()
    SLEPT = auto()
    CHECKED = auto()
    FOLLOWED = auto()  # a band that slipped
    LOST = auto()


@dataclass(frozen=True)
class News:
    change: Change
    time: float
    words: str = ""


def open_keyboard(setup: Setup) -> Keyboard:
    actions = [binding.action for binding in setup.bindings.values()]
    return Keyboard(sorted({key for action in actions for key in keys_of(action)}))


class ControlSession:
    """It must be closed. `aligned` is given each model that fits the band better.

    With a `check`, that comes first. With `performs`, a simulated player tries each gesture.
    """

    def __init__(
        self,
        setup: Setup,
        stream: LiveStream,
        output: Output,
        countdown: float,
        *,
        check: BandCheck | None = None,
        aligned: Callable[[Model], None] = lambda model: None,
        performs: bool = True,
    ) -> None:
        assert stream.model is not None
        self.stream, self.check, self._aligned = stream, check, aligned
        self.reader = CommandReader(
            stream.model,
            stream.sensitivity,
            is_careful=setup.is_careful,
            wake_gesture=setup.wake.gesture if setup.wake else None,
            is_slow=setup.wake.is_slow if setup.wake else None,
        )
        self.controller = Controller(setup, output, countdown, self.reader)
        self.is_aligned = False
        self._news: list[News] = []
        self._was_locked, self._told_at = self.controller.locked, -math.inf
        self._begun = self.controller.countdown_left == 0
        self._performs = performs and stream.simulated
        self._next_round: float | None = None
        stream.restart_recognising(detailed=True)

    def update(self, feed: Feed, now: float) -> list[GestureEvent]:
        """Returns the commands' events."""
        if self.check is not None:
            self._follow_check(self.check, feed, now)
            return []
        motion = Motion.joined([chunk.motion for chunk in feed.chunks])
        events = self.controller.update(feed.decisions, now, motion)
        self._follow_lock(now)
        self._follow_band(now)
        if not self._begun and self.controller.key_state is KeyState.ARMED:
            self._begun = True
            if self.stream.source.is_replay:
                self.stream.source.seek(0)  # the countdown must not use up its beginning
                self.stream.restart_recognising(detailed=True)
        if self._performs:
            self._perform(now)
        return events

    @property
    def is_between_holds(self) -> bool:
        """Whether a slow wake pattern is under way. Its next hold must not work a button."""
        return self.reader.pattern.is_slow and self.reader.wake_moves > 0

    def take_news(self) -> list[News]:
        news, self._news = self._news, []
        return news

    def close(self) -> list[GestureEvent]:
        """Returns the end of a gesture that was under way."""
        events = self.controller.finish()
        self.stream.show_cues([])
        circle_arm(self.stream, is_on=False)
        self.stream.restart_recognising()
        return events

    def _follow_check(self, check: BandCheck, feed: Feed, now: float) -> None:
        if not check.is_done:
            check.update(feed)
        if check.is_done:
            self.check = None
            self._news.append(News(Change.CHECKED, now, check.outcome))
            if check.model is not None:
                self._use(check.model)

    def _follow_lock(self, now: float) -> None:
        is_locked = self.controller.locked
        if is_locked != self._was_locked:
            self._was_locked = is_locked
            self._news.append(News(Change.SLEPT if is_locked else Change.WOKE, now))
            self.stream.source.buzz(long=is_locked)  # the window may be hidden by the game

    def _follow_band(self, now: float) -> None:
        reader, model = self.reader, self.stream.model
        assert model is not None
        if reader.slipped is not None and not self.controller.mapper.active:
            placement = reader.slipped.describe(model.channels)
            words = f"The band has slipped. It is {placement}, and Flexbeat has followed it."
            self._news.append(News(Change.FOLLOWED, now, words))
            self._use(turned(model, reader.slipped))
        is_due = reader.is_lost and now - self._told_at >= _TOLD_AGAIN_SECONDS
        # While asleep, the arm is expected to do other things.
        if is_due and (not self.controller.locked or reader.is_being_woken):
            self._told_at = now
            words = _LOST if self.stream.source.sensor.is_ring else _SENSOR_LOST
            self._news.append(News(Change.LOST, now, words))

    def _use(self, model: Model) -> None:
        self.stream.continue_with(model)
        self.reader.follow(model)
        self.is_aligned = True
        self._aligned(model)

    def _perform(self, now: float) -> None:
        stream, setup = self.stream, self.controller.setup
        is_armed = self.controller.key_state is KeyState.ARMED
        circle_arm(stream, is_on=is_armed and setup.pointing.is_on and stream.autoplay)
        if self._next_round is None and setup.wake is not None:
            cues, self._next_round = wake_cues(setup.wake.gesture, self.reader.pattern, now)
        elif is_armed and now >= (self._next_round or now):
            shown = list(filter(setup.has_key, setup.bindings))
            cues, self._next_round = gesture_cues(shown, now)
        else:
            return
        stream.show_cues(cues)


def gesture_cues(gestures: Sequence[str], start: float) -> tuple[list[Cue], float]:
    """Each gesture once, and when that is over."""
    starts = [start + 1 + _EACH_SECONDS * i for i in range(len(gestures) + 1)]
    cues = [Cue(g, at, at + _HOLD_SECONDS) for g, at in zip(gestures, starts, strict=False)]
    return cues, starts[-1]


def wake_cues(gesture: str, pattern: Pattern, start: float) -> tuple[list[Cue], float]:
    (length, step), still = _SLOW if pattern.is_slow else _QUICK, _STILL_SECONDS * pattern.count
    cues = [Cue(gesture, 0, length).shifted(start + still + step * i) for i in range(pattern.count)]
    return cues, cues[-1].stop + still


def circle_arm(stream: LiveStream, *, is_on: bool) -> None:
    if stream.simulator is not None:
        angle, speed = 2 * math.pi * stream.clock() / _CIRCLE_SECONDS, _CIRCLE_SPEED if is_on else 0
        stream.simulator.posture.turning = (speed * math.cos(angle), speed * math.sin(angle))
