"""Bars, bells and the electric piano."""

from dataclasses import dataclass

import numpy as np

from game.audio.synth.basics import SAMPLE_RATE, TURN, envelope, hertz, noise, times
from gestures.arrays import Floats

_MALLET_SECONDS = 0.012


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
