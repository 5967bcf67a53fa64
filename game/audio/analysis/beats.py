"""Where the beats of a song fall. librosa places them, along a tempo that may drift."""

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter

from game.audio.analysis.counting import BeatLikeness, every_second, is_straight, past_the_swing
from game.audio.analysis.onsets import (
    BASS_HZ,
    REACH_FRAMES,
    chord_change,
    onset_strength,
    standardised,
    values_at,
)
from game.audio.analysis.spectrum import FRAME_RATE, Spectra
from game.audio.analysis.tempo import tempo_curve
from game.audio.analysis.without_numba import load_librosa
from gestures.arrays import Floats, Ints

_TIGHTNESS = 300
_STEPS_A_PULSE = 16
_FAINT = 0.4  # of a usual beat's rise in level
_BASS_SHARE = 0.5
_EVENING = 0.7  # a power, so that a few loud strokes do not outvote many soft ones
_FEWEST_PULSES = 12
_SMOOTHED_BEATS = 1.5
_ONSET_DELAY_FRAMES = 0.5  # a rise is measured against earlier frames


def track_beats(spectra: Spectra) -> tuple[Floats, float]:
    """The beats in seconds, and how clear the pulse is, from about 0 to 1."""
    onsets = standardised(onset_strength(spectra))
    bass = standardised(onset_strength(spectra, BASS_HZ))
    tempo, clarity = tempo_curve(onsets)
    evidence = gaussian_filter1d((onsets + _BASS_SHARE * bass) ** _EVENING, 1.0)
    if not evidence.any():
        return np.zeros(0), 0.0
    straight = is_straight(onsets, tempo)
    pulse = _pulse(evidence, tempo, 2 if straight else 1)
    if len(pulse) < _FEWEST_PULSES:
        return np.zeros(0), 0.0
    choose = every_second if straight else past_the_swing
    frames = choose(pulse, BeatLikeness(onsets, bass, chord_change(spectra)))
    beats = _while_playing(_sharpened(frames, onsets), spectra)
    return (beats - _ONSET_DELAY_FRAMES).clip(0) / FRAME_RATE, clarity


def _while_playing(beats: Floats, spectra: Spectra) -> Floats:
    """Without those before the music starts, or while its last chord dies away."""
    rises = np.diff(np.sqrt(spectra.bands), axis=0, prepend=0).clip(0).mean(axis=1)
    rises = (rises - median_filter(rises, FRAME_RATE // 2)).clip(0)
    struck = values_at(maximum_filter1d(rises, 2 * REACH_FRAMES + 1), beats)
    first, last = np.flatnonzero(struck >= _FAINT * np.median(struck))[[0, -1]]
    return beats[first : last + 1]


def _pulse(evidence: Floats, tempo: Floats, per_beat: int) -> Ints:
    """The frames of the strongest pulse. Time is first bent so that the tempo is even, because
    librosa rounds a beat to whole frames, and would slide off a tempo between two of them."""
    steps = np.cumsum(tempo) * per_beat * _STEPS_A_PULSE / (60 * FRAME_RATE)
    frames = np.interp(np.arange(steps[-1]), steps, np.arange(len(steps)))
    _, found = load_librosa().beat.beat_track(
        onset_envelope=np.interp(frames, np.arange(len(steps)), evidence),
        sr=_STEPS_A_PULSE,
        hop_length=1,
        bpm=60.0,
        tightness=_TIGHTNESS,
        trim=False,
    )
    return frames[found].round().astype(int)


def _sharpened(frames: Ints, onsets: Floats) -> Floats:
    """Move each beat to its onset, and even out the jitter of single beats."""
    if len(frames) < 3:
        return frames.astype(float)
    near = (frames[:, None] + np.arange(-REACH_FRAMES, REACH_FRAMES + 1)).clip(0, len(onsets) - 1)
    weights = onsets[near] ** 2 + 1e-12
    beats = (near * weights).sum(axis=1) / weights.sum(axis=1)
    margin = min(len(beats) - 1, 8)
    extended = np.pad(beats, margin, "reflect", reflect_type="odd")
    smooth = gaussian_filter1d(extended, _SMOOTHED_BEATS)[margin:-margin]
    # Where the tempo jumps, smoothing would pull the beats off the music.
    is_steady = maximum_filter1d(abs(smooth - beats), 3) < REACH_FRAMES
    return np.where(is_steady, smooth, beats)
