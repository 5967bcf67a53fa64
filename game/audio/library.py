"""The songs that people have added. They are in the data folder, and every player shares them."""

import hashlib
import re
import shutil
import tempfile
import time
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import msgspec

from calibration.storage.location import data_folder
from game.audio.outline import Outline
from gestures.errors import FlexbeatError
from gestures.io.files import write_atomically

FORMAT_VERSION = 1
LONGEST_MINUTES = 20
_ID = re.compile(r"song-[0-9a-f]{10}")
_RECORD = "song.json"
_LONGEST_TITLE = 120
_UNFINISHED = ".unfinished-"
_ABANDONED_SECONDS = 600
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and Indic scripts


class SongError(FlexbeatError):
    """A song cannot be added or read. While one is added, the message follows its file's name."""


@dataclass(frozen=True)
class OwnSong:
    """`suffix` is that of its sound file, and `loudness` is in LUFS."""

    id: str
    title: str
    suffix: Annotated[str, msgspec.Meta(pattern=r"^\.(mp3|ogg|flac|wav)$")]
    loudness: Annotated[float, msgspec.Meta(ge=-70, le=30)]
    outline: Outline
    version: int = FORMAT_VERSION

    def facts(self) -> dict[str, object]:
        outline = self.outline
        about = {"id": self.id, "title": self.title, "seconds": outline.seconds}
        return about | {"tempo": outline.tempo, "beats": outline.beats}


@dataclass(frozen=True)
class _Versioned:
    version: int


class SongLibrary:
    """Each song is a folder with its sound and its record, which appears whole or not at all."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder() / "songs"

    def ids(self) -> list[str]:
        """Newest first."""
        added = {}
        for folder in self.folder.glob("song-*"):
            with suppress(OSError):  # another copy of Flexbeat has just removed it
                added[folder.name] = folder.stat().st_mtime_ns
        return sorted(filter(is_song_id, added), key=lambda name: (-added[name], name))

    def load(self, identity: str) -> OwnSong:
        folder = self._folder_of(identity)
        try:
            record = (folder / _RECORD).read_bytes()
            if msgspec.json.decode(record, type=_Versioned).version > FORMAT_VERSION:
                raise SongError(f"{identity} was added by a newer Flexbeat. Update this one.")
            song = msgspec.json.decode(record, type=OwnSong)
            if song.id != identity or not self.sound_file(song).is_file():
                raise ValueError("its sound is missing")
        except (OSError, ValueError, msgspec.MsgspecError) as error:
            raise SongError(
                f"The stored copy of {identity} is damaged. Remove it, and add the song again."
            ) from error
        return song

    def sound_file(self, song: OwnSong) -> Path:
        return self.folder / song.id / f"sound{song.suffix}"

    def add(self, song: OwnSong, sound: bytes) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._clear_unfinished()
            with tempfile.TemporaryDirectory(prefix=_UNFINISHED, dir=self.folder) as scratch:
                (new := Path(scratch, song.id)).mkdir()
                write_atomically(new / self.sound_file(song).name, sound)
                write_atomically(new / _RECORD, msgspec.json.encode(song))
                shutil.rmtree(self.folder / song.id, ignore_errors=True)  # a damaged copy
                new.rename(self.folder / song.id)
        except OSError as error:
            raise SongError(
                f"cannot be copied to {self.folder}: {error.strerror}. "
                "Check that the disk has room."
            ) from error

    def remove(self, identity: str) -> None:
        folder = self._folder_of(identity)
        try:
            shutil.rmtree(folder)
        except OSError as error:
            raise SongError(
                f"Cannot remove {folder}: {error.strerror}. Close any program that plays it."
            ) from error

    def _clear_unfinished(self) -> None:
        """What a process that was killed while copying has left."""
        for folder in self.folder.glob(f"{_UNFINISHED}*"):
            with suppress(OSError):
                if time.time() - folder.stat().st_mtime >= _ABANDONED_SECONDS:
                    shutil.rmtree(folder)

    def _folder_of(self, identity: str) -> Path:
        if not (is_song_id(identity) and (self.folder / identity).is_dir()):
            raise SongError(f"There is no song {identity!r}. `flexbeat songs` lists them.")
        return self.folder / identity


def is_song_id(name: str) -> bool:
    return _ID.fullmatch(name) is not None


def song_id(file: Path) -> str:
    """From its content, so that a song keeps its results on any computer and under any name."""
    try:
        with file.open("rb") as data:
            return f"song-{hashlib.file_digest(data, 'sha256').hexdigest()[:10]}"
    except OSError as error:
        raise SongError(f"cannot be read: {error.strerror}. Check its place.") from error


def plain_title(text: str) -> str:
    """In any script, but on one line and with nothing that a terminal would obey."""
    # Python gives the bytes of a file name in an old code page as these, and most are Western.
    text = re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), text)
    kept = (c if c.isprintable() or c in _JOINERS else " " for c in text)
    return " ".join(unicodedata.normalize("NFC", "".join(kept)).split())[:_LONGEST_TITLE]
