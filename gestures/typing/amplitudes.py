"""Typing signal as log amplitudes over time, from which both methods find taps."""

import numpy as np

from gestures.arrays import Floats
from gestures.signal.features import AMPLITUDE_RINGS, ring_features

BANDS = 3
_FLOOR = 0.03  # of the typing's own scale


def band_sizes(signal: Floats) -> Floats:
    """`(samples, channels) -> (samples - 1, BANDS x channels)`: the size of the signal, of its
    upper half of the spectrum, and of its lower half."""
    later, earlier = signal[1:], signal[:-1]
    return np.abs(np.concatenate([later, later - earlier, later + earlier], axis=1))


def log_amplitudes(signal: Floats, hop: int, spans: tuple[int, ...]) -> Floats:
    """Scaled `(samples, channels) -> (frames, spans x BANDS x channels)`.

    A frame ends at every `hop` samples, and has the mean over each of the last `spans` hops. The
    first `history(hop, spans)` samples only precede the frames.
    """
    sizes = band_sizes(signal)
    count, longest = len(sizes) // hop, max(spans)
    hops = sizes[: count * hop].reshape(count, hop, sizes.shape[1]).mean(axis=1, dtype=float)
    totals = np.concatenate([np.zeros((1, hops.shape[1])), hops.cumsum(axis=0)])
    means = [(totals[longest:] - totals[longest - n : len(totals) - n]) / n for n in spans]
    return np.log(np.concatenate(means, axis=1) + _FLOOR)


def course_features(tap: Floats) -> Floats:
    """Scaled `(samples, channels) -> (features,)`: the log amplitudes of each third of a tap, and
    the logarithm of its covariance."""
    thirds = [np.log(part.mean(axis=0) + _FLOOR) for part in np.array_split(band_sizes(tap), 3)]
    covariance = ring_features(tap.T[None], _FLOOR)[0, AMPLITUDE_RINGS * tap.shape[1] :]
    return np.concatenate([*thirds, covariance])


def history(hop: int, spans: tuple[int, ...]) -> int:
    return (max(spans) - 1) * hop + 1


class AmplitudeStream:
    """`log_amplitudes` of a stream, which is taken to follow silence."""

    def __init__(self, channels: int, hop: int, spans: tuple[int, ...]) -> None:
        self._hop, self._spans = hop, spans
        self._held: Floats = np.zeros((history(hop, spans), channels))

    def __call__(self, signal: Floats) -> Floats:
        held = np.concatenate([self._held, signal])
        frames = (len(held) - history(self._hop, self._spans)) // self._hop
        self._held = held[frames * self._hop :]
        if not frames:
            return np.zeros((0, len(self._spans) * BANDS * held.shape[1]))
        return log_amplitudes(held, self._hop, self._spans)
