"""Envelopes: telling one from raw signal in a few seconds, and putting it on a common footing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from gestures.arrays import Bools, Floats

_BLOCK_SECONDS, _SHORTEST_BLOCK = 0.1, 10
_MOVED = 3.0  # times the quiet blocks' ripple
# Of a loud block's ripple: raw signal stays where it was, and an envelope rises by more than this.
_LIFT = 1.1
_DIP = 0.25  # of the same: raw signal swings far below where it rests, and its square never does
_SMOOTH = 0.5  # steps against spread, from one 200th of a second to the next; noise has 1.4
# Raw signal rests at half of its supply: in counts of 8 to 16 bits, or in volts. 338 is a 3.3 V
# sensor on a 5 V board.
_MIDDLES = np.array([128, 338, 512, 2048, 8192, 32768]), np.array([1.65, 2.5])
_NEAR_MIDDLE = 0.15

REST_SHARE = 0.15  # where rest is put, against how far a channel rises
_LEAST_RISE = 0.3  # of the largest, so that an idle channel's noise is not magnified
_LOWEST = 0.25  # of the resting amplitude, for a sensor that has drifted down
_REST_PERCENTILE, _RISEN_PERCENTILE = 25, 90


def shown_by_a_move(samples: Floats, rate: float) -> bool | None:
    """Whether `(samples, channels)` is an envelope. None if the arm did not move."""
    lift, dip = _moves(samples, rate)
    return bool(((lift > _LIFT) | (dip < _DIP)).mean() > 0.5) if len(lift) else None


def is_of_both_kinds(samples: Floats, rate: float) -> bool:
    """Whether a move has shown one channel plainly to be raw, and another to be an envelope."""
    lift, dip = _moves(samples, rate)
    return bool(((lift < _LIFT) & (dip > 1)).any() and (lift > 2 * _LIFT).any())


def seems_envelope(samples: Floats, rate: float) -> bool:
    """A relaxed arm shows little, so without a move this is a guess from where the signal lies."""
    low, median, high = np.percentile(samples, [10, 50, 90], axis=0)
    if (low < 0).mean() > 0.5:
        return False
    if (shown := shown_by_a_move(samples, rate)) is not None:
        return shown
    counts, volts = _MIDDLES
    middles = counts if (samples == samples.round()).all() else np.append(counts, volts)
    is_in_middle = (np.abs(median[:, None] / middles - 1) < _NEAR_MIDDLE).any(axis=1)
    is_squared = high > 3 * median
    return bool((is_smooth(samples, rate) | is_squared | ~is_in_middle).mean() > 0.5)


def is_smooth(samples: Floats, rate: float) -> Bools:
    """`(samples, channels) -> (channels,)`."""
    lag = max(1, round(rate / 200))
    return (samples[lag:] - samples[:-lag]).std(axis=0) < _SMOOTH * samples.std(axis=0)


def _moves(samples: Floats, rate: float) -> tuple[Floats, Floats]:
    """For each channel that shows a move: how far its mean rose, and how far it swung below its
    lowest mean, both in ripples of a loud block."""
    length = max(_SHORTEST_BLOCK, round(_BLOCK_SECONDS * rate))
    count = len(samples) // length
    if count < 8:
        return np.zeros(0), np.zeros(0)
    blocks = samples[: count * length].reshape(count, length, -1).astype(float)
    lowest, highest = np.percentile(blocks.mean(axis=1), [3, 97], axis=0)
    quiet, usual, loud = np.percentile(blocks.std(axis=1), [25, 50, 97], axis=0)
    has_moved = (loud > _MOVED * quiet) | (highest - lowest > 2 * _MOVED * usual)
    dip = lowest - np.percentile(blocks.min(axis=1), 3, axis=0)
    ripple = np.maximum(loud, 1e-30)[has_moved]
    return (highest - lowest)[has_moved] / ripple, dip[has_moved] / ripple


@dataclass(frozen=True, eq=False)
class Baseline:
    """`(samples, channels)` in and out. It moves each channel's `rest` to its `level`.

    One sensor rests at zero and another at a fifth of its range. Features are logarithms, so over
    a low rest they magnify the fading tail of a move, which then runs into the next one. Over a
    high one they hardly see a move at all.
    """

    rest: Floats
    level: Floats

    @classmethod
    def measure(cls, relaxed: Floats, gestures: Sequence[Floats]) -> Self | None:
        """From `(samples, channels)` of rest and of each gesture. None if nothing rises."""
        rest = resting_amplitude(relaxed)
        risen = [np.percentile(each, _RISEN_PERCENTILE, axis=0) for each in gestures]
        rise = np.max([rest, *risen], axis=0) - rest
        if not rise.any():
            return None
        return cls(rest, REST_SHARE * np.maximum(rise, _LEAST_RISE * rise.max()))

    def __call__(self, samples: Floats) -> Floats:
        return np.maximum(samples - self.rest + self.level, _LOWEST * self.level)


def resting_amplitude(relaxed: Floats) -> Floats:
    """`(samples, channels) -> (channels,)`. Late and lingering moves do not lift it."""
    return np.percentile(relaxed.astype(float), _REST_PERCENTILE, axis=0)
