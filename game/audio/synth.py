"""The instruments, each a function from pitch and length to a mono waveform."""

import numpy as np

from gestures.arrays import Floats

SAMPLE_RATE = 44_100
_RELEASE_SECONDS = 0.12

# Per instrument: attack in seconds, and (frequency ratio, amplitude, decay a second) per partial.
_TONES = {
    "bass": (0.006, ((1, 1.0, 1.5), (2, 0.5, 3.0), (3, 0.2, 6.0))),
    "piano": (0.004, ((1, 1.0, 2.5), (2, 0.35, 4.0), (3, 0.12, 7.0), (5, 0.05, 14.0))),
    "pad": (0.35, ((0.997, 0.5, 0.1), (1.003, 0.5, 0.1), (1.995, 0.2, 0.2), (2.006, 0.2, 0.2))),
    "celesta": (0.008, ((1, 1.0, 1.4), (2, 0.25, 2.5), (3, 0.1, 4.0), (4, 0.16, 16.0))),
    "bell": (0.002, ((1, 1.0, 1.2), (2, 0.35, 2.0), (3.01, 0.15, 4.0), (4.2, 0.08, 9.0))),
    "chime": (0.002, ((1, 1.0, 6.0), (2, 0.4, 9.0), (3.01, 0.2, 14.0), (4.2, 0.1, 22.0))),
    "harp": (0.003, ((1, 1.0, 3.0), (2, 0.55, 5.0), (3, 0.3, 8.0), (4, 0.15, 12.0))),
    "marimba": (0.002, ((1, 1.0, 4.0), (3.97, 0.3, 16.0), (9.2, 0.06, 40.0))),
    "pan": (0.006, ((1, 1.0, 3.0), (2.005, 0.7, 3.5), (3, 0.3, 6.0), (4.01, 0.12, 9.0))),
    "flute": (0.05, ((1, 1.0, 0.3), (2, 0.22, 0.5), (3, 0.07, 0.8))),
    "reed": (0.02, ((1, 1.0, 0.7), (2, 0.12, 1.0), (3, 0.42, 1.2), (5, 0.16, 2.0))),
    "glass": (0.012, ((0.997, 0.5, 0.6), (1.003, 0.5, 0.6), (2, 0.35, 1.0), (3, 0.16, 1.8))),
}
_BLOWN = ("flute", "reed", "glass")
_VIBRATO_HZ, _VIBRATO_DEPTH = 5.2, 0.004


def waveform(instrument: str, pitch: int, seconds: float) -> Floats:
    """Starts at the note's onset, peaks near 1, and rings a little past `seconds`."""
    if instrument not in _TONES:
        return _drum(instrument).astype(np.float32)
    attack, partials = _TONES[instrument]
    time = (
        np.arange(round((seconds + _RELEASE_SECONDS) * SAMPLE_RATE), dtype=np.float32) / SAMPLE_RATE
    )
    turn = 2 * np.pi * _VIBRATO_HZ
    vibrato = _VIBRATO_DEPTH / turn * np.sin(turn * time) * (2 * time).clip(max=1)
    phase = 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * (time + (instrument in _BLOWN) * vibrato)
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
