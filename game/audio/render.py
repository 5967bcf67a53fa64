"""A score at a tempo -> stereo samples."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from game.audio.score import MELODY, load_score
from game.audio.synth import SAMPLE_RATE, waveform
from gestures.arrays import Floats

# Of full scale. They add up to less than 1, so that nothing clips at any volume.
BACKING_PEAK, MELODY_PEAK, CHIME_PEAK = 0.55, 0.28, 0.15
_TAIL_SECONDS = 1.0
_ECHO_BEATS, _ECHO_SHARE = 1.0, 0.2
# Per part: gain, and place from left (-1) to right (1).
_MIX = {
    "kick": (0.9, 0.0),
    "snare": (0.45, 0.1),
    "hat": (0.16, 0.4),
    "bass": (0.65, 0.0),
    "keys": (0.4, -0.35),
    "pad": (0.3, 0.3),
    MELODY: (1.0, 0.15),
}


@dataclass(frozen=True, eq=False)
class Stems:
    """`(samples, 2)` each. The melody is apart, because the player's hits bring it in."""

    backing: NDArray[np.int16]
    melody: NDArray[np.int16]


@lru_cache(maxsize=1)
def render_song(name: str, tempo: float, seconds: float) -> Stems:
    """The song with its first beat at sample 0, repeated to fill `seconds`."""
    score, beat = load_score(name), 60 / tempo
    length = round((seconds + _TAIL_SECONDS) * SAMPLE_RATE)
    backing, melody = np.zeros((2, 2, length), np.float32)
    note = cache(waveform)  # for this song only, since the next has other lengths
    # A bar or less left over is no reason to begin again.
    for first_beat in range(0, max(1, round(seconds / beat) - 4), score.beats):
        for sound in score.sounds:
            time = (first_beat + sound.beat) * beat
            if time >= seconds:
                continue
            start, voice = round(time * SAMPLE_RATE), score.voices.get(sound.part, sound.part)
            wave = note(voice, sound.pitch, sound.beats * beat)[: length - start]
            gain, place = _MIX[sound.part]
            stem = melody if sound.part == MELODY else backing
            for side, share in zip(stem, (1 - place, 1 + place), strict=True):
                side[start : start + len(wave)] += gain * sound.loudness * share * wave
    lag = round(_ECHO_BEATS * beat * SAMPLE_RATE)
    melody[:, lag:] += _ECHO_SHARE * melody[::-1, :-lag]
    return Stems(_mastered(backing, BACKING_PEAK), _mastered(melody, MELODY_PEAK))


def render_chime(pitch: int) -> NDArray[np.int16]:
    mono = (waveform("chime", pitch, 0.4) * CHIME_PEAK * 32767).astype(np.int16)
    return np.column_stack([mono, mono])


def _mastered(stem: Floats, peak: float) -> NDArray[np.int16]:
    fade = round(_TAIL_SECONDS * SAMPLE_RATE)
    stem[:, -fade:] *= np.linspace(1, 0, fade, dtype=np.float32)
    stem *= peak * 32767 / max(float(np.abs(stem).max()), 1e-6)
    return np.ascontiguousarray(stem.astype(np.int16).T)
