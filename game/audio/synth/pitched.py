"""The ways to make a pitched sound: strings, struck bars, and filtered oscillators."""

from collections.abc import Callable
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
    low_pass,
    noise,
    times,
)
from gestures.arrays import Floats

_WRAP_DAMPING = 5.0  # nepers over the FFT's length, so that a long ring does not wrap round
_MALLET_SECONDS = 0.012
Harmonics = Callable[[Floats], Floats]
"""The numbers of the harmonics, from 1, to their amplitudes."""

_TABLE = 2048
_HIGHEST_HZ = 16_000
_VIBRATO_HZ = 5.3
_AIR = np.array([0.4, 0.6, 0, -0.6, -0.4], np.float32)  # a filter that leaves the hiss of breath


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


@dataclass(frozen=True)
class Bar:
    """Each of its `modes` is a frequency ratio, an amplitude and a decay a second."""

    modes: tuple[tuple[float, float, float], ...]
    mallet: float = 0.1
    tremolo: float = 0.0
    release: float = 0.35

    def __call__(self, pitch: int, seconds: float) -> Floats:
        time, frequency = times(seconds + self.release), hertz(pitch)
        tone = np.zeros_like(time)
        for ratio, amplitude, decay in self.modes:
            if ratio * frequency < 0.45 * SAMPLE_RATE:
                tone += amplitude * np.sin(TURN * ratio * frequency * time) * np.exp(-decay * time)
        knock = np.exp(-350 * times(_MALLET_SECONDS))
        tone[: len(knock)] += self.mallet * knock * noise(len(knock), pitch)
        return _swaying(tone * envelope(time, 0.001, self.release), time, self.tremolo)


def electric_piano(pitch: int, seconds: float) -> Floats:
    """A tine before a pickup, by frequency modulation: it barks at first, and then mellows."""
    time = times(seconds + 0.12)
    phase = TURN * hertz(pitch) * time
    bark = (0.7 + 2.2 * np.exp(-5 * time)) * np.sin(phase)
    tine = 0.14 * np.sin(phase * (14 if pitch < 80 else 7)) * np.exp(-28 * time)
    tone = (np.sin(phase + bark) + tine) * np.exp(-1.1 * time)
    return _swaying(tone * envelope(time, 0.002, 0.12), time, 0.3)


def _swaying(tone: Floats, time: Floats, depth: float) -> Floats:
    """From side to side, as `(2, samples)`."""
    sway = depth * np.sin(TURN * 4.3 * time)
    return np.array([tone * (1 + sway), tone * (1 - sway)])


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
