"""What each of a person's gestures does in other programs."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

MAX_SETUPS, MAX_SETUP_NAME = 8, 24
USUAL_IDLE_SECONDS, MAX_IDLE_SECONDS = 30.0, 86_400.0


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
    """`gesture` made twice turns keys on, and with `turns_off` also off. They go off by themselves
    after `idle_seconds` without a command, unless that is 0."""

    gesture: str
    is_slow: bool = False
    idle_seconds: Annotated[float, Meta(ge=0, le=MAX_IDLE_SECONDS)] = USUAL_IDLE_SECONDS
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


Setups = Annotated[
    dict[Annotated[str, Meta(min_length=1, max_length=MAX_SETUP_NAME)], Setup],
    Meta(max_length=MAX_SETUPS),
]
