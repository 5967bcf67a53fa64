"""Sound -> how strong each band and each note is, over time."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from game.audio.analysis.without_numba import load_librosa
from gestures.arrays import Floats

RATE = 24_000
FRAME_RATE, NOTE_FRAME_RATE = 100, 25
_BANDS, _LOWEST_HZ, _HIGHEST_HZ = 80, 30, 11_000
_PITCHES = np.arange(36, 96)  # MIDI numbers, five octaves
_WINDOW, _NOTE_WINDOW = 1024, 4096
_FRAMES_AT_ONCE = 1000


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
