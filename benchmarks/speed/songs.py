"""How long a song file takes to become a level, with the start of the worker process."""

import tempfile
import time
from pathlib import Path

import av
import numpy as np

from benchmarks.tables import table
from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from game.audio.render import Performance, render_song
from game.audio.synth.basics import SAMPLE_RATE
from gestures.arrays import Floats

_CODECS = {
    "MP3": "libmp3lame",
    "M4A": "aac",
    "WMA": "wmav2",
    "OGG": "libopus",
    "FLAC": "flac",
    "WAV": "pcm_s16le",
}


def adding_a_song() -> str:
    """One of Flexbeat's songs played on for four minutes, saved in each format."""
    sound = render_song(Performance("storm_chaser", 138, 240)).sum(axis=0)
    rows = []
    for kind, codec in _CODECS.items():
        with tempfile.TemporaryDirectory() as folder:
            _save(sound, file := Path(folder, f"song.{kind.lower()}"), codec)
            importer, began = SongImporter(SongLibrary(Path(folder))), time.perf_counter()
            importer.add([file])
            importer.wait()
            assert importer.results[0].song is not None
        rows.append([kind, f"{time.perf_counter() - began:.1f}"])
    return table(["A four-minute song", "Seconds to add"], rows)


def _save(sound: Floats, path: Path, codec: str) -> None:
    """`sound` is `(2, samples)`. It is saved at 48 kHz, which every codec takes."""
    frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(sound, np.float32), "fltp", "stereo")
    frame.rate, frame.pts = SAMPLE_RATE, 0
    with av.open(str(path), "w") as file:
        stream = file.add_stream(codec, 48_000, bit_rate=192_000)
        assert isinstance(stream, av.AudioStream)
        file.mux(stream.encode(frame) + stream.encode(None))
