"""What each of a person's gestures does in other programs."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from msgspec import Meta


class Mode(StrEnum):
    HOLD = "hold"  # down while the gesture lasts
    TAP = "tap"
    TOGGLE = "toggle"  # down at one gesture, and up at the next
    REPEAT = "repeat"


@dataclass(frozen=True)
class Binding:
    """`action` is a key, a mouse button, a way to move the pointer, or the lock."""

    action: Annotated[str, Meta(max_length=40)]
    mode: Mode = Mode.HOLD


Bindings = dict[str, Binding]
