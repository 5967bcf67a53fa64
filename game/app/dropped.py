"""What a file or a folder that is dropped on the window seems to be, by names alone."""

import os
from enum import Enum, auto
from itertools import islice
from pathlib import Path

from game.audio.importing import is_music
from gestures.recordings.read import SUFFIXES

_MOST_FOLDERS = 200


class Dropped(Enum):
    MUSIC = auto()
    RECORDINGS = auto()
    OTHER = auto()


def kind_of(path: Path) -> Dropped:
    if not os.path.isdir(path):  # noqa: PTH112 - it raises nothing
        if path.suffix.lower() in SUFFIXES:
            return Dropped.RECORDINGS
        return Dropped.MUSIC if is_music(path) else Dropped.OTHER
    files = [Path(name) for _, _, names in islice(os.walk(path), _MOST_FOLDERS) for name in names]
    songs = sum(map(is_music, files))
    # An album often comes with its lyrics.
    suffixes = set(SUFFIXES) - ({".txt"} if songs else set())
    recordings = sum(file.suffix.lower() in suffixes for file in files)
    return Dropped.RECORDINGS if recordings > songs else Dropped.MUSIC
