"""How long a song file takes to become a level, with the start of the worker process."""

import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.tables import table
from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from game.audio.render import Performance, render_song


def adding_a_song() -> str:
    """One of Flexbeat's songs played on for four minutes, saved in each format."""
    sound = render_song(Performance("storm_chaser", 138, 240)).sum(axis=0).T
    rows = []
    for kind in ("mp3", "ogg", "flac", "wav"):
        with tempfile.TemporaryDirectory() as folder:
            with soundfile.SoundFile(file := Path(folder, f"song.{kind}"), "w", 44_100, 2) as saved:
                for piece in np.array_split(sound, 240):  # the OGG encoder takes no more at once
                    saved.write(piece)
            importer, began = SongImporter(SongLibrary(Path(folder))), time.perf_counter()
            importer.add([file])
            importer.wait()
            assert importer.results[0].song is not None
        rows.append([kind.upper(), f"{time.perf_counter() - began:.1f}"])
    return table(["A four-minute song", "Seconds to add"], rows)
