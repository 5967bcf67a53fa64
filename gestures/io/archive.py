"""The container for models and stored recordings: an npz of plain arrays with a JSON header."""

import io
import json
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.errors import FlexbeatError, ModelError

Arrays = dict[str, NDArray[Any]]

_MEGABYTE = 2**20
# What a file may unpack to: so many bytes, and so many times its own size. This stops a small file
# from filling the memory. Weights hardly compress, but a long silence or a long history does.
_USUAL_LIMIT = (16 * _MEGABYTE, 4)
_LIMITS = {"recording": (64 * _MEGABYTE, 50), "profile": (128 * _MEGABYTE, 4)}
_LONGEST_HEADER = 32 * _MEGABYTE
_UNREADABLE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    MemoryError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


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
    allowance, ratio = _LIMITS.get(kind, _USUAL_LIMIT)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never unpacks more than a member states, so the stated sizes can be trusted.
            size = sum(member.file_size for member in archive.infolist())
            if size > allowance + ratio * len(data):
                raise ArchiveError(f"unpacks to {size // _MEGABYTE} MB, which no real {kind} does")
            header = _header(archive)
        if header["format"] != f"flexbeat-{kind}":
            raise ValueError("another kind of file")
        if header["version"] > newest_version:
            raise ArchiveError(f"is a {kind} from a newer Flexbeat, which needs an upgrade to open")
        with np.load(io.BytesIO(data), allow_pickle=False) as members:
            return header, {n: np.asarray(members[n]) for n in members.files if n != "header"}
    except _UNREADABLE as error:
        raise ArchiveError(f"is not a Flexbeat {kind}, or is damaged") from error


def read_model(path: str | os.PathLike[str], kind: str, command: str) -> bytes:
    """The bytes of a file that `command` makes. One of another kind may be huge, and gives none."""
    try:
        with Path(path).open("rb") as file:
            return file.read() if not file.seekable() or kind_of(Path(path)) == kind else b""
    except OSError as error:
        raise ModelError(
            f"Cannot read the model {os.fspath(path)}: {error.strerror}. "
            f"Check the path, or make a model with `flexbeat {command}`."
        ) from error


def kind_of(path: Path) -> str | None:
    """As its header says. None if it is no archive of ours."""
    try:
        with zipfile.ZipFile(path) as archive:
            return str(_header(archive)["format"]).removeprefix("flexbeat-")
    except _UNREADABLE:
        return None


def _header(archive: zipfile.ZipFile) -> dict[str, Any]:
    if archive.getinfo("header.npy").file_size > _LONGEST_HEADER:
        raise ValueError("the header is too long")
    with archive.open("header.npy") as member:
        return json.loads(np.lib.format.read_array(member, allow_pickle=False).tobytes())


def group(arrays: Arrays, prefix: str) -> Arrays:
    return {key.removeprefix(prefix): a for key, a in arrays.items() if key.startswith(prefix)}
