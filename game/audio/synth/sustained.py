"""Sounds that last: oscillators through a resonant filter that opens and closes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from game.audio.synth.basics import (
    SAMPLE_RATE,
    TURN,
    envelope,
    hertz,
    low_pass,
    noise,
    times,
)
from gestures.arrays import Floats

Harmonics = Callable[[Floats], Floats]
"""The numbers of the harmonics, from 1, to their amplitudes."""

_TABLE = 2048
_HIGHEST_HZ = 16_000
_VIBRATO_HZ = 5.3
_AIR = np.array([0.4, 0.6, 0, -0.6, -0.4], np.float32)  # a filter that leaves the hiss of breath


def saw(number: Floats) -> Floats:
    return 1 / number


def pulse(width: float) -> Harmonics:
    return lambda number: np.sin(np.pi * width * number) / number


def drawbars(*amplitudes: float) -> Harmonics:
    return lambda number: np.interp(number, range(1, len(amplitudes) + 1), amplitudes, right=0)


@dataclass(frozen=True)
class Oscillator:
    """The filter's cutoff goes through `cutoffs`, in multiples of the note, at the pace of `sweep`
    a second. `detunings` and `vibrato` are in semitones; several oscillators spread over the sides.
    """

    harmonics: Harmonics
    cutoffs: tuple[float, float]
    sweep: float = 6.0
    resonance: float = 0.8
    attack: float = 0.005
    decay: float = 0.3
    release: float = 0.06
    detunings: tuple[float, ...] = (0.0,)
    vibrato: float = 0.0
    breath: float = 0.0

    def __call__(self, pitch: int, seconds: float) -> Floats:
        time = times(seconds + self.release)
        tables = self._tables(hertz(pitch))
        sweep = (len(tables) - 1) * (1 - np.exp(-self.sweep * time)).clip(max=0.999)
        row = sweep.astype(np.int32)
        blend, first = sweep - row.astype(np.float32), row * _TABLE
        depth = self.vibrato * np.log(2) / 12 / (TURN * _VIBRATO_HZ)
        # In double precision, or a long note's phase would be noisy.
        clock = np.arange(len(time)) / SAMPLE_RATE
        clock += depth * (2.5 * time - 0.3).clip(0, 1) * np.sin(TURN * _VIBRATO_HZ * time)
        sides = np.zeros((min(2, len(self.detunings)), len(time)), np.float32)
        for i, detuning in enumerate(self.detunings):
            turns = clock * (hertz(pitch + detuning) * _TABLE) + 0.37 * i * _TABLE
            place = first + (turns.astype(np.int64) & (_TABLE - 1))
            before, after = tables.take(place), tables.take(place + _TABLE)
            sides[i % 2] += before + blend * (after - before)
        if len(sides) == 2:
            sides = sides + 0.35 * sides[::-1]
        if self.breath:
            air = np.convolve(noise(len(time), pitch), _AIR, "same")
            sides += self.breath * air * (0.4 + np.exp(-14 * time))
        return sides * (envelope(time, self.attack, self.release) * np.exp(-self.decay * time))

    def _tables(self, frequency: float) -> Floats:
        """One cycle at each step of the sweep, `(steps, _TABLE)`, with nothing that would alias."""
        numbers = np.arange(1.0, min(_TABLE // 8, max(2, _HIGHEST_HZ // frequency)))
        cutoffs = np.geomspace(*self.cutoffs, 12)[:, None]
        spectra = self.harmonics(numbers) * low_pass(numbers, cutoffs, self.resonance)
        cycles = np.fft.irfft(np.pad(-1j * spectra, ((0, 0), (1, 0))), _TABLE) * (_TABLE / 2)
        return cycles.astype(np.float32)
