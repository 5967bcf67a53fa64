"""Curves that rise where something happens in the music. Each is `(frames,)`, at `FRAME_RATE`."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from game.audio.analysis.spectrum import (
    FRAME_RATE,
    NOTE_FRAME_RATE,
    Spectra,
    band_centres,
    unit_rows,
)
from gestures.arrays import Floats, Ints

BASS_HZ = 200
REACH_FRAMES = 3  # an onset this near to a beat belongs to it
_COMPRESSION = 1.5
_LEVELLING_FRAMES = 6 * FRAME_RATE
_CHORD_SECONDS = 0.4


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
