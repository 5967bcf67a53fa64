"""The container for models and stored recordings: an npz of plain arrays with a JSON header."""

import io
import json
import os
import uuid
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.errors import FlexbeatError

Arrays = dict[str, NDArray[Any]]

MAX_UNPACKED_BYTES = 2**31  # far above any real file; stops a zip bomb before it is unpacked


class ArchiveError(FlexbeatError):
    """The bytes are not an archive of the expected kind. The message continues a file's name."""


def pack(
    kind: str, version: int, header: Mapping[str, Any], arrays: Arrays, *, compress: bool = True
) -> bytes:
    text = json.dumps({"format": f"flexbeat-{kind}", "version": version, **header})
    members: dict[str, Any] = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    buffer = io.BytesIO()
    (np.savez_compressed if compress else np.savez)(buffer, **members)
    return buffer.getvalue()


def unpack(data: bytes, kind: str, newest_version: int) -> tuple[dict[str, Any], Arrays]:
    """The header and arrays of an archive of this `kind`, if this release can read it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ValueError("too large")
        with np.load(io.BytesIO(data), allow_pickle=False) as members:
            arrays = {name: np.asarray(members[name]) for name in members.files}
        header = json.loads(arrays.pop("header").tobytes())
        if header["format"] != f"flexbeat-{kind}":
            raise ValueError("another kind of file")
        is_newer = header["version"] > newest_version
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        MemoryError,
        OSError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        raise ArchiveError(f"is not a Flexbeat {kind}, or is damaged") from error
    if is_newer:
        raise ArchiveError(f"is a {kind} from a newer Flexbeat, which needs an upgrade to open")
    return header, arrays


def group(arrays: Arrays, prefix: str) -> Arrays:
    return {key.removeprefix(prefix): a for key, a in arrays.items() if key.startswith(prefix)}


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
        raise FlexbeatError(
            f"Cannot write {path}: {error.strerror}. "
            "Choose a file in a folder that exists, is writable and has room."
        ) from error
    finally:
        if partial.exists():
            partial.unlink()
