"""The sound's delay: how long after the mixer the ears get it. It belongs to the computer."""

from collections.abc import Sequence
from contextlib import suppress
from statistics import median

from calibration.profiles.store import Store

LONGEST_DELAY = 0.5
CLICK_SECONDS = 0.8  # easy to keep to, and long enough to tell a late tap from an early one
TAPS_NEEDED = 8
_EARLIEST_TAP = -0.2  # people tap a little ahead of a beat
_AGREEMENT = 0.09


class Delays:
    """One for each set of connected outputs, because pygame cannot tell which of them is in use."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def of(self, outputs: Sequence[str]) -> float | None:
        """None until it has been measured."""
        with suppress(ValueError):
            if 0 <= (seconds := float(self._store.setting(_key(outputs)) or "")) <= LONGEST_DELAY:
                return seconds
        return None

    def keep(self, outputs: Sequence[str], seconds: float) -> None:
        self._store.set_setting(_key(outputs), str(seconds))


def _key(outputs: Sequence[str]) -> str:
    return f"sound_delay {sorted(outputs)!a}"


class TapTest:
    """Somebody taps along with steady clicks, until enough taps in a row agree."""

    def __init__(self) -> None:
        self.offsets: list[float] = []
        """Seconds from its click to each of the latest taps that agree."""
        self._click: float | None = None
        self._answered: float | None = None

    def clicked(self, time: float) -> None:
        self._click = time

    def tapped(self, time: float) -> None:
        if (click := self._click) is None:
            return
        if time - click >= CLICK_SECONDS + _EARLIEST_TAP:
            click += CLICK_SECONDS  # the one that is coming
        if self._answered is not None and abs(click - self._answered) < CLICK_SECONDS / 2:
            self.offsets.clear()  # two taps for one click
        self._answered = click
        self.offsets = [*self.offsets[1 - TAPS_NEEDED :], time - click]
        while any(abs(each - median(self.offsets)) > _AGREEMENT for each in self.offsets):
            del self.offsets[0]

    @property
    def delay(self) -> float | None:
        if len(self.offsets) < TAPS_NEEDED:
            return None
        return round(min(max(median(self.offsets), 0.0), LONGEST_DELAY), 2)
