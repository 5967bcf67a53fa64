"""Song files for tests, made from Flexbeat's own songs and prompts."""

from functools import cache

import av
import numpy as np
import soundfile

from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from game.audio.prompts import prompt_file
from game.audio.render import Performance, render_song

RATE = 22_050
TEMPO, SECONDS = 120, 14


@cache
def song(name="northern_sky", tempo=TEMPO, seconds=SECONDS):
    """`(samples, 2)` at `RATE`, with a beat at every multiple of 60 / `tempo` seconds."""
    sound = render_song(Performance(name, tempo, seconds)).sum(axis=0).T[: 2 * seconds * RATE]
    return (sound[::2] + sound[1::2]) / 2


def speech():
    names = ("wear", "connect", "copy_on_beat", "not_felt", "try_it", "rest", "done_for_today")
    return np.concatenate([soundfile.read(prompt_file(name))[0] for name in names])


def saved(path, sound=None, title=None, rate=RATE, **options):
    sound = song() if sound is None else sound
    path.parent.mkdir(parents=True, exist_ok=True)
    channels = 1 if sound.ndim == 1 else sound.shape[1]
    with soundfile.SoundFile(path, "w", rate, channels, **options) as file:
        if title:
            file.title = title
        for first in range(0, len(sound), 10 * RATE):
            file.write(sound[first : first + 10 * RATE])
    return path


def encoded(path, codec, sound=None, rate=RATE, title=None, cover=None, **options):
    """By FFmpeg, for what libsndfile cannot write. `cover` is the codec of a picture."""
    sound = song() if sound is None else sound
    with av.open(str(path), "w", container_options=options) as file:
        if title:
            file.metadata["title"] = title
        if cover:
            picture = file.add_stream(cover, 1, width=64, height=64, pix_fmt="yuv420p")
        stream = file.add_stream(codec, rate, bit_rate=96_000)
        if cover:
            file.mux(picture.encode(av.VideoFrame(64, 64, "yuv420p")) + picture.encode(None))
        frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(sound.T, "f4"), "fltp", "stereo")
        frame.rate, frame.pts = RATE, 0
        file.mux(stream.encode(frame) + stream.encode(None))
    return path


def imported(*paths):
    importer = SongImporter(SongLibrary())
    importer.add(paths)
    importer.wait()
    return importer.results
