"""What every instrument is built from. Sounds are float32, at `SAMPLE_RATE`."""

from collections.abc import Callable

import numpy as np

from gestures.arrays import Floats

SAMPLE_RATE = 44_100
TURN = 2 * np.pi


def hertz(pitch: float) -> float:
    """`pitch` is a MIDI number."""
    return 440 * 2 ** ((pitch - 69) / 12)


def gain(decibels: float) -> float:
    return 10 ** (decibels / 20)


def times(seconds: float) -> Floats:
    return np.arange(round(seconds * SAMPLE_RATE), dtype=np.float32) / np.float32(SAMPLE_RATE)


def envelope(time: Floats, attack: float, release: float) -> Floats:
    """Rises from the first sample, and falls to nothing at the last."""
    return (time / attack).clip(max=1) * ((time[-1] - time) / release).clip(max=1) ** 2


def noise(length: int, seed: int) -> Floats:
    return np.random.default_rng(seed).standard_normal(length, np.float32)


def fft_length(length: int) -> int:
    """The next length that the FFT is quick at."""
    return min(odd << max(0, (length - 1) // odd).bit_length() for odd in (1, 3, 5))


def filtered(sound: Floats, response: Callable[[Floats], Floats]) -> Floats:
    """Along the last axis. `response` gives the gain at each frequency in Hz."""
    length = sound.shape[-1]
    size = fft_length(length + 1024)
    gains = response(np.fft.rfftfreq(size, 1 / SAMPLE_RATE).astype(np.float32))
    return np.fft.irfft(np.fft.rfft(sound, size) * gains, size)[..., :length].astype(np.float32)


def low_pass(frequency: Floats, cutoff: float | Floats, resonance: float = 0.7) -> Floats:
    """The complex response of a two-pole filter."""
    ratio = frequency / cutoff
    return 1 / (1 - ratio**2 + 1j * ratio / resonance)


def high_pass(frequency: Floats, cutoff: float) -> Floats:
    return -((frequency / cutoff) ** 2) * low_pass(frequency, cutoff)


def band(low: float, high: float) -> Callable[[Floats], Floats]:
    return lambda frequency: high_pass(frequency, low) * low_pass(frequency, high)
