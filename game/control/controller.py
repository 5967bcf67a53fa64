"""When gestures may press keys: after the countdown, while awake, and on fresh signal only."""

import math
from collections.abc import Sequence
from enum import Enum, auto

from calibration.profiles.bindings import LOCK, Setup
from game.control.mapper import ArmPointer, Grip, Mapper
from game.system.key_output import actions
from game.system.key_output.actions import CLICKS, RECENTRE, keys_of
from game.system.key_output.keyboard import Output
from gestures.listening import StaleSignalFilter
from gestures.recognition.commands.reader import CommandReader, CommandReading
from gestures.recognition.events import Decision, Edge, GestureEvent
from gestures.signal.motion import Motion
from gestures.vocabulary import REST

# A game has its pauses, and someone who reads or watches has far longer ones.
PLAYING_SECONDS, READING_SECONDS = 180.0, 1800.0
_READING = {"pageup", "pagedown", actions.DOUBLE_CLICK, actions.DRAG}.union(
    actions.CLICKS, actions.WHEEL, actions.POINTER, actions.MEDIA_KEYS
)
# Daily life presses a key now and then, so those times might never run out. It shows as a busy arm
# whose moves are refused. A tense arm is only busy, and a weak one is only refused.
BUSY_SECONDS, REFUSALS = 30.0, 3
_BUSY_FADE = 0.2  # for each still second, so that a reader's fidgeting does not add up

LOCK_SECONDS = 1.0  # so that a stray gesture does not lock
_STARTING_EVIDENCE = 0.3


def usual_idle_seconds(setup: Setup) -> float:
    parts = {part for each in setup.bindings.values() for part in actions.parts_of(each.action)}
    is_reading = setup.pointing.is_on or not parts.isdisjoint(_READING)
    return READING_SECONDS if is_reading else PLAYING_SECONDS


class Idleness:
    """What has happened since the last command. An idle time that was chosen is kept to exactly."""

    def __init__(self, setup: Setup, reader: CommandReader) -> None:
        chosen = setup.wake.idle_seconds if setup.wake else 0.0
        self._limit = usual_idle_seconds(setup) if chosen is None else chosen
        self._reader = reader if chosen is None else None
        self.reset()

    @property
    def is_elsewhere(self) -> bool:
        """Whether the arm has gone on to other things."""
        return self._busy >= BUSY_SECONDS and self._refusals >= REFUSALS

    @property
    def is_over(self) -> bool:
        return 0 < self._limit <= self._seconds or self.is_elsewhere

    def reset(self) -> None:
        self._seconds = self._busy = 0.0
        self._refusals, self._refused = 0, REST

    def update(self, elapsed: float) -> None:
        self._seconds += elapsed
        if reader := self._reader:
            self._busy = max(0.0, self._busy + (1 if reader.is_busy else -_BUSY_FADE) * elapsed)
            self._refusals += self._refused not in (REST, reader.refused)  # as it ends
            self._refused = reader.refused


class KeyState(Enum):
    COUNTING = auto()
    ARMED = auto()
    LOCKED = auto()
    NO_SIGNAL = auto()


class Controller:
    """With a wake gesture it starts locked."""

    def __init__(
        self, setup: Setup, output: Output, countdown: float, reader: CommandReader
    ) -> None:
        self.setup, self.reader, self._output = setup, reader, output
        self.mapper = Mapper(setup.bindings, output)
        self._pointer = ArmPointer(setup.pointing, output) if setup.pointing.is_on else None
        self.locked = setup.wake is not None
        self.was_busy = False
        """Whether it last locked because the arm was doing other things."""
        self.countdown_left = 0.0 if self.locked else countdown
        self._countdown = countdown
        self._fresh = StaleSignalFilter()
        self._heard = Decision(0, 0.0, REST, 0.0, 0.0)
        self._is_worn = True
        self._was_armed = self._is_told = False
        self._now: float | None = None
        self._locking_since = math.inf
        self._idleness = Idleness(setup, reader)
        self._pressed_at = self._locked_at = -math.inf

    @property
    def key_state(self) -> KeyState:
        if self.locked:
            return KeyState.LOCKED
        if not self.has_signal:
            return KeyState.NO_SIGNAL
        return KeyState.COUNTING if self.countdown_left > 0 else KeyState.ARMED

    @property
    def has_signal(self) -> bool:
        return self._fresh.is_steady and self._is_worn

    def lock(self) -> None:
        self.locked, self.was_busy, self._locked_at = True, False, self._heard.time
        self.mapper.release_all()

    def unlock(self) -> None:
        """By hand, which leaves the focus in our window, so it counts down again."""
        self.locked, self.countdown_left = False, self._countdown

    def update(
        self, decisions: Sequence[Decision], now: float, motion: Motion | None = None
    ) -> list[GestureEvent]:
        """Returns the commands' events, whether they pressed anything or not, unless asleep."""
        elapsed, self._now = 0.0 if self._now is None else now - self._now, now
        fresh = self._fresh(decisions, now)
        self._heard = fresh[-1] if fresh else self._heard
        if fresh and fresh[-1].amplitudes:
            self._is_worn = 2 * len(fresh[-1].bad_channels) <= len(fresh[-1].amplitudes)
        if self.key_state is KeyState.COUNTING:
            self.countdown_left -= elapsed
        self._idleness.update(elapsed)
        armed, events = [], []
        for command, wake_began in self._read(fresh, now, motion):
            if self.key_state is KeyState.ARMED:
                armed.append(command)
                self._follow_command(command)
            events += self._told(command)
            if wake_began is not None:
                self._wake_or_sleep(wake_began)
        self._follow_idle()
        is_armed = self.key_state is KeyState.ARMED
        if not is_armed:
            self.mapper.release_all()
        self.mapper.update(armed if is_armed else [], now)
        self._point(motion, is_armed=is_armed)
        return events

    def finish(self) -> list[GestureEvent]:
        self.mapper.release_all()
        ends = self._read(self._fresh.end(), self._now or 0.0, None)
        return [event for command, _ in ends for event in self._told(command)]

    def _read(
        self, fresh: list[Decision], now: float, motion: Motion | None
    ) -> list[CommandReading]:
        if motion is not None:
            self.reader.feel(motion)
        readings = [self.reader(decision) for decision in fresh]
        if not self._fresh.is_steady:
            self.reader.interrupt(now)
        return readings

    def _told(self, command: Decision) -> list[GestureEvent]:
        """An end is told if its start was."""
        told = []
        for event in command.events:
            if event.edge is Edge.START:
                self._is_told = not (self.locked and self.setup.wake)
            if self._is_told:
                told.append(event)
        return told

    def _wake_or_sleep(self, began: float) -> None:
        """Moves that have pressed a key or locked were meant as that, and are no pattern."""
        if self.locked and began > self._locked_at:
            self.locked, self.countdown_left = False, 0.0
        elif not self.locked and self.setup.wake_turns_off and began > self._pressed_at:
            self.lock()

    def _follow_command(self, command: Decision) -> None:
        if command.gesture != REST:
            self._idleness.reset()
        if command.events:
            is_lock = self._action_of(command.gesture) == LOCK
            self._locking_since = command.time if is_lock else math.inf
            if self.setup.has_key(command.gesture):
                self._pressed_at = command.time
        if command.gesture != REST and command.time - self._locking_since >= LOCK_SECONDS:
            self.lock()
            self._locking_since = math.inf

    def _follow_idle(self) -> None:
        if self.locked or self.countdown_left > 0:
            self._idleness.reset()
        elif self._idleness.is_over:
            self.lock()
            self.was_busy = self._idleness.is_elsewhere

    def _point(self, motion: Motion | None, *, is_armed: bool) -> None:
        if self._pointer is None or motion is None:
            return
        if is_armed and not self._was_armed:  # wherever the arm points now is the middle
            self._output.centre()
        self._was_armed = is_armed or (self._was_armed and self.key_state is KeyState.NO_SIGNAL)
        self._pointer.update(motion, self._grip() if is_armed else Grip.PARKED)

    def _grip(self) -> Grip:
        heard, active = self._heard, self.mapper.active
        if active is not None and active.action == RECENTRE:
            return Grip.PARKED
        if self._is_click(heard.gesture):
            return Grip.PRESSING
        is_starting = heard.evidence > _STARTING_EVIDENCE and self._is_click(heard.candidate)
        return Grip.STARTING if is_starting else Grip.NONE

    def _is_click(self, gesture: str) -> bool:
        return any(key in CLICKS for key in keys_of(self._action_of(gesture)))

    def _action_of(self, gesture: str) -> str:
        binding = self.setup.bindings.get(gesture)
        return binding.action if binding else ""
