"""Sound -> how strong each band and each note is, and curves that rise where something happens.

A curve is `(frames,)`, at `FRAME_RATE`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import rfft, rfftfreq
from scipy.ndimage import uniform_filter1d
from scipy.signal import get_window

from gestures.arrays import Floats, Ints

RATE = 24_000
FRAME_RATE, NOTE_FRAME_RATE = 100, 25
_BANDS, _LOWEST_HZ, _HIGHEST_HZ = 80, 30, 11_000
_MEL_KNEE_HZ, _MEL_SLOPE = 1000, 0.97  # Slaney's scale is linear up to there, and then logarithmic
_PITCHES = np.arange(36, 96)  # MIDI numbers, five octaves
_WINDOW, _NOTE_WINDOW = 1024, 4096
_FRAMES_AT_ONCE = 1000

BASS_HZ = 200
REACH_FRAMES = 3  # an onset this near to a beat belongs to it
_COMPRESSION = 1.5
_LEVELLING_FRAMES = 6 * FRAME_RATE
_CHORD_SECONDS = 0.4


@dataclass(frozen=True)
class Spectra:
    """Magnitudes: `bands` is `(frames, 80)` on the mel scale at `FRAME_RATE`, and `notes` is
    `(frames, 60)` in semitones at `NOTE_FRAME_RATE`. The first frames are centred on 0 s."""

    bands: Floats
    notes: Floats

    @property
    def chroma(self) -> Floats:
        """`(frames, 12)`: the notes that stand out, with the octaves folded together."""
        return standing_out(np.sqrt(self.notes)).reshape(len(self.notes), -1, 12).sum(axis=1)


def spectra_of(sound: Floats) -> Spectra:
    """`sound` is `(samples,)` at `RATE`."""
    hz, edges = rfftfreq(_WINDOW, 1 / RATE), _band_edges()
    triangles = [np.interp(hz, edges[band : band + 3], [0, 1, 0]) for band in range(_BANDS)]
    mel = np.array(triangles, np.float32)
    pitches = 69 + 12 * np.log2(rfftfreq(_NOTE_WINDOW, 1 / RATE).clip(1) / 440)
    semitones = (1 - abs(pitches - _PITCHES[:, None])).clip(0).astype(np.float32)
    return Spectra(_through(mel, sound, FRAME_RATE), _through(semitones, sound, NOTE_FRAME_RATE))


def standing_out(notes: Floats) -> Floats:
    """How far each of `(frames, notes)` is above its two neighbours, which leaves out noise."""
    return (notes - (np.roll(notes, 1, 1) + np.roll(notes, -1, 1)) / 2).clip(0)


def unit_rows(rows: Floats) -> Floats:
    return rows / (np.linalg.norm(rows, axis=-1, keepdims=True) + 1e-9)


def _band_edges() -> Floats:
    """In Hz, evenly spaced in mels. A band peaks at one edge, and ends at the two beside it."""
    highest = 1 + _MEL_SLOPE * np.log(_HIGHEST_HZ / _MEL_KNEE_HZ)
    mels = np.linspace(_LOWEST_HZ / _MEL_KNEE_HZ, highest, _BANDS + 2)
    return _MEL_KNEE_HZ * np.where(mels < 1, mels, np.exp((mels - 1) / _MEL_SLOPE))


def _through(bank: Floats, sound: Floats, frame_rate: int) -> Floats:
    """A piece at a time, as the spectra of a long song would not fit in memory."""
    window, hop = 2 * (bank.shape[1] - 1), RATE // frame_rate
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, window // 2), window)[::hop]
    taper, pieces = get_window("hann", window).astype(np.float32), []
    for first in range(0, len(frames), _FRAMES_AT_ONCE):
        power = abs(rfft(frames[first : first + _FRAMES_AT_ONCE] * taper)) ** 2
        pieces.append(np.sqrt(power @ bank.T))
    return np.concatenate(pieces)


def onset_strength(spectra: Spectra, below_hz: float = np.inf) -> Floats:
    """How much new sound begins, with quiet passages lifted."""
    level = uniform_filter1d(spectra.bands.mean(axis=1), _LEVELLING_FRAMES)
    level = np.maximum(level, 0.1 * level.mean() + 1e-9)
    bands = spectra.bands[:, _band_edges()[1:-1] < below_hz]
    compressed = np.log1p(_COMPRESSION * bands / level[:, None])
    rise = np.pad((compressed[2:] - compressed[:-2]).clip(0).mean(axis=1), (2, 0))
    return (rise - uniform_filter1d(rise, FRAME_RATE // 2)).clip(0)


def chord_change(spectra: Spectra) -> Floats:
    """How much the notes after each moment differ from those before, where 1 is usual."""
    reach = round(_CHORD_SECONDS * NOTE_FRAME_RATE)
    means = unit_rows(uniform_filter1d(spectra.chroma, reach, axis=0))
    shifted = np.pad(means, ((reach, reach), (0, 0)), "edge")
    before, after = (shifted[start:][: len(means)] for start in (reach // 2, reach // 2 + reach))
    frames = np.arange(len(spectra.bands)) * NOTE_FRAME_RATE / FRAME_RATE
    change = np.interp(frames, np.arange(len(means)), 1 - (before * after).sum(axis=1))
    return change / (uniform_filter1d(change, _LEVELLING_FRAMES) + 0.02)


def standardised(curve: Floats) -> Floats:
    return curve / (curve.std() + 1e-9)


def values_at(curve: Floats, frames: Floats | Ints) -> Floats:
    return curve[frames.round().astype(int).clip(max=len(curve) - 1)]
