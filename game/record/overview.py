"""Recordings of any length, end to end, reduced to what a picture can show."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from gestures.arrays import Floats
from gestures.recordings import content
from gestures.recordings.recording import Recording

_MOST_WINDOWS = 400


@dataclass(frozen=True)
class Overview:
    """`lows` and `highs` are `(points, channels)`: each channel's extremes about its middle, as
    shares of `scale`. `times` are the points' seconds. `spans` are `(start, stop, label)` in
    seconds, and `joins` the seconds at which another file begins."""

    times: Floats
    lows: Floats
    highs: Floats
    scale: float
    spans: list[tuple[float, float, str]]
    joins: list[float]
    seconds: float


def overview_of(recordings: Sequence[Recording], points: int) -> Overview:
    """It has about `points` points, and at least one for each recording."""
    starts = [0.0, *accumulate(each.seconds for each in recordings)]
    step = max(1, sum(map(len, recordings)) // points)
    times, lows, highs, spans, spellings = [], [], [], [], dict[str, str]()
    for start, each in zip(starts, recordings, strict=False):
        edges = np.arange(0, len(each), step)
        times.append(start + edges / each.rate)
        lows.append(np.minimum.reduceat(each.samples, edges))
        highs.append(np.maximum.reduceat(each.samples, edges))
        for span in each.spans:
            label = spellings.setdefault(span.label.casefold(), span.label)
            spans.append((start + span.start / each.rate, start + span.stop / each.rate, label))
    low, high = np.concatenate(lows).astype(float), np.concatenate(highs).astype(float)
    middle = np.median(low + high, axis=0) / 2
    low, high = low - middle, high - middle
    # One wild sample must not flatten the rest.
    scale = float(np.percentile(np.maximum(high, -low), 99, axis=0).max()) or 1.0
    low, high = ((each / scale).clip(-1, 1) for each in (low, high))
    return Overview(np.concatenate(times), low, high, scale, spans, starts[1:-1], starts[-1])


def spectrum_of(recordings: Sequence[Recording]) -> tuple[Floats, Floats]:
    """Frequencies in Hz, and the mean power for each Hz: `(frequencies, channels)`."""
    rate = recordings[0].rate
    length = min(round(rate), max(map(len, recordings)))
    most = max(1, _MOST_WINDOWS // len(recordings))
    pieces = (p for each in recordings for p in content.stretches(each.samples, length, most))
    taper, total, count = np.hanning(length + 2)[1:-1, None], 0.0, 0
    for piece in (piece for piece in pieces if len(piece) == length):
        total += np.abs(np.fft.rfft((piece - piece.mean(axis=0, dtype=float)) * taper, axis=0)) ** 2
        count += 1
    return np.fft.rfftfreq(length, 1 / rate), np.asarray(total) * 2 / (
        count * rate * (taper**2).sum()
    )


def contents_of(recordings: Sequence[Recording]) -> str:
    """A list of facts, each of which stands by itself."""
    first = recordings[0]
    facts = [f"{len(recordings)} files"] if len(recordings) > 1 else []
    facts += [
        "1 channel" if first.channels == 1 else f"{first.channels} channels",
        "envelope" if first.is_envelope else "raw signal",
        f"{first.rate:g} Hz (a guess)" if first.is_rate_guessed else f"{first.rate:g} Hz",
        f"{sum(each.seconds for each in recordings):.1f} s",
    ]
    return ", ".join(facts)
