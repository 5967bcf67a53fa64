"""Causal filters that keep their state between chunks."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from types import ModuleType

import numpy as np

from gestures.arrays import Floats
from gestures.signal.baseline import Baseline

HIGH_PASS_HZ = 10.0  # removes offset and the slow swing of a band moving on the skin
_NOTCH_HZ = 3.0  # wide enough for a grid that drifts
_HARMONICS = 5


@cache
def load_filters() -> ModuleType:
    """scipy.signal, which is too slow an import to make the first screen wait for."""
    return import_module("scipy.signal")


@cache
def _design(rate: float) -> tuple[Floats, Floats]:
    return load_filters().butter(2, HIGH_PASS_HZ, "highpass", fs=rate)


class HighPass:
    """Second-order Butterworth: `(samples, channels) -> (samples, channels)`."""

    def __init__(self, channels: int, rate: float) -> None:
        self._numerator, self._denominator = _design(rate)
        self._state = np.zeros((2, channels))
        self._offset: Floats | None = None

    def __call__(self, samples: Floats) -> Floats:
        if len(samples) == 0:
            return samples.astype(float)
        if self._offset is None:
            # Starting from the first value keeps an amplifier's offset from ringing as a step.
            self._offset = samples[0].astype(float)
        filtered, self._state = load_filters().lfilter(
            self._numerator, self._denominator, samples - self._offset, axis=0, zi=self._state
        )
        return filtered


class MainsNotch:
    """Removes these frequencies and their harmonics: `(samples, channels)` in and out."""

    def __init__(self, channels: int, rate: float, mains: Sequence[float]) -> None:
        harmonics = {
            hz * k for hz in mains for k in range(1, _HARMONICS + 1) if hz * k < 0.48 * rate
        }
        self.frequencies = sorted(harmonics)
        notches = [load_filters().iirnotch(hz, hz / _NOTCH_HZ, rate) for hz in self.frequencies]
        self._sections = np.array([np.concatenate(notch) for notch in notches])
        self._state = np.zeros((len(notches), 2, channels))
        self._offset: Floats | None = None

    def __call__(self, samples: Floats) -> Floats:
        if not (len(self._sections) and len(samples)):
            return samples
        if self._offset is None:
            self._offset = samples[0].astype(float)
        filtered, self._state = load_filters().sosfilt(
            self._sections, samples - self._offset, axis=0, zi=self._state
        )
        return filtered + self._offset


def high_pass(samples: Floats, rate: float) -> Floats:
    """Filter a whole recording, exactly as a stream of it would be."""
    return HighPass(samples.shape[1], rate)(samples)


def input_filter(
    channels: int, rate: float, *, is_level: bool, baseline: Baseline | None = None
) -> Callable[[Floats], Floats]:
    """What a stream passes through first. An envelope's meaning is its level, so that stays."""
    if is_level:
        return baseline or (lambda samples: samples.astype(float))
    return HighPass(channels, rate)
