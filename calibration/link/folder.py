"""One link's files in the shared folder, each a parcel in an encrypted box.

A file is written once, under a new name, and only its writer removes it. So a sync program never
has two versions of one file.
"""

import hashlib
import os
import re
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta
from nacl.exceptions import CryptoError
from nacl.secret import Aead

from calibration.profiles.links import Role, Trouble
from calibration.profiles.plays import Timestamp
from calibration.profiles.profile_file import ProfileFile, Stamp
from gestures.errors import FlexbeatError
from gestures.io.files import read_at_most

SUFFIX = ".flexlink"
MAX_FILE_BYTES = 2**28
_KIND = b"flexbeat-link "
_HEAD = _KIND + b"1\n"  # the version


@dataclass(frozen=True)
class Parcel:
    """`number` grows with each that its computer writes, whatever its clock says."""

    computer: Annotated[str, Meta(max_length=64)]
    role: Role
    number: Stamp
    written: Timestamp
    part: str
    is_farewell: bool = False


@dataclass(frozen=True)
class LinkFile:
    """`name` is the one that it was written under. `mark` changes when it does."""

    path: Path
    name: str
    mark: str
    is_ours: bool


class UnreadableError(FlexbeatError):
    def __init__(self, trouble: Trouble) -> None:
        super().__init__(trouble)
        self.trouble = trouble


def subfolder_name(secret: bytes) -> str:
    """It tells nothing of the secret, or of the player."""
    return _derived(secret, b"folder", 6).hex()


class LinkFolder:
    """`shared` holds the link's subfolder, or is that subfolder under any name.

    `place` tells this computer from the others. The methods raise OSError.
    """

    def __init__(self, shared: Path, secret: bytes, place: str = "") -> None:
        self._shared, self._name = shared, subfolder_name(secret)
        self._box = Aead(_derived(secret, b"key", Aead.KEY_SIZE))
        self.computer = _derived(secret, b"computer " + place.encode(), 4).hex()
        self._pattern = re.compile(rf"{self._name}-([0-9a-f]{{8}})-[0-9a-f]{{8}}")

    def files(self) -> list[LinkFile]:
        """Also copies, placeholders and subfolders that a sync program has renamed."""
        found = []
        for top in sorted(each for each in self._shared.iterdir() if self._name in each.name):
            for path in sorted(top.rglob("*")) if top.is_dir() else [top]:
                with suppress(FileNotFoundError):  # its writer has just replaced it
                    if path.is_file() and (file := self._file(path)):
                        found.append(file)
        return found

    def read(self, file: LinkFile) -> tuple[Parcel, ProfileFile | None]:
        try:
            data = read_at_most(file.path, MAX_FILE_BYTES, FlexbeatError, "")
            if re.match(_KIND + rb"\d+\n", data) and not data.startswith(_HEAD):
                raise UnreadableError(Trouble.NEWER_RELEASE)
            opened = self._box.decrypt(data[len(_HEAD) :], data[: len(_HEAD)])
        except UnreadableError:
            raise
        except (CryptoError, FlexbeatError, ValueError) as error:
            raise UnreadableError(Trouble.INCOMPLETE_FILE) from error
        try:
            parcel, content = msgspec.msgpack.decode(opened, type=tuple[str, bytes])
            return (
                msgspec.json.decode(parcel, type=Parcel),
                ProfileFile.from_bytes(content, file.name) if content else None,
            )
        except (FlexbeatError, ValueError) as error:  # it is as its writer meant it
            raise UnreadableError(Trouble.NEWER_RELEASE) from error

    def write(self, parcel: Parcel, content: ProfileFile | None) -> LinkFile:
        """One that is cut short fails to open, as a half-copied one does."""
        label = msgspec.json.encode(parcel).decode()  # JSON keeps the time zone
        plain = msgspec.msgpack.encode((label, content.to_bytes() if content else b""))
        is_own = any(self._pattern.search(each.name) for each in self._shared.iterdir())
        folder = self._shared
        if not is_own and self._name not in folder.name:
            (folder := folder / self._name).mkdir(exist_ok=True)
        path = folder / f"{self._name}-{self.computer}-{secrets.token_hex(4)}{SUFFIX}"
        try:
            with path.open("xb") as file:
                file.write(_HEAD + self._box.encrypt(plain, _HEAD))
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            path.unlink(missing_ok=True)
            raise
        written = self._file(path)
        assert written is not None
        return written

    def _file(self, path: Path) -> LinkFile | None:
        if not (match := self._pattern.search(path.name)):
            return None
        status = path.stat()
        mark = f"{match[0]} {status.st_size} {status.st_mtime_ns}"
        return LinkFile(path, match[0], mark, match[1] == self.computer)


def _derived(secret: bytes, purpose: bytes, size: int) -> bytes:
    return hashlib.blake2b(purpose, key=secret, digest_size=size).digest()
