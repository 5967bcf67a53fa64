"""Joining the pieces of a long recording without holding it twice."""

import tempfile
from collections.abc import Iterable
from typing import IO

import numpy as np

from gestures.arrays import Floats

LARGEST_IN_MEMORY = 8_000_000  # bytes of a typing recording


class SampleBuffer:
    """Joins pieces of `(samples, channels)`. Past `most_bytes` it moves to a temporary file."""

    def __init__(self, most_bytes: float = np.inf) -> None:
        self._room = most_bytes
        self._bytes = bytearray()  # it grows in place
        self._file: IO[bytes] | None = None
        self._channels = 0

    def add(self, piece: Floats) -> None:
        self._bytes += np.ascontiguousarray(piece, np.float32).data
        self._room -= 4 * piece.size
        self._channels = piece.shape[1]
        if self._room < 0:
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115 - `joined` closes it
            self._file.write(self._bytes)
            self._bytes.clear()

    def joined(self) -> Floats:
        """Once only."""
        if self._file is None:
            data, self._bytes = self._bytes, bytearray()
            return np.frombuffer(data, np.float32).reshape(-1, self._channels)
        with self._file as file:
            file.flush()
            return np.memmap(file, np.float32, "r+").reshape(-1, self._channels)


def join_on_disk(pieces: Iterable[Floats]) -> Floats:
    buffer = SampleBuffer(LARGEST_IN_MEMORY)
    for piece in pieces:
        buffer.add(piece)
    return buffer.joined()
