"""When keys go off by themselves."""

from calibration.profiles.bindings import Setup
from game.system.key_output import actions
from gestures.recognition.commands.reader import CommandReader
from gestures.vocabulary import REST

# A game has its pauses, and someone who reads or watches has far longer ones.
PLAYING_SECONDS, READING_SECONDS = 180.0, 1800.0
_READING = {
    *("pageup", "pagedown", actions.DOUBLE_CLICK, actions.DRAG),
    *(*actions.CLICKS, *actions.WHEEL, *actions.POINTER, *actions.MEDIA_KEYS),
}
# Daily life presses a key now and then, so those times might never run out. It shows as a busy arm
# whose moves are refused. A tense arm is only busy, and a weak one is only refused.
BUSY_SECONDS, REFUSALS = 30.0, 3
_BUSY_FADE = 0.2  # for each still second, so that a reader's fidgeting does not add up


def usual_idle_seconds(setup: Setup) -> float:
    parts = {part for each in setup.bindings.values() for part in actions.parts_of(each.action)}
    is_reading = setup.pointing.is_on or not parts.isdisjoint(_READING)
    return READING_SECONDS if is_reading else PLAYING_SECONDS


class Idleness:
    """What has happened since the last command. An idle time that was chosen is kept to exactly."""

    def __init__(self, setup: Setup, reader: CommandReader | None) -> None:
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
