"""Finding mains hum in a whole recording, and taking it out as a live source would."""

import numpy as np

from gestures.arrays import Floats
from gestures.signal.filters import HIGH_PASS_HZ, MainsNotch

MAINS_HZ = (50.0, 60.0)
HARMLESS_HUM = 0.03  # of full scale. A relaxed arm is so quiet that fainter hum can outweigh it.
_WIDTH_HZ, _NEAR_HZ = 2.0, 12.0
_SHARE, _MYO_SHARE = 0.3, 0.5  # of a channel's power, in half of its seconds
_PEAK = 10.0  # times the power at the frequencies around it
_MOST_SECONDS = 40
_ROWS_AT_ONCE = 50_000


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
