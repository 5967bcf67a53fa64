"""All that touches a linked folder is a job for a child process, because a folder can hang."""

from pathlib import Path

from gestures.io.children import Message


class Sync(Message, frozen=True):
    pass


class LinkAtClinic(Message, frozen=True):
    player: int
    folder: Path
    new_code: bool = False


class LinkAtHome(Message, frozen=True):
    code: str
    folder: Path


class Move(Message, frozen=True):
    player: int
    folder: Path


class Unlink(Message, frozen=True):
    player: int


Job = Sync | LinkAtClinic | LinkAtHome | Move | Unlink


class Ready(Message, frozen=True):
    """The child has loaded its libraries."""


class Answer(Message, frozen=True):
    """`player` came with a code, and `is_new` here. `told` is whether an unlinking got across."""

    problem: str = ""
    player: int = 0
    is_new: bool = False
    told: bool = False
