"""Strings that are plucked or struck: a wave that runs up and down, and loses its highs."""

from dataclasses import dataclass

import numpy as np

from game.audio.synth.basics import (
    SAMPLE_RATE,
    TURN,
    band,
    envelope,
    fft_length,
    filtered,
    hertz,
    noise,
    times,
)
from gestures.arrays import Floats

_WRAP_DAMPING = 5.0  # nepers over the FFT's length, so that a long ring does not wrap round


@dataclass(frozen=True)
class String:
    """The Karplus-Strong model, solved for all frequencies at once so that it is exactly in tune.

    `ring` is the seconds to die away, and `dulling` how much sooner the highs do. The pluck is at
    `place` along the string, and has highs up to `brightness` in Hz. `courses` are the detunings,
    in semitones, of the strings that sound together. `drive` sends them through an amplifier.
    """

    ring: float
    dulling: float
    brightness: float
    place: float = 0.18
    courses: tuple[float, ...] = (0.0,)
    scrape: float = 0.3
    release: float = 0.09
    drive: float = 0.0

    def __call__(self, pitch: int, seconds: float) -> Floats:
        time = times(min(seconds, self.ring) + self.release)
        sides = np.array([self._course(hertz(pitch + each), time) for each in self.courses])
        if self.drive:
            sides = filtered(np.tanh(self.drive * sides / abs(sides).max()), band(110, 4200))
        elif len(sides) == 2:
            sides = sides + 0.4 * sides[::-1]
        return sides * envelope(time, 0.001, self.release)

    def _course(self, frequency: float, time: Floats) -> Floats:
        size, period = fft_length(len(time)), round(SAMPLE_RATE / frequency)
        along = np.linspace(0, 1, period, endpoint=False, dtype=np.float32)
        # The force on the bridge is a pulse, as wide as the pluck is far from it.
        pluck = (along < self.place) + self.scrape * noise(period, round(10 * frequency))
        bins = np.fft.rfftfreq(size, 1 / SAMPLE_RATE).astype(np.float32)
        damping = _WRAP_DAMPING * SAMPLE_RATE / size
        loss = 6.9 / self.ring * (1 + self.dulling * (bins / 1000) ** 1.5) + damping
        round_trip = np.exp(-(loss + 1j * np.float32(TURN) * bins) / np.float32(frequency))
        pluck = (pluck - pluck.mean()) * np.exp(-damping * time[:period])
        spectrum = np.fft.rfft(pluck, size) / (1 + 1j * bins / self.brightness) / (1 - round_trip)
        return np.fft.irfft(spectrum, size)[: len(time)] * np.exp(damping * time)
