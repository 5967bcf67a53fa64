"""What passes between a board's source and the process that reads the board."""

from gestures.arrays import Floats
from gestures.io.children import Message


class Connect(Message, frozen=True):
    """`commands` set the board up, and `rows` are those of the library's data to send."""

    library: str
    board: int
    params: dict[str, str | int]
    commands: list[str]
    rows: list[int]


class Connected(Message, frozen=True):
    pass


class Samples(Message, frozen=True):
    values: Floats


class Failure(Message, frozen=True):
    error: str


News = Connected | Samples | Failure
