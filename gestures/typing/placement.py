"""Following a band that has turned since typing was taught, from a few known taps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.recordings.sample_buffer import join_on_disk
from gestures.signal.filters import HighPass, high_pass, load_filters
from gestures.signal.placement import Placement, feature_map
from gestures.typing.amplitudes import BANDS, band_sizes

Placements = tuple[Placement, ...]
"""One for each arm, or none if the bands sit as they did."""

FEWEST_TAPS = 4
_MOST_TAPS = 400  # of a recording; more would only take longer
_AROUND_SECONDS = (0.05, 0.2)  # on each side of a key-down, as far as its neighbours allow
_STEPS = 4  # from one electrode to the next
# A turn is believed only if it takes this share off the misfit. A flip must do so again, and so
# must a part of an electrode, which can be turned back only roughly.
_LEAST_GAIN = 0.15
_SMOOTHING_SECONDS = 0.1
_PIECE_SECONDS = 20.0


def arms_of(channels: int) -> int:
    return 2 if channels >= 16 and channels % 2 == 0 else 1


@dataclass(frozen=True, eq=False)
class KeyPatterns:
    """`means (keys, arms, BANDS, electrodes)`: each key's log amplitudes around the arm, less
    their mean, so that effort plays no part. `counts (keys,)` are the taps behind them."""

    means: Floats
    counts: Floats

    @classmethod
    def of(cls, recordings: Sequence[Recording]) -> Self:
        patterns, keys = _taps(recordings)
        sums = np.zeros((len(ALPHABET), *patterns.shape[1:]))
        np.add.at(sums, keys, patterns)
        counts = np.bincount(keys, minlength=len(ALPHABET)).astype(float)
        return cls(sums / np.maximum(counts, 1)[:, None, None, None], counts)

    def joined(self, other: "KeyPatterns") -> Self:
        counts = self.counts + other.counts
        share = (other.counts / np.maximum(counts, 1))[:, None, None, None]
        return type(self)(self.means + share * (other.means - self.means), counts)

    def placements(self, recordings: Sequence[Recording]) -> Placements | None:
        """How the bands sat in these, or None if too few of their keys are known."""
        patterns, keys = _taps(recordings)
        is_known = self.counts[keys] > 0
        if is_known.sum() < FEWEST_TAPS:
            return None
        arms, electrodes = patterns.shape[1], patterns.shape[3]
        if electrodes < 3 or not recordings[0].is_ring:
            return ()
        usual = self.means[keys[is_known]]
        # The other hand's keys leave an arm with no pattern, and would only add noise.
        strengths = (usual**2).sum(axis=(2, 3)) + 1e-9
        shares = strengths / strengths.sum(axis=1, keepdims=True)
        found = tuple(
            _best_fit(usual[:, arm], patterns[is_known, arm], shares[:, arm]) for arm in range(arms)
        )
        return found if any(each != Placement() for each in found) else ()


class TurnBack:
    """A stream `(samples, channels)`, as the bands would have seen it before these placements.

    A waveform cannot be had between electrodes, so the nearest is scaled to the amplitude there.
    """

    def __init__(self, placements: Placements, channels: int, rate: float) -> None:
        each, orders = channels // len(placements), []
        self._change = np.zeros((channels, channels))
        for arm, placement in enumerate(placements):
            own, whole = slice(arm * each, (arm + 1) * each), round(placement.turn)
            order = np.roll(np.arange(channels)[own], -whole)
            orders.append(order[::-1] if placement.flipped else order)
            self._change[own, own] = _ring_map(Placement(whole - placement.turn), each) - np.eye(
                each
            )
        self._order, self._filter = np.concatenate(orders), HighPass(channels, rate)
        self._keep, self._state = np.exp(-1 / (_SMOOTHING_SECONDS * rate)), np.zeros((1, channels))

    def __call__(self, samples: Floats) -> Floats:
        if not len(samples):
            return samples
        swing = self._filter(samples)
        sizes, self._state = load_filters().lfilter(
            [1 - self._keep], [1, -self._keep], np.abs(swing), axis=0, zi=self._state
        )
        amplitudes = np.log(sizes + 0.05 * sizes.max(axis=1, keepdims=True) + 1e-30)
        return (samples + np.expm1(amplitudes @ self._change.T) * swing)[:, self._order]


def turned_back(recording: Recording, placements: Placements) -> Recording:
    if not placements:
        return recording
    turn, piece = TurnBack(placements, recording.channels, recording.rate), _PIECE_SECONDS
    starts = range(0, len(recording), length := round(piece * recording.rate))
    pieces = (turn(np.asarray(recording.samples[i : i + length])) for i in starts)
    is_long = isinstance(recording.samples, np.memmap)
    samples = join_on_disk(pieces) if is_long else np.concatenate(list(pieces)).astype(np.float32)
    return replace(recording, samples=samples)


def in_one_wearing(
    recordings: Sequence[Recording], known: KeyPatterns | None
) -> tuple[list[Recording], KeyPatterns, Placements]:
    """The recordings, turned back to the wearing of `known` or else of the first; the patterns of
    them all; and the last one's placements. One with too few keys sat as the one before did."""
    aligned, placements = [], Placements()
    for recording in recordings:
        found = known.placements([recording]) if known else None
        placements = placements if found is None else found
        aligned.append(turned_back(recording, placements))
        own = KeyPatterns.of(aligned[-1:])
        known = known.joined(own) if known else own
    assert known is not None
    return aligned, known, placements


def describe(placements: Placements, channels: int) -> str:
    """As a sentence for the player."""
    if not placements:
        return (
            "The band is where it was."
            if arms_of(channels) == 1
            else "The bands are where they were."
        )
    words = [each.describe(channels // len(placements)) for each in placements]
    if len(words) == 1:
        return f"The band is {words[0]}."
    if words[0] == words[1]:
        return f"Both bands are {words[0]}."
    return f"One band is {words[0]}, and the other is {words[1]}."


def _taps(recordings: Sequence[Recording]) -> tuple[Floats, Ints]:
    """`(taps, arms, BANDS, electrodes)`, and the number of each one's key."""
    channels, rate = recordings[0].channels, recordings[0].rate
    sizes, keys = [], []
    for recording in recordings:
        typed = keystrokes_of(recording)
        gaps = np.diff([sample for sample, _ in typed], prepend=-np.inf, append=np.inf)
        reaches = np.clip(np.minimum(gaps[:-1], gaps[1:]) / 2 / rate, *_AROUND_SECONDS) * rate
        for i in range(0, len(typed), 1 + len(typed) // _MOST_TAPS):
            (sample, key), reach = typed[i], round(reaches[i])
            tap = np.asarray(recording.samples[max(0, sample - reach) : sample + reach])
            if len(tap) > 1:
                sizes.append(band_sizes(high_pass(tap, rate)).mean(axis=0))
                keys.append(ALPHABET.index(key))
    arms = arms_of(channels)
    rings = np.reshape(sizes, (len(sizes), BANDS, arms, channels // arms)).swapaxes(1, 2)
    amplitudes = np.log(rings + 0.01 * rings.max(axis=3, keepdims=True) + 1e-30)
    return amplitudes - amplitudes.mean(axis=3, keepdims=True), np.array(keys, int)


def _best_fit(usual: Floats, today: Floats, weights: Floats) -> Placement:
    """Both are `(taps, BANDS, electrodes)`, and each tap has its weight."""
    count = usual.shape[2]

    def misfit(placement: Placement) -> float:
        errors = today - usual @ _ring_map(placement, count).T
        return float(weights @ (errors**2).sum(axis=(1, 2)))

    turns = (np.arange(count * _STEPS) + 1) / _STEPS - count / 2
    best = Placement()
    for flipped in (False, True):
        exact = min((Placement(turn, flipped) for turn in turns.tolist()), key=misfit)
        for rival in (Placement(float(round(exact.turn)), flipped), exact):
            best = rival if misfit(rival) < (1 - _LEAST_GAIN) * misfit(best) else best
    return best


def _ring_map(placement: Placement, electrodes: int) -> Floats:
    return feature_map(placement, electrodes)[:electrodes, :electrodes]
