"""How the band sits on the arm, and what that does to the features."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gestures.arrays import Floats
from gestures.signal.features import ring_lags


@dataclass(frozen=True)
class Placement:
    """The band against an earlier wearing: first `flipped` upside down, then turned.

    After a `turn` of 1, channel 2 sees the muscle that channel 1 saw. Fractions are allowed.
    """

    turn: float = 0.0
    flipped: bool = False

    def degrees(self, channels: int) -> float:
        """The turn as an angle from -180 to 180."""
        return (self.turn * 360 / channels + 180) % 360 - 180

    def then(self, later: "Placement") -> "Placement":
        turn = later.turn + (-self.turn if later.flipped else self.turn)
        return Placement(turn, self.flipped != later.flipped)

    def describe(self, channels: int) -> str:
        angle = 5 * abs(round(self.degrees(channels) / 5))
        if self.flipped:
            return "upside down"
        return f"turned by about {angle}°" if angle >= 10 else "where it was"


@lru_cache(maxsize=256)
def feature_map(placement: Placement, channels: int) -> Floats:
    """`(features, features)` matrix that takes the earlier wearing's features to this one's."""
    # Between electrodes, band-limited interpolation keeps patterns sharp however often they move.
    phase = np.exp(-2j * np.pi * np.fft.rfftfreq(channels) * placement.turn)
    shift = np.fft.irfft(np.fft.rfft(np.eye(channels), axis=0) * phase[:, None], channels, axis=0)
    electrodes = np.arange(channels)
    lags = ring_lags(channels)
    matrix = np.zeros((len(lags) * channels,) * 2)
    for ring, lag in enumerate(lags):
        origin = (channels - 1 - electrodes - lag) % channels if placement.flipped else electrodes
        matrix[np.ix_(ring * channels + electrodes, ring * channels + origin)] = shift
    return matrix


def undo_placement(signal: Floats, placement: Placement) -> Floats:
    """`(windows, channels, length)` as the band would have seen it before this placement.

    A waveform cannot be had between electrodes, so the nearest is scaled to the amplitude there.
    """
    channels, whole = signal.shape[1], round(placement.turn)
    signal = np.roll(signal, -whole, axis=1)
    if placement.turn != whole:
        amplitudes = np.abs(signal).mean(axis=2)
        logs = np.log(amplitudes + 1e-3 * amplitudes.max(axis=1, keepdims=True) + 1e-30)
        shift = feature_map(Placement(whole - placement.turn), channels)[:channels, :channels]
        signal = signal * np.exp(logs @ shift.T - logs)[..., None]
    return signal[:, ::-1] if placement.flipped else signal


def turn_direction(features: Floats, channels: int) -> Floats:
    """`(..., features)`: how fast the features change per electrode of turn."""
    step = 0.25
    change = feature_map(Placement(step), channels) - feature_map(Placement(-step), channels)
    return features @ change.T / (2 * step)
