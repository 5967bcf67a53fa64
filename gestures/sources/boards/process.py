"""The process that reads a board. It gets one request, and sends samples until its input closes.

The libraries' native code can block for many seconds, or crash. Here that costs only this process.
"""

import threading
from contextlib import suppress

from gestures.arrays import Floats
from gestures.io.children import GoneError, Message, Parent
from gestures.sources.boards.library import board_shim, input_params

_POLL_SECONDS = 0.01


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


def stream(request: Connect, parent: Parent) -> None:
    stopping = threading.Event()
    parent.listen(Connect, when_gone=stopping.set)
    params = input_params(request.library)
    vars(params).update(request.params)
    board = board_shim(request.library).BoardShim(request.board, params)
    board.prepare_session()
    try:
        for command in request.commands:
            if "Failure" in board.config_board(command):
                raise OSError("BOARD_WRITE_ERROR")
        board.start_stream()
        parent.send(Connected())
        while not stopping.wait(_POLL_SECONDS):
            if board.get_board_data_count():
                parent.send(Samples(board.get_board_data()[request.rows].T))
    finally:
        board.release_session()


def main() -> None:
    parent = Parent()
    with suppress(GoneError, KeyboardInterrupt):  # the game has closed
        request = parent.receive(Connect)
        try:
            stream(request, parent)
        except Exception as error:  # each library has an error class of its own
            parent.send(Failure(str(error)))


if __name__ == "__main__":
    main()
