"""Telling music from what cannot become a level. docs/music.md gives the evidence."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from game.audio.analysis.spectrum import FRAME_RATE, Spectra, standing_out, unit_rows
from game.audio.library import SongError

_FEWEST_BEATS = 12
_NOTE_FRAMES = 5  # a fifth of a second, which notes outlast and syllables do not
_NO_PULSE, _FAINT_PULSE = 0.045, 0.1
_SPOKEN_STEADINESS = 0.5
_SYLLABLE_SWING, _NO_SWING = 0.3, 0.03


def require_music(spectra: Spectra, beats: int, clarity: float) -> None:
    """`clarity` is that of the pulse. Speech swings in level, and has neither notes nor a pulse."""
    swing = _level_swing(spectra)
    musical = _note_steadiness(spectra) + clarity * (clarity > _FAINT_PULSE)
    if swing > _SYLLABLE_SWING and musical < _SPOKEN_STEADINESS:
        raise SongError("sounds like speech, not music. Choose a song with a beat.")
    if beats < _FEWEST_BEATS or clarity < _NO_PULSE or swing < _NO_SWING:
        raise SongError("has no beat that Flexbeat can follow. Choose a song with a clearer one.")


def _note_steadiness(spectra: Spectra) -> float:
    """From 0 to 1: how much the notes of one moment are still there a little later."""
    notes = spectra.notes
    peaks = unit_rows(standing_out(notes))
    level = np.sqrt(notes.sum(axis=1)) + 1e-9
    alike = (peaks[_NOTE_FRAMES:] * peaks[:-_NOTE_FRAMES]).sum(axis=1)
    return float(np.average(alike, weights=level[_NOTE_FRAMES:] * level[:-_NOTE_FRAMES]))


def _level_swing(spectra: Spectra) -> float:
    """The spread of the level around its mean over a second and a half, as a share of that."""
    level = spectra.bands.mean(axis=1)
    usual = uniform_filter1d(level, 3 * FRAME_RATE // 2)
    sounding = usual > 0.1 * usual.mean()
    return float(np.std(uniform_filter1d(level, 8)[sounding] / usual[sounding]))
