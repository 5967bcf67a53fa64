"""A score at a tempo -> stereo samples."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from game.audio.score import load_score
from game.audio.synth import SAMPLE_RATE, waveform

PEAK = 0.7  # leaves room for the hit sounds on top
_TAIL_SECONDS = 1.0
# Per instrument: gain, and place from left (-1) to right (1).
_MIX = {
    "kick": (0.9, 0.0),
    "snare": (0.45, 0.1),
    "hat": (0.16, 0.4),
    "bass": (0.65, 0.0),
    "keys": (0.4, -0.35),
    "pad": (0.3, 0.3),
    "lead": (0.5, 0.1),
}


@lru_cache(maxsize=3)
def render_song(name: str, tempo: float, seconds: float) -> NDArray[np.int16]:
    """`(samples, 2)`: the song with its first beat at sample 0, repeated to fill `seconds`."""
    score, beat = load_score(name), 60 / tempo
    mix = np.zeros((2, round((seconds + _TAIL_SECONDS) * SAMPLE_RATE)), np.float32)
    for first_beat in range(0, int(np.ceil(seconds / beat)), score.beats):
        for sound in score.sounds:
            time = (first_beat + sound.beat) * beat
            if time >= seconds:
                continue
            start = round(time * SAMPLE_RATE)
            wave = waveform(sound.instrument, sound.pitch, sound.beats * beat)[
                : mix.shape[1] - start
            ]
            gain, place = _MIX[sound.instrument]
            for side, share in zip(mix, (1 - place, 1 + place), strict=True):
                side[start : start + len(wave)] += gain * sound.loudness * share * wave
    fade = round(_TAIL_SECONDS * SAMPLE_RATE)
    mix[:, -fade:] *= np.linspace(1, 0, fade, dtype=np.float32)
    mix *= PEAK * 32767 / max(float(np.abs(mix).max()), 1e-6)
    return np.ascontiguousarray(mix.astype(np.int16).T)
