"""What each of a person's gestures does in other programs."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

MAX_SETUPS, MAX_SETUP_NAME = 8, 24
MAX_IDLE_SECONDS = 86_400.0
FIRST_NAME = "My keys"
LOCK = "lock"
SETUP_VERSION = 2


class Mode(StrEnum):
    HOLD = "hold"  # down while the gesture lasts
    TAP = "tap"
    TOGGLE = "toggle"  # down at one gesture, and up at the next
    REPEAT = "repeat"


@dataclass(frozen=True)
class Binding:
    """`action` is a key, a combination, something that a mouse does, or the lock."""

    action: Annotated[str, Meta(max_length=40)]
    mode: Mode = Mode.HOLD


Bindings = dict[str, Binding]


@dataclass(frozen=True)
class Wake:
    """`gesture`, made again and again, turns keys on. With `turns_off` it also turns them off, as
    long as it has no key. They go off by themselves after `idle_seconds` without a command, unless
    that is 0. With None, the pattern suits the sensors and the idle time suits the keys."""

    gesture: str
    is_slow: bool | None = None
    idle_seconds: Annotated[float, Meta(ge=0, le=MAX_IDLE_SECONDS)] | None = None
    turns_off: bool = True


@dataclass(frozen=True)
class Pointing:
    """With `is_on`, the arm moves the pointer by `speed` pixels a degree. `steadiness` is the time
    constant of its filter, in seconds. A band that is worn upside down needs `is_inverted`."""

    is_on: bool = False
    speed: Annotated[float, Meta(ge=1, le=200)] = 25.0
    steadiness: Annotated[float, Meta(ge=0.01, le=0.5)] = 0.06
    is_inverted: bool = False


@dataclass(frozen=True)
class Setup:
    """One way to control other programs. `is_careful` ignores gestures that do not look meant."""

    bindings: Bindings = field(default_factory=dict)
    wake: Wake | None = None
    pointing: Pointing = Pointing()
    is_careful: bool = True
    version: int = field(default=1, compare=False)
    """That of the stored form. The first did not state it."""

    def has_key(self, gesture: str) -> bool:
        return gesture in self.bindings and self.bindings[gesture].action != LOCK

    @property
    def wake_turns_off(self) -> bool:
        """A gesture with a key would press it, and a game's presses would turn keys off."""
        return self.wake is not None and self.wake.turns_off and not self.has_key(self.wake.gesture)


Setups = Annotated[
    dict[Annotated[str, Meta(min_length=1, max_length=MAX_SETUP_NAME)], Setup],
    Meta(max_length=MAX_SETUPS),
]


def migrated(setups: Setups, bindings: Bindings | None) -> Setups:
    """Stored set-ups in today's form. `bindings` are keys from before there were set-ups."""
    if bindings is not None and not setups:
        first = _from_version_1(Setup(bindings))
        # Nobody chose to have no wake gesture then. An empty name is settled at its first use.
        return {FIRST_NAME: replace(first, wake=first.wake or Wake(""))}
    return {name: _from_version_1(s) if s.version == 1 else s for name, s in setups.items()}


def _from_version_1(setup: Setup) -> Setup:
    """It stored its defaults as choices: the quick pattern, and 30 s. And its lock also unlocked,
    so that gesture becomes the wake gesture."""
    wake, bindings = setup.wake, dict(setup.bindings)
    if wake is not None:
        idle = None if wake.idle_seconds == 30 else wake.idle_seconds
        wake = replace(wake, is_slow=wake.is_slow or None, idle_seconds=idle)
    elif lock := next((gesture for gesture in bindings if not setup.has_key(gesture)), None):
        wake = Wake(lock)
        del bindings[lock]
    return replace(setup, bindings=bindings, wake=wake, version=SETUP_VERSION)
