"""Whether a sound is music, and its outline: accents, quiet passages, long sounds and repeats."""

from itertools import pairwise

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from game.audio.analysis.spectrum import (
    BASS_HZ,
    FRAME_RATE,
    NOTE_FRAME_RATE,
    REACH_FRAMES,
    Spectra,
    chord_change,
    onset_strength,
    standardised,
    standing_out,
    unit_rows,
    values_at,
)
from game.audio.library import SongError
from game.audio.outline import Outline, Phrase, phrase_beats, rounded, with_metre
from gestures.arrays import Floats

_FEWEST_BEATS = 12
_NOTE_FRAMES = 5  # a fifth of a second, which notes outlast and syllables do not
_NO_PULSE, _FAINT_PULSE = 0.045, 0.1
_SPOKEN_STEADINESS = 0.5
_SYLLABLE_SWING, _NO_SWING = 0.3, 0.03

_LOWEST_TUNE_NOTE = 17  # of `Spectra.notes`; the bass is below it
_LONGEST_SUSTAIN_SECONDS = 4.0
_STILL_SOUNDING = 0.4  # of a note's strength at its start
_SETTLING_FRAMES = 3
_WALTZ_MARGIN = 1.3  # most music is in four
_ALIKE = 0.4
_CHORUS_PERCENTILE = 60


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


def outline_from(spectra: Spectra, beats: Floats, seconds: float) -> Outline:
    frames = beats * FRAME_RATE
    onsets, bass = (
        values_at(maximum_filter1d(standardised(curve), 2 * REACH_FRAMES + 1), frames)
        for curve in (onset_strength(spectra), onset_strength(spectra, BASS_HZ))
    )
    beats_per_bar, first_bar = _bars(values_at(chord_change(spectra), frames) + 0.3 * bass)
    energies = _over_beats(np.sqrt(spectra.bands).mean(axis=1), frames) ** 2
    energies /= np.percentile(energies, 60) + 1e-9
    # The median interval would be off by a frame's rounding, and the mean by any pause.
    intervals = np.sort(np.diff(beats))
    tempo = 60 / float(intervals[len(intervals) // 4 : 3 * len(intervals) // 4 + 1].mean())
    length = phrase_beats(tempo, beats_per_bar)
    edges = sorted({0, *range(first_bar, len(beats), length), len(beats)})
    return Outline(
        seconds=round(seconds, 3),
        tempo=round(tempo, 2),
        beats=rounded(beats),
        accents=rounded(with_metre(onsets + 0.5 * bass, beats_per_bar, first_bar)),
        energies=rounded(energies),
        sustains=rounded(np.array([_sustain(spectra.notes, time) for time in beats])),
        phrases=_phrases(spectra, beats, energies, edges),
    )


def _over_beats(curve: Floats, frames: Floats) -> Floats:
    """The mean of `curve` from each beat to the next."""
    edges = np.append(frames, 2 * frames[-1] - frames[-2]).round().astype(int)
    edges = edges.clip(max=len(curve) - 1)
    return np.array(
        [curve[start : max(stop, start + 1)].mean(0) for start, stop in pairwise(edges)]
    )


def _bars(stress: Floats) -> tuple[int, int]:
    """The beats to a bar, and the first beat that begins one."""
    three, four = ([stress[i::n].mean() - stress.mean() for i in range(n)] for n in (3, 4))
    best = three if max(three) > _WALTZ_MARGIN * max(four) else four
    return len(best), int(np.argmax(best))


def _sustain(notes: Floats, time: float) -> float:
    """For how many seconds the strongest note that begins at `time` goes on."""
    frame = round(time * NOTE_FRAME_RATE)
    tune = notes[:, _LOWEST_TUNE_NOTE:]
    after = tune[frame + _SETTLING_FRAMES :][: round(_LONGEST_SUSTAIN_SECONDS * NOTE_FRAME_RATE)]
    if not len(after):
        return 0.0
    note = int((after[0] - tune[max(0, frame - _SETTLING_FRAMES)]).argmax())
    if after[0, note] <= _STILL_SOUNDING * after[0].max():
        return 0.0
    # A neighbour is allowed, for vibrato.
    level = after[:, max(0, note - 1) : note + 2].max(axis=1)
    ended = np.append(level < _STILL_SOUNDING * level[0], True)
    return (_SETTLING_FRAMES + int(ended.argmax())) / NOTE_FRAME_RATE


def _phrases(
    spectra: Spectra, beats: Floats, energies: Floats, edges: list[int]
) -> tuple[Phrase, ...]:
    chords = unit_rows(_over_beats(spectra.chroma, beats * NOTE_FRAME_RATE))
    sounds = unit_rows(_over_beats(np.sqrt(spectra.bands), beats * FRAME_RATE))
    features = np.hstack([chords - chords.mean(axis=0), 2 * (sounds - sounds.mean(axis=0))])
    loudness = [energies[first:stop].mean() for first, stop in pairwise(edges)]
    loud = np.percentile(loudness, _CHORUS_PERCENTILE)
    themes: list[Floats] = []
    phrases = []
    for (first, stop), level in zip(pairwise(edges), loudness, strict=True):
        own = unit_rows(features[first:stop].ravel())
        likeness = [float(own @ other) if len(other) == len(own) else 0.0 for other in themes]
        theme = int(np.argmax([*likeness, _ALIKE]))
        if theme == len(themes):
            themes.append(own)
        phrases.append(Phrase(first, stop, theme, bool(level > loud)))
    return tuple(phrases)
