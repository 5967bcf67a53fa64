"""Talking to a child process in archives, one after another on a pipe."""

import errno
import os
import struct
import subprocess
import sys
from collections.abc import Mapping
from typing import IO, Any

from gestures.io import archive
from gestures.io.children import child_command as child_command
from gestures.io.children import child_environment as child_environment

_VERSION = 1
_LENGTH = struct.Struct("<Q")


def send(pipe: IO[bytes], fields: dict[str, Any], arrays: archive.Arrays | None = None) -> None:
    """Raises `BrokenPipeError` once the other side has gone."""
    data = archive.pack("message", _VERSION, {"fields": fields}, arrays or {}, compress=False)
    try:
        pipe.write(_LENGTH.pack(len(data)))
        pipe.write(data)
        pipe.flush()
    except OSError as error:
        if is_closed_pipe(error):
            raise BrokenPipeError(errno.EPIPE, "the other side has gone") from error
        raise


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports it as an invalid argument, with no file's name."""
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return is_windows_way or error.errno == errno.EPIPE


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


def start_child(
    command: list[str],
    *,
    errors: IO[bytes] | int = subprocess.DEVNULL,
    variables: Mapping[str, str] | None = None,
    outlives_us: bool = False,
) -> subprocess.Popen[bytes]:
    """With pipes for its input and output.

    On Windows it has a hidden console of its own, so that none flashes up, and closing ours does
    not end it. `outlives_us` also keeps it from a Ctrl-Z, or a kill of our group.
    """
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors,
        env=child_environment() | dict(variables or {}),
        start_new_session=outlives_us,
        creationflags=flags,
    )
