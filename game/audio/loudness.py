"""How loud a song sounds, in LUFS, as ITU-R BS.1770 defines it.

It takes sound a block at a time, as a whole song would fill much of a small computer's memory.
"""

import numpy as np

from gestures.arrays import Floats

SILENT = -70.0
_STEP_SECONDS, _STEPS_A_WINDOW = 0.1, 4
_RELATIVE_GATE = 0.1


class LoudnessMeter:
    def __init__(self, rate: int) -> None:
        self._step = round(_STEP_SECONDS * rate)
        frequency = np.fft.rfftfreq(self._step, 1 / rate)
        # The standard's two filters: a shelf for the head, and a cut of the lowest bass.
        ratio = frequency / 1682
        shelf = abs((1 - 1.585 * ratio**2 + 1.78j * ratio) / (1 - ratio**2 + 1.414j * ratio)) ** 2
        self._weights = shelf * ((frequency / 38.1) ** 2 / (1 + (frequency / 38.1) ** 2)) ** 2
        self._waiting: Floats = np.zeros((2, 0), np.float32)
        self._powers: list[float] = []

    def add(self, sound: Floats) -> None:
        """`(2, samples)`."""
        sound = np.concatenate([self._waiting, sound], axis=1)
        whole = sound.shape[1] // self._step * self._step
        spectra = abs(np.fft.rfft(sound[:, :whole].reshape(2, -1, self._step))) ** 2
        self._powers += list(2 * spectra.sum(axis=0) @ self._weights / self._step**2)
        self._waiting = sound[:, whole:]

    def loudness(self) -> float:
        """Of all so far, without its pauses."""
        window = np.ones(_STEPS_A_WINDOW) / _STEPS_A_WINDOW
        powers = np.convolve(self._powers or [0.0], window, "valid")
        powers = powers[powers > 10 ** ((SILENT + 0.691) / 10)]
        if not len(powers):
            return SILENT
        return float(10 * np.log10(powers[powers > _RELATIVE_GATE * powers.mean()].mean()) - 0.691)
