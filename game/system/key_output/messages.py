"""What the process that presses keys is told to do. `Output` says what each means."""

from gestures.io.children import Message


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
