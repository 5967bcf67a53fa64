"""Reading a file of any size, and writing one whole or not at all, and never over another kind."""

import os
import uuid
from itertools import count
from pathlib import Path

from gestures.errors import FlexbeatError
from gestures.io.archive import kind_of

_OPENING_BYTES = 1000


def read_at_most(path: Path, limit: int, error: type[FlexbeatError], too_large: str) -> bytes:
    """Raises `error` if it cannot be read, or with `too_large` if it has over `limit` bytes."""
    try:
        if path.stat().st_size > limit:
            raise error(too_large)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe does not tell its size
    except OSError as cause:
        raise error(f"Cannot read {path}: {cause.strerror}. Check the path.") from cause
    if len(data) > limit:
        raise error(too_large)
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one, whenever the process dies."""
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        # Windows refuses to replace a file that a spreadsheet, say, has open.
        is_held = isinstance(error, PermissionError) and partial.exists()
        advice = (
            "Close any program that has it open, or choose another name."
            if is_held
            else "Choose a file in a folder that exists, is writable and has room."
        )
        raise FlexbeatError(f"Cannot write {path}: {error.strerror}. {advice}") from error
    finally:
        if partial.exists():
            partial.unlink()


def unused(file: Path) -> Path:
    numbered = (file.with_stem(f"{file.stem} ({n})") for n in count(2))
    return next(each for each in numbered if not each.exists()) if file.exists() else file


def require_replaceable(path: Path, kind: str, *marks: bytes) -> None:
    """Refuse to write a `kind` of file over anything but an earlier one, whatever it is called.

    An archive tells its kind itself. Any other file must have all the `marks` near its start.
    """
    if not path.parent.is_dir():
        raise FlexbeatError(f"Cannot write {path}: its folder does not exist. Choose another.")
    if path.exists() and not (path.is_file() and _is_empty_or(path, kind, marks)):
        raise FlexbeatError(
            f"{path} exists and is no {kind}, so it would be lost. Choose another name."
        )


def _is_empty_or(path: Path, kind: str, marks: tuple[bytes, ...]) -> bool:
    try:
        with path.open("rb") as file:
            opening = file.read(_OPENING_BYTES)
    except OSError:
        return False
    is_marked = all(mark in opening for mark in marks) if marks else kind_of(path) == kind
    return not opening or is_marked
