"""Where the beats of a song fall: its tempo, which may drift, then the strongest pulse at that
tempo, and last which strokes of that pulse are beats. Places are in frames."""

import numpy as np
from scipy.ndimage import (
    gaussian_filter1d,
    maximum_filter1d,
    median_filter,
    minimum_filter1d,
    uniform_filter1d,
)
from scipy.signal import fftconvolve, resample_poly

from game.audio.analysis.spectrum import (
    BASS_HZ,
    FRAME_RATE,
    REACH_FRAMES,
    Spectra,
    chord_change,
    onset_strength,
    standardised,
    values_at,
)
from gestures.arrays import Floats, Ints

_TIGHTNESS = 236  # the cost of a gap, for each squared logarithm of its ratio to the usual one
_STEPS_A_PULSE, _STROKE_STEPS = 16, 0.5
_FAINT = 0.4  # of a usual beat's rise in level
_BASS_SHARE = 0.5
_EVENING = 0.7  # a power, so that a few loud strokes do not outvote many soft ones
_FEWEST_PULSES = 12
_SMOOTHED_BEATS = 1.5
_ONSET_DELAY_FRAMES = 0.5  # a rise is measured against earlier frames

_TEMPOS = np.geomspace(56, 220, 800)
_USUAL_TEMPO, _TEMPO_SPREAD = 120, 1.0  # the spread is in octaves
_WINDOW_SECONDS, _STEP_SECONDS = 12, 1
# A true beat also recurs at these multiples of its length. One of 2/3 its tempo does so less.
_MULTIPLES = {0.25: 0.25, 0.5: 0.5, 1: 1.0, 2: 1.0, 4: 1.0, 8: 1.0}
_DRIFT_COST, _JUMP_COST = 4.0, 3.0  # for each octave; at most
_LAG_STEPS = 4  # to a frame

# The weights of a beat's onset, bass, change of chord, and an onset just after it. Where beats
# divide in two, the off-beat is often the loudest. In swing it is a pickup into the beat.
# benchmarks/music/README.md says on which songs they were chosen.
_STRAIGHT_WEIGHTS, _SWING_WEIGHTS = (0.6, 1.2, 1.5, -0.3), (1.2, 0.6, 1.0, -1.2)
_PHASE_CHANGE_COST, _RECOUNT_COST = 15.0, 80.0
_PACE_PULSES, _NEW_PACE, _UNSURE = 4, 1.08, 0.1


def track_beats(spectra: Spectra) -> tuple[Floats, float]:
    """The beats in seconds, and how clear the pulse is, from about 0 to 1."""
    onsets = standardised(onset_strength(spectra))
    bass = standardised(onset_strength(spectra, BASS_HZ))
    tempo, clarity = _tempo_curve(onsets)
    evidence = gaussian_filter1d((onsets + _BASS_SHARE * bass) ** _EVENING, 1.0)
    if not evidence.any():
        return np.zeros(0), 0.0
    straight = _is_straight(onsets, tempo)
    pulse = _pulse(evidence, tempo, 2 if straight else 1)
    if len(pulse) < _FEWEST_PULSES:
        return np.zeros(0), 0.0
    choose = _every_second if straight else _past_the_swing
    frames = choose(pulse, _BeatLikeness(onsets, bass, chord_change(spectra)))
    beats = _while_playing(_sharpened(frames, onsets), spectra)
    return (beats - _ONSET_DELAY_FRAMES).clip(0) / FRAME_RATE, clarity


def _tempo_curve(onsets: Floats) -> tuple[Floats, float]:
    """The tempo at each frame: the likeliest path through the tempos of overlapping windows.

    With it comes how clear the pulse is, from about 0 to 1.
    """
    size, step = _WINDOW_SECONDS * FRAME_RATE, _STEP_SECONDS * FRAME_RATE
    padded = np.pad(gaussian_filter1d(onsets - onsets.mean(), 1.5), size // 2)
    windows = np.lib.stride_tricks.sliding_window_view(padded, size)[::step]
    windows = windows - windows.mean(axis=1, keepdims=True)
    echoes = fftconvolve(windows, windows[:, ::-1], axes=1)[:, size - 1 :]
    is_sounding = echoes[:, 0] >= 0.05 * echoes[:, 0].mean()
    echoes /= echoes[:, :1] + 0.05 * echoes[:, 0].mean() + 1e-12
    echoes = resample_poly(echoes[:, : size * 3 // 4], _LAG_STEPS, 1, axis=1)
    support = np.zeros((len(windows), len(_TEMPOS)))
    for multiple, weight in _MULTIPLES.items():
        lags = multiple * 60 * FRAME_RATE * _LAG_STEPS / _TEMPOS
        support += weight * echoes[:, lags.round().astype(int)]
    support /= sum(_MULTIPLES.values())
    octaves = np.log2(_TEMPOS / _USUAL_TEMPO)
    scores = support.clip(0) * np.exp(-0.5 * (octaves / _TEMPO_SPREAD) ** 2)
    path = _best_path(scores, np.minimum(_DRIFT_COST * abs(octaves - octaves[:, None]), _JUMP_COST))
    tempo = np.interp(np.arange(len(onsets)), step * np.arange(len(path)), _TEMPOS[path])
    return tempo, float(np.median(support[np.arange(len(path)), path][is_sounding]))


def _is_straight(onsets: Floats, tempo: Floats) -> bool:
    """Whether beats divide in two, rather than in three."""
    return _recurs(onsets, tempo, 1 / 2) > max(_recurs(onsets, tempo, n / 3) for n in (1, 2))


def _recurs(onsets: Floats, tempo: Floats, beats: float) -> float:
    """How strongly one onset follows another after this share of a beat."""
    frames = np.arange(len(onsets))
    return float(onsets @ np.interp(frames + beats * 60 * FRAME_RATE / tempo, frames, onsets))


def _pulse(evidence: Floats, tempo: Floats, per_beat: int) -> Ints:
    """The frames of the strongest pulse. Time is first bent so that the tempo is even, because
    gaps of whole frames would slide off a tempo between two of them."""
    steps = np.cumsum(tempo) * per_beat * _STEPS_A_PULSE / (60 * FRAME_RATE)
    frames = np.interp(np.arange(steps[-1]), steps, np.arange(len(steps)))
    strokes = _strongest_chain(np.interp(frames, np.arange(len(steps)), evidence))
    return frames[strokes].round().astype(int)


def _strongest_chain(evidence: Floats) -> list[int]:
    """The steps, about `_STEPS_A_PULSE` apart, that gather most evidence. This is the dynamic
    programme of Ellis (2007), "Beat tracking by dynamic programming"."""
    gains = gaussian_filter1d(standardised(evidence), _STROKE_STEPS)
    gaps = np.arange(_STEPS_A_PULSE // 2, 2 * _STEPS_A_PULSE + 1)
    costs = _TIGHTNESS * np.log(gaps / _STEPS_A_PULSE) ** 2
    sounding = gains > 0
    first, last = int(sounding.argmax()), len(gains) - 1 - int(sounding[::-1].argmax())
    # Steps before the first have a total of zero, so a chain begins at no cost.
    totals, previous = np.zeros(len(gains) + gaps[-1]), np.zeros(len(gains), int)
    for step in range(first, last + 1):
        options = totals[step - gaps] - costs
        best = options.argmax()
        totals[step], previous[step] = gains[step] + options[best], step - gaps[best]
    ending = max(first, last + 1 - _STEPS_A_PULSE)
    chain = [ending + int(totals[ending : last + 1].argmax())]
    while previous[chain[-1]] >= first:
        chain.append(int(previous[chain[-1]]))
    return chain[::-1]


class _BeatLikeness:
    """The loudest pulse is often the off-beat. The beat itself has the bass and the changes of
    chord, and is no pickup that another onset follows at once."""

    def __init__(self, onsets: Floats, bass: Floats, change: Floats) -> None:
        self._onsets, self._bass = (
            np.sqrt(maximum_filter1d(curve, 2 * REACH_FRAMES + 1)) for curve in (onsets, bass)
        )
        self._change = change

    def __call__(
        self, frames: Floats | Ints, lengths: Floats, weights: tuple[float, ...]
    ) -> Floats:
        """For beats at these frames, and so many frames long."""
        soon = (values_at(self._onsets, frames + share * lengths) for share in (1 / 4, 1 / 3))
        own = (values_at(curve, frames) for curve in (self._onsets, self._bass, self._change))
        return np.tensordot(weights, [*own, np.maximum(*soon)], 1)


def _every_second(halves: Ints, likeness: _BeatLikeness) -> Ints:
    """Following half beats keeps count through a passage that stresses the off-beat."""
    scores = likeness(halves, 2 * np.gradient(halves), _STRAIGHT_WEIGHTS)
    turn = np.arange(len(halves)) % 2
    is_beat = np.column_stack([turn == 0, turn == 1])
    path = _best_path(scores[:, None] * is_beat, _RECOUNT_COST * (1 - np.eye(2)), _sureness(halves))
    beats = halves[turn == path]
    return _apart(beats, np.gradient(beats))


def _past_the_swing(pulse: Ints, likeness: _BeatLikeness) -> Ints:
    """In swing or triple time the pulse may be on any third of the beat."""
    lengths = np.gradient(pulse)[:, None]
    places = pulse[:, None] + lengths * np.arange(3) / 3
    path = _best_path(
        likeness(places, lengths, _SWING_WEIGHTS), _PHASE_CHANGE_COST * (1 - np.eye(3))
    )
    return _apart(places[np.arange(len(pulse)), path].round().astype(int), lengths[:, 0])


def _sureness(pulse: Ints) -> Floats:
    """Low where the pulse changes pace, as the count may well have been lost there."""
    lengths = uniform_filter1d(np.gradient(pulse.astype(float)), _PACE_PULSES)
    nearby = 3 * _PACE_PULSES
    change = maximum_filter1d(lengths, nearby) / minimum_filter1d(lengths, nearby)
    return np.where(change > _NEW_PACE, _UNSURE, 1.0)


def _apart(beats: Ints, lengths: Floats) -> Ints:
    """Where the count changes, two beats may have come together."""
    return beats[np.diff(beats, prepend=-np.inf) >= 0.7 * lengths]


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


def _while_playing(beats: Floats, spectra: Spectra) -> Floats:
    """Without those before the music starts, or while its last chord dies away."""
    rises = np.diff(np.sqrt(spectra.bands), axis=0, prepend=0).clip(0).mean(axis=1)
    rises = (rises - median_filter(rises, FRAME_RATE // 2)).clip(0)
    struck = values_at(maximum_filter1d(rises, 2 * REACH_FRAMES + 1), beats)
    first, last = np.flatnonzero(struck >= _FAINT * np.median(struck))[[0, -1]]
    return beats[first : last + 1]


def _best_path(scores: Floats, costs: Floats, scales: Floats | float = 1.0) -> list[int]:
    """Viterbi, over `(steps, states)` and the cost of each change of state, which `scales` can
    raise or lower at each step."""
    total, came_from = scores[0], []
    for row, scale in zip(scores[1:], np.broadcast_to(scales, len(scores))[1:], strict=True):
        options = total - scale * costs
        came_from.append(options.argmax(axis=1))
        total = options.max(axis=1) + row
    path = [int(total.argmax())]
    for origins in reversed(came_from):
        path.append(int(origins[path[-1]]))
    return path[::-1]
