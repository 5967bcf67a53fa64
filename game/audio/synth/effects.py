"""Reverb and a limiter, for sound that comes a block at a time."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from game.audio.synth.basics import band, filtered, noise, times
from gestures.arrays import Floats

BLOCK = 16_384  # samples
_PRE_DELAY_SECONDS = 0.018
_STEP = 128  # the limiter looks this many samples ahead
_RECOVERY = 0.004  # of gain, each step


class Reverb:
    """Convolves with a made-up room whose sound takes `seconds` to die away."""

    def __init__(self, seconds: float) -> None:
        self._response = _response(seconds)
        self._coming = np.zeros_like(self._response)
        self._overlap: Floats = np.zeros((2, BLOCK), np.float32)

    def __call__(self, block: Floats) -> Floats:
        """`(BLOCK,) -> (2, BLOCK)`, the room's answer alone."""
        self._coming += self._response * np.fft.rfft(block, 2 * BLOCK)
        answer = np.fft.irfft(self._coming[0])
        self._coming[:-1], self._coming[-1] = self._coming[1:], 0
        heard, self._overlap = answer[:, :BLOCK] + self._overlap, answer[:, BLOCK:]
        return heard


@lru_cache(maxsize=1)
def _response(seconds: float) -> NDArray[np.complex128]:
    """The spectra of its impulse response, `(blocks, 2, BLOCK + 1)`. The highs die first."""
    time = times(seconds)
    hiss = np.array([noise(len(time), side) for side in (1, 2)])
    fading = np.exp(-6.9 * time / seconds) * ((time - _PRE_DELAY_SECONDS) / 0.02).clip(0, 1)
    response = (
        filtered(hiss, band(220, 2500)) + filtered(hiss, band(2500, 7000)) * fading
    ) * fading
    response = np.pad(response / np.linalg.norm(response[0]), ((0, 0), (0, -len(time) % BLOCK)))
    return np.fft.rfft(response.reshape(2, -1, BLOCK).swapaxes(0, 1), 2 * BLOCK)


class Limiter:
    """Turns the sound down just before it would pass `ceiling`, and slowly up again."""

    def __init__(self, ceiling: float) -> None:
        self._ceiling = ceiling
        self._gain = 1.0

    def gains(self, peaks: Floats, following: Floats) -> Floats:
        """A gain for each sample, from their magnitudes and those of the block that follows."""
        steps = np.concatenate([peaks, following[:_STEP]]).reshape(-1, _STEP).max(axis=1)
        allowed = self._ceiling / np.maximum(steps, self._ceiling)
        # At the edge between two steps, the gain must suit both.
        edges = np.minimum(allowed, np.concatenate([[self._gain], allowed[:-1]]))
        rise = _RECOVERY * np.arange(len(edges))
        edges = np.minimum.accumulate(edges - rise) + rise
        self._gain = float(edges[-1])
        return np.interp(np.arange(len(peaks)), _STEP * np.arange(len(edges)), edges).astype("f4")


def to_pcm(sound: Floats) -> NDArray[np.int16]:
    """`(2, samples)` from -1 to 1 -> `(samples, 2)` of 16 bits."""
    return np.ascontiguousarray((sound.T * 32767).astype(np.int16))
