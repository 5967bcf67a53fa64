"""Talking to a child process in archives, one after another on a pipe."""

import os
import struct
import sys
from pathlib import Path
from typing import IO, Any

from gestures.io import archive

_VERSION = 1
_LENGTH = struct.Struct("<Q")


def send(pipe: IO[bytes], fields: dict[str, Any], arrays: archive.Arrays | None = None) -> None:
    data = archive.pack("message", _VERSION, {"fields": fields}, arrays or {}, compress=False)
    pipe.write(_LENGTH.pack(len(data)))
    pipe.write(data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> tuple[dict[str, Any], archive.Arrays]:
    """Raises `EOFError` once the other side has gone."""
    head = pipe.read(_LENGTH.size)
    length = _LENGTH.unpack(head)[0] if len(head) == _LENGTH.size else 0
    data = pipe.read(length)
    if not length or len(data) < length:
        raise EOFError
    header, arrays = archive.unpack(data, "message", _VERSION)
    return header["fields"], arrays


def claim_standard_output() -> IO[bytes]:
    """For a child's replies. Whatever a library prints goes to standard error from now on."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return replies


def child_command(module: str) -> list[str]:
    return [sys.executable, "-P", "-m", module]


def child_environment() -> dict[str, str]:
    """Lets a child process import this same copy of Flexbeat."""
    search_path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, search_path))}
