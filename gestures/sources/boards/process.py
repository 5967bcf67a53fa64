"""The process that reads a board. It gets one request, and sends samples until its input closes.

The libraries' native code can block for many seconds, or crash. Here that costs only this process.
"""

import threading
from contextlib import suppress
from typing import IO, Any

from gestures.io import pipes
from gestures.sources.boards.library import board_shim, input_params

_POLL_SECONDS = 0.01


def stream(request: dict[str, Any], replies: IO[bytes], stopping: threading.Event) -> None:
    params = input_params(request["library"])
    vars(params).update(request["params"])
    board = board_shim(request["library"]).BoardShim(request["board"], params)
    board.prepare_session()
    try:
        for command in request["commands"]:
            if "Failure" in board.config_board(command):
                raise OSError("BOARD_WRITE_ERROR")
        board.start_stream()
        pipes.send(replies, {})
        while not stopping.wait(_POLL_SECONDS):
            if board.get_board_data_count():
                pipes.send(replies, {}, {"samples": board.get_board_data()[request["rows"]].T})
    finally:
        board.release_session()


def main() -> None:
    replies, stopping = pipes.claim_standard_output(), threading.Event()
    with suppress(EOFError, OSError, KeyboardInterrupt):  # the game has closed
        request, _ = pipes.receive(requests := pipes.claim_standard_input())
        pipes.when_closed(requests, stopping.set)
        try:
            stream(request, replies, stopping)
        except Exception as error:  # each library has an error class of its own
            pipes.send(replies, {"error": str(error)})


if __name__ == "__main__":
    main()
