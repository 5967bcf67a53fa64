"""Flexbeat's songs, measured as they are played, beside recorded music."""

import time
from pathlib import Path

import numpy as np
import pyloudnorm
import soundfile
from matplotlib.figure import Figure
from scipy.signal import welch

from benchmarks.music.beats import FRETS_ON_FIRE
from benchmarks.tables import table
from game.audio.music import length_words
from game.audio.render import Performance, render_song
from game.audio.score import full_song_names, load_song
from game.audio.synth.basics import SAMPLE_RATE
from gestures.arrays import Floats

_OCTAVES = 62.5 * 2.0 ** np.arange(8)
_RECORDED = (FRETS_ON_FIRE, Path("/usr/share/scummvm/drascula/audio"))


def played(name: str) -> Floats:
    """`(2, samples)`, with the melody in full."""
    song = load_song(name)
    return render_song(Performance(name, song.tempo, song.seconds)).sum(axis=0)


def octave_levels(sound: Floats, rate: int) -> Floats:
    """Each octave's share of the power, in dB."""
    frequency, power = welch(sound.mean(axis=0), rate, nperseg=8192)
    bands = [power[(frequency > hz / 2**0.5) & (frequency <= hz * 2**0.5)].sum() for hz in _OCTAVES]
    return 10 * np.log10(np.array(bands) / power.sum())


def songs() -> str:
    rows = []
    for name in full_song_names():
        song, began = load_song(name), time.process_time()
        sound = played(name)
        speed = song.seconds / (time.process_time() - began)
        loudness = pyloudnorm.Meter(SAMPLE_RATE).integrated_loudness(sound.T)
        length = length_words(song.seconds)
        figures = [f"{loudness:.1f}", f"{20 * np.log10(abs(sound).max()):.1f}", f"{speed:.0f}"]
        rows.append([f"`{name}`", song.style, f"{song.tempo:g}", length, *figures])
    return table(["Song", "Style", "Tempo", "Length", "LUFS", "Peak, dB", "Times real time"], rows)


def spectrum() -> str:
    files = [file for each in _RECORDED for file in each.rglob("*.ogg") if file.stem != "guitar"]
    sounds = (soundfile.read(file, 60 * SAMPLE_RATE, always_2d=True) for file in files)
    sets = {
        "Flexbeat": [octave_levels(played(name), SAMPLE_RATE) for name in full_song_names()],
        "Recorded": [octave_levels(sound.T, rate) for sound, rate in sounds],
    }
    rows = []
    for name, levels in sets.items():
        low, middle, high = np.percentile(levels, [10, 50, 90], axis=0)
        rows.append([f"{name}, median of {len(levels)}", *(f"{each:.0f}" for each in middle)])
        ranges = (f"{a:.0f} to {b:.0f}" for a, b in zip(low, high, strict=True))
        rows.append(["... middle 80%", *ranges])
    return table(["Octave, Hz", *(f"{hz:.0f}" for hz in _OCTAVES)], rows)


def draw_spectrograms(file: Path) -> None:
    figure = Figure((18, 16), layout="tight")
    for axes, name in zip(figure.subplots(8, 2).flat, full_song_names(), strict=False):
        sound = played(name).mean(axis=0) + 1e-9
        axes.specgram(sound, 4096, SAMPLE_RATE, noverlap=0, cmap="magma", vmin=-100)
        axes.set(title=name, yscale="log", ylim=(40, 18_000))
    figure.savefig(file)
