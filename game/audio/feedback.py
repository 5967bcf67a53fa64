"""The short sounds that answer the player."""

import numpy as np

from game.audio.synth.instruments import waveform
from gestures.arrays import Floats

# One for each of a player's gestures. None has a pitch, so none clashes with anyone's music.
HIT_SOUNDS = ("taiko", "clap", "woodblock", "tambourine", "drop", "cowbell", "bongo", "snare")
HIT_PEAK, CHIME_PEAK = 0.27, 0.08  # of full scale; with the music they stay near 1


def hit_sound(number: int) -> Floats:
    """`(2, samples)`."""
    return _at_peak(waveform(HIT_SOUNDS[number % len(HIT_SOUNDS)], 0, 0), HIT_PEAK)


def chime_sound(pitch: int) -> Floats:
    return _at_peak(waveform("celesta", pitch, 0.3), CHIME_PEAK)


def _at_peak(sound: Floats, peak: float) -> Floats:
    return sound[[0, -1]] * (peak / np.abs(sound).max())
