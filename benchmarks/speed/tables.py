"""The speed measures, by name."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.speed import clinic, files, keys, link, peers, playing, songs, years

TABLES: dict[str, Callable[[Path | None], str]] = {
    "peers": peers.against_libemg,
    "networks": lambda _: peers.against_tensorflow(),
    "frames": lambda _: playing.frames(),
    "games": lambda _: playing.game_frames(),
    "keys": lambda _: keys.key_delay(),
    "hour": lambda _: playing.an_hour(),
    "adding": lambda _: songs.adding_a_song(),
    "years": lambda _: years.measure(),
    "clinic": lambda _: clinic.measure(),
    "link": lambda _: link.measure(),
    "files": lambda _: files.measure(),
    "reading": lambda _: files.against_pandas(),
}
NEED_LIBEMG = ("peers",)


def measure(key: str, libemg: Path | None) -> str:
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLEXBEAT_HOME"] = home
        return TABLES[key](libemg)
