"""Causal filters that keep their state between chunks, and finding mains hum in a recording."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from types import ModuleType

import numpy as np

from gestures.arrays import Floats
from gestures.signal.envelope import Baseline

HIGH_PASS_HZ = 10.0  # removes offset and the slow swing of a band moving on the skin
_LIVE_SAMPLES = 32  # for so few, a matrix product is five times quicker than calling the filter
_NOTCH_HZ = 3.0  # wide enough for a grid that drifts
_HARMONICS = 5
_BESIDE_HZ = (2.0, 9.0)  # a harmonic's power is held against that from so far to so far away
# Each second adds the logarithm of its share of this ratio. Loud hum is heard in the first.
_STANDS_OUT, _HEARD = 8.0, 3.5

MAINS_HZ = (50.0, 60.0)
HARMLESS_HUM = 0.03  # of full scale. A relaxed arm is so quiet that fainter hum can outweigh it.
_WIDTH_HZ, _NEAR_HZ = 2.0, 12.0
_SHARE, _MYO_SHARE = 0.3, 0.5  # of a channel's power, in half of its seconds
_PEAK = 10.0  # times the power at the frequencies around it
_MOST_SECONDS = 40
_ROWS_AT_ONCE = 50_000


@cache
def load_filters() -> ModuleType:
    """scipy.signal, which is too slow an import to make the first screen wait for."""
    return import_module("scipy.signal")


@cache
def _design(rate: float) -> tuple[Floats, Floats]:
    return load_filters().butter(2, HIGH_PASS_HZ, "highpass", fs=rate)


@cache
def _response(rate: float, length: int) -> Floats:
    """The high-pass as one matrix, from its state and so many samples to the next of both."""
    units = np.eye(2 + length)
    filtered, state = load_filters().lfilter(*_design(rate), units[2:], axis=0, zi=units[:2])
    return np.vstack([state, filtered])


class HighPass:
    """Second-order Butterworth: `(samples, channels) -> (samples, channels)`."""

    def __init__(self, channels: int, rate: float) -> None:
        self._rate, self._design = rate, _design(rate)
        self._state = np.zeros((2, channels))
        self._offset: Floats | None = None

    def __call__(self, samples: Floats) -> Floats:
        if len(samples) == 0:
            return samples.astype(float)
        if self._offset is None:
            # Starting from the first value keeps an amplifier's offset from ringing as a step.
            self._offset = samples[0].astype(float)
        samples = samples - self._offset
        if len(samples) <= _LIVE_SAMPLES:
            both = _response(self._rate, len(samples)) @ np.concatenate([self._state, samples])
            self._state, filtered = both[:2], both[2:]
        else:
            filtered, self._state = load_filters().lfilter(*self._design, samples, 0, self._state)
        return filtered


class MainsNotch:
    """Removes these frequencies and their harmonics: `(samples, channels)` in and out.

    Those above half the rate fold down among the muscle's own frequencies. Every notch rings
    after a move, which delays the next, so these get theirs only once they have been heard, and
    only with `folded`.
    """

    def __init__(
        self, channels: int, rate: float, mains: Sequence[float], *, folded: bool = True
    ) -> None:
        harmonics = {hz * k for hz in mains for k in range(1, _HARMONICS + 1)}
        harmonics = {hz for hz in harmonics if folded or hz < rate / 2}
        self._harmonics = np.array(sorted(harmonics))
        self._is_mains = np.isin(self._harmonics, mains)
        self._is_heard = np.zeros(len(harmonics), bool)
        self._evidence = np.zeros((len(harmonics), channels))
        self._state = np.zeros((len(harmonics), 2, channels))
        self._offset: Floats | None = None
        self.tune(rate)

    def tune(self, rate: float) -> None:
        """Go on at this rate."""
        hz, self.rate = self._harmonics, rate
        self._folded = np.abs(hz - rate * np.round(hz / rate))
        is_wanted = (hz < 0.48 * rate) | (self._is_mains & (hz < rate / 2)) | self._is_heard
        self._used: list[int] = []
        for i in np.flatnonzero(is_wanted & (self._folded > _NOTCH_HZ / 2)):
            if (np.abs(self._folded[self._used] - self._folded[i]) > _NOTCH_HZ / 6).all():
                self._used.append(int(i))
        self.frequencies = self._folded[self._used]
        self._sections = np.array([_notch(each, rate) for each in self.frequencies])
        self._second, self._filled = np.zeros((round(rate), self._state.shape[2])), 0

    def __call__(self, samples: Floats) -> Floats:
        if not (len(self._harmonics) and len(samples)):
            return samples
        if self._offset is None:
            self._offset = samples[0].astype(float)
        left, parts = samples - self._offset, []
        while len(left):
            part, left = np.split(left, [len(self._second) - self._filled])
            parts.append(self._filtered(part))
            self._second[self._filled : self._filled + len(part)] = part
            self._filled = (self._filled + len(part)) % len(self._second)
            if not self._filled and self.hears_more(second := self._second):
                self._state[:] = 0
                self._filtered(second)  # runs the new notch in
        return np.concatenate(parts) + self._offset

    def hears_more(self, second: Floats) -> bool:
        """Listen to the next second of signal. True if that adds a notch."""
        window = np.hanning(len(second))[:, None]
        power = np.abs(np.fft.rfft((second - second.mean(axis=0)) * window, axis=0)) ** 2 + 1e-60
        frequencies, count = np.fft.rfftfreq(len(second), 1 / self.rate), len(self._used)
        for i in np.flatnonzero(~self._is_heard & (self._harmonics >= 0.48 * self.rate)):
            distance = np.abs(frequencies - self._folded[i])
            around = np.median(power[(distance > _BESIDE_HZ[0]) & (distance <= _BESIDE_HZ[1])], 0)
            gain = np.log(power[distance.argmin()] / around / _STANDS_OUT)
            self._evidence[i] = np.maximum(0, self._evidence[i] + gain)
        is_new = ~self._is_heard & (self._evidence.max(axis=1) > _HEARD)
        if is_new.any():
            self._is_heard |= is_new
            self.tune(self.rate)
        return len(self._used) > count

    def _filtered(self, samples: Floats) -> Floats:
        if self._used:
            samples, self._state[self._used] = load_filters().sosfilt(
                self._sections, samples, axis=0, zi=self._state[self._used]
            )
        return samples


def _notch(hz: float, rate: float) -> Floats:
    """One second-order section. At half the rate, which a notch always passes, it is a slope."""
    if rate / 2 - hz < _NOTCH_HZ / 3:
        return load_filters().butter(1, (rate - _NOTCH_HZ) / 2, fs=rate, output="sos")[0]
    return np.concatenate(load_filters().iirnotch(hz, hz / _NOTCH_HZ, rate))


def high_pass(samples: Floats, rate: float) -> Floats:
    """Filter a whole recording, exactly as a stream of it would be."""
    return HighPass(samples.shape[1], rate)(samples)


def input_filter(
    channels: int, rate: float, *, is_envelope: bool, baseline: Baseline | None = None
) -> Callable[[Floats], Floats]:
    """What a stream passes through first. An envelope's meaning is its amplitude, so that stays."""
    if is_envelope:
        return baseline or (lambda samples: samples.astype(float))
    return HighPass(channels, rate)


def find_hum(samples: Floats, rate: float, myo_scale: float | None = None) -> float | None:
    """The frequency in Hz, if hum is strong on any channel of raw `(samples, channels)`.

    A Myo has a filter of its own, so with its full scale, `myo_scale`, only hum that the live
    signal check would report counts.
    """
    length = min(len(samples), round(rate))
    if length < rate / 2:
        return None
    count = min(len(samples) // length, _MOST_SECONDS)
    starts = np.linspace(0, len(samples) - length, count).astype(int)
    parts = np.stack([samples[i : i + length].T for i in starts]).astype(float)
    parts -= parts.mean(axis=2, keepdims=True)
    power = np.abs(np.fft.rfft(parts * np.hanning(length))) ** 2
    frequencies = np.fft.rfftfreq(length, 1 / rate)
    shares = power / (power[..., frequencies >= HIGH_PASS_HZ].sum(axis=2, keepdims=True) + 1e-60)
    found = {}
    for hz in (hz for hz in MAINS_HZ if hz < rate / 2):
        distance = np.abs(frequencies - hz)
        peak = shares[..., distance <= _WIDTH_HZ]
        around = shares[..., (distance > 2 * _WIDTH_HZ) & (distance <= _NEAR_HZ)].mean(axis=(0, 2))
        is_peak = peak.mean(axis=0).max(axis=1) > _PEAK * around
        share = peak.sum(axis=2)
        is_loud = np.median(np.sqrt(share) * parts.std(axis=2), axis=0) > HARMLESS_HUM * (
            myo_scale or 0
        )
        found[hz] = float((np.median(share, axis=0) * (is_peak & is_loud)).max())
    is_strong = max(found.values(), default=0) > (_MYO_SHARE if myo_scale else _SHARE)
    return max(found, key=found.__getitem__) if is_strong else None


def remove_hum(samples: Floats, rate: float, hz: float, *, is_myo: bool = False) -> None:
    """In place. The filter is first run in on the hum alone, or the start would keep some.

    A Myo's own filter leaves harmonics so faint that their notches would cost more than they gain.
    """
    notch, lead = MainsNotch(samples.shape[1], rate, [hz], folded=not is_myo), round(rate)
    for start in range(0, min(len(samples) // lead, _MOST_SECONDS) * lead, lead):
        notch.hears_more(samples[start : start + lead].astype(float))
    first = samples[: round(rate / 2)].astype(float)
    phases = np.outer(np.arange(-lead, len(first)) * 2 * np.pi / rate, notch.frequencies)
    waves = np.column_stack([np.ones(len(phases)), np.sin(phases), np.cos(phases)])
    amounts = np.linalg.lstsq(waves[lead:], first)[0]
    notch(np.vstack([amounts[0], waves[:lead] @ amounts]))
    for start in range(0, len(samples), _ROWS_AT_ONCE):
        samples[start : start + _ROWS_AT_ONCE] = notch(samples[start : start + _ROWS_AT_ONCE])
