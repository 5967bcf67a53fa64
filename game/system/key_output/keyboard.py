"""The real keyboard and mouse, worked by a process of their own.

A program that is killed or hangs cannot let go of its keys. The child does it for this one.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol, Self

from gestures.errors import FlexbeatError
from gestures.io.children import Child, GoneError, Message, RefusalError

COUNTDOWN_SECONDS = 5.0
_CLOSING_SECONDS = 3.0
_LOST = "Key output stopped, perhaps because the display closed. Start it again."


# What the process is told to do. `Output` says what each means.
class SetKey(Message, frozen=True):
    key: str
    down: bool


class Write(Message, frozen=True):
    character: str


class MovePointer(Message, frozen=True):
    right: int
    down: int


class Centre(Message, frozen=True):
    pass


class Scroll(Message, frozen=True):
    right: int
    down: int


class KeepAlive(Message, frozen=True):
    pass


Command = SetKey | Write | MovePointer | Centre | Scroll | KeepAlive


class OutputError(FlexbeatError):
    """Keys cannot be sent to other programs."""


class Output(Protocol):
    def set_key(self, key: str, down: bool) -> None:
        """A mouse button is a key too. A character is whichever key makes it on this layout."""

    def write(self, character: str) -> None:
        """As text, whatever the layout and Caps Lock."""

    def move(self, right: int, down: int) -> None: ...

    def centre(self) -> None:
        """Put the pointer in the middle of the screen."""

    def scroll(self, right: int, down: int) -> None:
        """In notches of the wheel."""


class Keyboard:
    """`keys` are released first, in case something else left them down."""

    def __init__(self, keys: Sequence[str] = ()) -> None:
        self._child, self.route = _start(keys)
        self._keys = list(keys)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def set_key(self, key: str, down: bool) -> None:
        try:
            self._tell(SetKey(key, down))
        except OutputError:
            if down:  # a release is left to `close`
                raise

    def move(self, right: int, down: int) -> None:
        self._tell(MovePointer(right, down))

    def write(self, character: str) -> None:
        self._tell(Write(character))

    def centre(self) -> None:
        self._tell(Centre())

    def scroll(self, right: int, down: int) -> None:
        self._tell(Scroll(right, down))

    def keep_alive(self) -> None:
        """Call it several times a second, or every key is released."""
        self._tell(KeepAlive())

    def close(self) -> None:
        self._child.close(_CLOSING_SECONDS)
        keys, self._keys = self._keys, []
        if keys and self._child.process.returncode != 0:  # it died, so another must let go for it
            with suppress(OutputError):
                successor, _ = _start(keys)
                successor.close(_CLOSING_SECONDS)

    def _tell(self, command: Command) -> None:
        try:
            self._child.send(command)
        except GoneError as error:
            raise OutputError(_LOST) from error


def _start(keys: Sequence[str]) -> tuple[Child, str]:
    """The process, once it has released `keys`, and the name of its route to the system."""
    child = Child("game.system.key_output.process", outlives_us=True)
    try:
        return child, child.ask(list(keys), str)
    except (RefusalError, GoneError) as error:
        child.close(_CLOSING_SECONDS)
        raise OutputError(str(error) or _LOST) from error
