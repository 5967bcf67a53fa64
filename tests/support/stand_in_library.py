"""The process that reads a board, with a library that only notes what it is asked.

Its arguments are the file for that, and the seconds that letting go takes.
"""

import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from gestures.sources.boards import process


def note(words):
    with Path(sys.argv[1]).open("a") as log:
        print(words, file=log)


class BoardShim:
    def __init__(self, number, params):
        Path(sys.argv[1]).write_text(f"{params.other_info}\n")

    def prepare_session(self):
        pass

    def config_board(self, command):
        note(command)
        return "Success$$$"

    def start_stream(self):
        pass

    def get_board_data_count(self):
        return 2

    def get_board_data(self):
        return np.zeros((32, 2))

    def release_session(self):
        time.sleep(float(sys.argv[2]))
        note("released")


if __name__ == "__main__":
    process.board_shim = lambda _: SimpleNamespace(BoardShim=BoardShim)
    process.input_params = lambda _: SimpleNamespace(other_info="")
    process.main()
