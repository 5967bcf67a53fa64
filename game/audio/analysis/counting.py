"""Telling the beats of a pulse from its off-beats. Places are in frames."""

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d, uniform_filter1d

from game.audio.analysis.onsets import REACH_FRAMES, values_at
from game.audio.analysis.spectrum import FRAME_RATE
from game.audio.analysis.tempo import best_path
from gestures.arrays import Floats, Ints

# The weights of a beat's onset, bass, change of chord, and an onset just after it. Where beats
# divide in two, the off-beat is often the loudest. In swing it is a pickup into the beat.
# docs/music.md says on which songs they were chosen.
_STRAIGHT_WEIGHTS, _SWING_WEIGHTS = (0.6, 1.2, 1.5, -0.3), (1.2, 0.6, 1.0, -1.2)
_PHASE_CHANGE_COST, _RECOUNT_COST = 15.0, 80.0
_PACE_PULSES, _NEW_PACE, _UNSURE = 4, 1.08, 0.1


def is_straight(onsets: Floats, tempo: Floats) -> bool:
    """Whether beats divide in two, rather than in three."""
    return _recurs(onsets, tempo, 1 / 2) > max(_recurs(onsets, tempo, n / 3) for n in (1, 2))


def _recurs(onsets: Floats, tempo: Floats, beats: float) -> float:
    """How strongly one onset follows another after this share of a beat."""
    frames = np.arange(len(onsets))
    return float(onsets @ np.interp(frames + beats * 60 * FRAME_RATE / tempo, frames, onsets))


class BeatLikeness:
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


def every_second(halves: Ints, likeness: BeatLikeness) -> Ints:
    """Following half beats keeps count through a passage that stresses the off-beat."""
    scores = likeness(halves, 2 * np.gradient(halves), _STRAIGHT_WEIGHTS)
    turn = np.arange(len(halves)) % 2
    is_beat = np.column_stack([turn == 0, turn == 1])
    path = best_path(scores[:, None] * is_beat, _RECOUNT_COST * (1 - np.eye(2)), _sureness(halves))
    beats = halves[turn == path]
    return _apart(beats, np.gradient(beats))


def past_the_swing(pulse: Ints, likeness: BeatLikeness) -> Ints:
    """In swing or triple time the pulse may be on any third of the beat."""
    lengths = np.gradient(pulse)[:, None]
    places = pulse[:, None] + lengths * np.arange(3) / 3
    path = best_path(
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
