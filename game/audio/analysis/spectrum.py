"""Sound -> how strong each band and each note is, and curves that rise where something happens.

A curve is `(frames,)`, at `FRAME_RATE`.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from game.audio.analysis.without_numba import load_librosa
from gestures.arrays import Floats, Ints

RATE = 24_000
FRAME_RATE, NOTE_FRAME_RATE = 100, 25
_BANDS, _LOWEST_HZ, _HIGHEST_HZ = 80, 30, 11_000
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


def band_centres() -> Floats:
    """In Hz."""
    return load_librosa().mel_frequencies(_BANDS + 2, fmin=_LOWEST_HZ, fmax=_HIGHEST_HZ)[1:-1]


def spectra_of(sound: Floats, progress: Callable[[float], None] = lambda _: None) -> Spectra:
    """`sound` is `(samples,)` at `RATE`."""
    librosa = load_librosa()
    mel = librosa.filters.mel(
        sr=RATE, n_fft=_WINDOW, n_mels=_BANDS, fmin=_LOWEST_HZ, fmax=_HIGHEST_HZ, norm=None
    )
    pitches = librosa.hz_to_midi(np.fft.rfftfreq(_NOTE_WINDOW, 1 / RATE).clip(1))
    semitones = (1 - abs(pitches - _PITCHES[:, None])).clip(0).astype(np.float32)
    return Spectra(
        _through(mel, sound, FRAME_RATE, lambda share: progress(share / 2)),
        _through(semitones, sound, NOTE_FRAME_RATE, lambda share: progress((1 + share) / 2)),
    )


def standing_out(notes: Floats) -> Floats:
    """How far each of `(frames, notes)` is above its two neighbours, which leaves out noise."""
    return (notes - (np.roll(notes, 1, 1) + np.roll(notes, -1, 1)) / 2).clip(0)


def unit_rows(rows: Floats) -> Floats:
    return rows / (np.linalg.norm(rows, axis=-1, keepdims=True) + 1e-9)


def _through(
    bank: Floats, sound: Floats, frame_rate: int, progress: Callable[[float], None]
) -> Floats:
    """A piece at a time, as the spectra of a long song would not fit in memory."""
    window, hop = 2 * (bank.shape[1] - 1), RATE // frame_rate
    padded, pieces = np.pad(sound, window // 2), []
    for first in range(0, len(sound) + 1, _FRAMES_AT_ONCE * hop):
        piece = padded[first : first + (_FRAMES_AT_ONCE - 1) * hop + window]
        spectra = load_librosa().stft(piece, n_fft=window, hop_length=hop, center=False)
        pieces.append(np.sqrt(bank @ np.abs(spectra) ** 2).T)
        progress(first / (len(sound) + 1))
    return np.concatenate(pieces)


def onset_strength(spectra: Spectra, below_hz: float = np.inf) -> Floats:
    """How much new sound begins, with quiet passages lifted."""
    level = uniform_filter1d(spectra.bands.mean(axis=1), _LEVELLING_FRAMES)
    level = np.maximum(level, 0.1 * level.mean() + 1e-9)
    bands = spectra.bands[:, band_centres() < below_hz]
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
