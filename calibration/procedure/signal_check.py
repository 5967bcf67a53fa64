"""Whether each electrode gives usable signal, before there is any model to compare with."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from gestures.arrays import Floats
from gestures.signal.filters import HARMLESS_HUM, MAINS_HZ

CHECKED_SECONDS = 1.0
_SILENT_SHARE = 0.002  # of full scale: a quarter of the Myo's smallest step
_SILENT_AMONG_OTHERS = 0.03
_CLIPPED_SHARE = 0.6  # a hard contraction of a real arm clips up to half of its samples
_HUM_SHARE = 0.5  # of the power
_HUM_WIDTH_HZ = 1.5
_CONVERTER_TOPS = (1023, 4095, 16383, 65535)


class Fault(Enum):
    """The value is the fault's name on screen, and what to do about it on a band, and on a sensor
    that is stuck on."""

    NO_CONTACT = (
        "No contact",
        "Press the pod onto bare skin, or slide the band up to where the arm is thicker.",
        "Make a move. If its line stays flat, check its wires, its power and its three pads.",
    )
    SATURATED = (
        "Overloaded",
        "Relax the arm. If it stays, lift the pod, wipe it and the skin, and set it down again.",
        "Relax the arm. If it stays, press its pads on, use new ones, or turn its gain down.",
    )
    HUM = (
        "Mains hum",
        "Move away from cables and lamps, and unplug the charger. If it stays, you can go on.",
        "Unplug the charger, and check the reference pad. If it stays, you can go on.",
    )

    @property
    def title(self) -> str:
        return self.value[0]

    def advice(self, *, is_ring: bool = True) -> str:
        return self.value[1 if is_ring else 2]


@dataclass(frozen=True)
class Electrode:
    """`amplitude` is the signal's standard deviation, in its own unit."""

    amplitude: float
    fault: Fault | None


def check_electrodes(
    samples: Floats, rate: float, full_scale: float | None, *, is_envelope: bool = False
) -> list[Electrode]:
    """Judge about a second of unfiltered `(samples, channels)`."""
    if is_envelope:
        return [Electrode(float(each.std()), _envelope_fault(each)) for each in samples.T]
    centred = samples - samples.mean(axis=0, dtype=float)
    amplitudes = centred.std(axis=0)
    silence = max(_SILENT_SHARE * (full_scale or 0), _SILENT_AMONG_OTHERS * np.median(amplitudes))
    limit = 0.98 * full_scale if full_scale else np.inf
    clipped = (np.abs(samples) >= limit).mean(axis=0) > _CLIPPED_SHARE
    power = np.abs(np.fft.rfft(centred * np.hanning(len(centred))[:, None], axis=0)) ** 2
    frequencies = np.fft.rfftfreq(len(centred), 1 / rate)
    mains = [power[np.abs(frequencies - hz) <= _HUM_WIDTH_HZ].sum(axis=0) for hz in MAINS_HZ]
    humming = np.max(mains, axis=0) > _HUM_SHARE * power.sum(axis=0)
    humming &= amplitudes > HARMLESS_HUM * (full_scale or 0)
    faults = {Fault.SATURATED: clipped, Fault.NO_CONTACT: amplitudes <= silence, Fault.HUM: humming}
    return [
        Electrode(float(amplitude), next((f for f, found in faults.items() if found[i]), None))
        for i, amplitude in enumerate(amplitudes)
    ]


def _envelope_fault(envelope: Floats) -> Fault | None:
    """A sensor with a loose pad rises to its supply, a little under the converter's top."""
    low, high = float(envelope.min()), float(envelope.max())
    if any(0.9 * top <= low and high <= top for top in _CONVERTER_TOPS):
        return Fault.SATURATED
    return Fault.NO_CONTACT if low == high else None
