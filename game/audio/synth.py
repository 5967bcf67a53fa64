"""The instruments, each a function from pitch and length to a mono waveform."""

from functools import lru_cache

import numpy as np

from gestures.arrays import Floats

SAMPLE_RATE = 44_100
_RELEASE_SECONDS = 0.12

# Per instrument: attack in seconds, and (frequency ratio, amplitude, decay a second) per partial.
_TONES = {
    "bass": (0.006, ((1, 1.0, 1.5), (2, 0.5, 3.0), (3, 0.2, 6.0))),
    "keys": (0.004, ((1, 1.0, 2.5), (2, 0.35, 4.0), (3, 0.12, 7.0), (5, 0.05, 14.0))),
    "pad": (0.35, ((0.997, 0.5, 0.1), (1.003, 0.5, 0.1), (1.995, 0.2, 0.2), (2.006, 0.2, 0.2))),
    "lead": (0.008, ((1, 1.0, 1.4), (2, 0.25, 2.5), (3, 0.1, 4.0), (4, 0.16, 16.0))),
    "bell": (0.002, ((1, 1.0, 6.0), (2, 0.4, 9.0), (3.01, 0.2, 14.0), (4.2, 0.1, 22.0))),
}


@lru_cache(maxsize=256)
def waveform(instrument: str, pitch: int, seconds: float) -> Floats:
    """Starts at the note's onset, peaks near 1, and rings a little past `seconds`."""
    if instrument not in _TONES:
        return _drum(instrument).astype(np.float32)
    attack, partials = _TONES[instrument]
    time = (
        np.arange(round((seconds + _RELEASE_SECONDS) * SAMPLE_RATE), dtype=np.float32) / SAMPLE_RATE
    )
    phase = 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * time
    tone = np.zeros_like(time)
    for ratio, amplitude, decay in partials:
        tone += amplitude * np.sin(ratio * phase) * np.exp(-decay * time)
    envelope = np.minimum(time / attack, (time[-1] - time) / _RELEASE_SECONDS).clip(0, 1)
    return tone * envelope / sum(amplitude for _, amplitude, _ in partials)


def _drum(name: str) -> Floats:
    time = np.arange(round(0.35 * SAMPLE_RATE)) / SAMPLE_RATE
    noise = np.random.default_rng(1).uniform(-1, 1, len(time) + 1)
    if name == "kick":
        turns = 50 * time + 3.2 * (1 - np.exp(-35 * time))  # a fast fall in pitch
        return np.sin(2 * np.pi * turns) * np.exp(-15 * time)
    if name == "snare":
        body = np.sin(2 * np.pi * 190 * time) * np.exp(-30 * time)
        return 0.5 * body + 0.35 * (noise[1:] + noise[:-1]) * np.exp(-24 * time)
    return 0.5 * np.diff(noise) * np.exp(-70 * time)
