"""ArmIn's 24 features of a tap, by their usual abbreviations."""

from collections.abc import Sequence

import numpy as np

from gestures.arrays import Floats

CHOSEN = ("MAV2", "MAV", "SampEn", "MDF", "SM3", "TTP")
_AMPLITUDES = ("IEMG", "MAV", "MAV1", "MAV2", "SSI", "VAR", "RMS", "WL", "ACC", "DASDV")
_POWERS = ("MNP", "TTP", "SM1", "SM2", "SM3")
FEATURES = (
    *_AMPLITUDES,
    "ZC",
    "SSC",
    "WAMP",
    "SampEn",
    "MNF",
    "MDF",
    "PKF",
    *_POWERS,
    "VCF",
    "PSR",
)
TOLERANCE = 0.25  # of the typing's own RMS, so that a quiet arm has hardly any entropy
_MOST_COMPARED = 256  # samples; entropy compares every pair
_PEAK_HZ = 10.0


def sample_entropy(signal: Floats, tolerance: Floats | float) -> Floats:
    """`(samples, channels) -> (channels,)`: -log of the share of the matching runs of two samples
    that still match on the third."""
    signal = signal[:: -(-len(signal) // _MOST_COMPARED)].T
    near = np.abs(signal[:, :, None] - signal[:, None, :]) <= np.reshape(tolerance, (-1, 1, 1))
    two = near[:, :-2, :-2] & near[:, 1:-1, 1:-1]
    selves = two.shape[1]
    twos, threes = two.sum(axis=(1, 2)) - selves, (two & near[:, 2:, 2:]).sum(axis=(1, 2)) - selves
    return np.log(np.maximum(twos, 2) / np.maximum(threes, 2)) + np.log(selves) * (twos == 0)


def tap_features(tap: Floats, rate: float, names: Sequence[str] = FEATURES) -> Floats:
    """`(samples, channels) -> (features, channels)`, for signal scaled to about 1.

    Amplitudes and powers are logarithms, because a firm tap multiplies them.
    """
    size, place = np.abs(tap), np.linspace(0, 1, len(tap))[:, None]
    steps, step = np.diff(tap, axis=0), 0.1
    power = np.abs(np.fft.rfft(tap, axis=0)) ** 2 / len(tap) ** 2 + 1e-12
    hz = np.fft.rfftfreq(len(tap), 1 / rate)[:, None]
    total, moments = power.sum(axis=0), [(power * hz**k).sum(axis=0) for k in (1, 2, 3)]
    peak = hz[power.argmax(axis=0), 0]
    found = {
        "IEMG": size.sum(axis=0),
        "MAV": size.mean(axis=0),
        "MAV1": (size * np.where(np.abs(place - 0.5) <= 0.25, 1, 0.5)).mean(axis=0),
        "MAV2": (size * np.minimum(1, 4 * np.minimum(place, 1 - place))).mean(axis=0),
        "SSI": (tap**2).sum(axis=0),
        "VAR": (tap**2).sum(axis=0) / (len(tap) - 1),
        "RMS": np.sqrt((tap**2).mean(axis=0)),
        "WL": np.abs(steps).sum(axis=0),
        "ACC": np.abs(steps).mean(axis=0),
        "DASDV": np.sqrt((steps**2).mean(axis=0)),
        "ZC": ((tap[1:] * tap[:-1] < 0) & (np.abs(steps) >= step)).mean(axis=0),
        "SSC": (-steps[1:] * steps[:-1] >= step**2).mean(axis=0),
        "WAMP": (np.abs(steps) >= 5 * step).mean(axis=0),
        "MNF": moments[0] / total,
        "MDF": hz[(power.cumsum(axis=0) >= total / 2).argmax(axis=0), 0],
        "PKF": peak,
        "MNP": power.mean(axis=0),
        "TTP": total,
        **{f"SM{k}": moment for k, moment in enumerate(moments, start=1)},
        "VCF": moments[1] / total - (moments[0] / total) ** 2,
        "PSR": (power * (np.abs(hz - peak) <= _PEAK_HZ)).sum(axis=0) / total,
    }
    if "SampEn" in names:
        found["SampEn"] = sample_entropy(tap, TOLERANCE)
    return np.array(
        [np.log(found[n] + 1e-4) if n in _AMPLITUDES + _POWERS else found[n] for n in names]
    )
