"""Training blocks, read from disk as they are needed and varied at random."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.typing.ctc.shape import BLANK, NetworkShape, compressed

_PAUSE_SECONDS = 0.45
_QUIET_SECONDS = 0.1
_SHOWN_SECONDS = (0.05, 0.4)  # after a key-down, while it is the latest
_MARGIN_SECONDS = (0.05, 0.1)  # a key this near a block's start or end cannot be seen in it
# The spread of the log gain, for all electrodes together and for each; of the turn, in electrodes.
_GAIN, _OWN_GAIN, _TURN = 0.1, 0.07, 0.1
_NOISE = 0.15  # at most, against the scale
_MASKED_SHARE = 0.02  # of the channels


@dataclass(frozen=True, eq=False)
class _Phrase:
    """Typing from one pause to the next. `times` count from its first sample."""

    samples: Floats
    times: Ints
    keys: Ints


class Blocks:
    """A block joins phrases in a random order, so that their order cannot be learnt by heart."""

    def __init__(self, recordings: Sequence[Recording], scale: float, seconds: float) -> None:
        self._rate, self._scale = recordings[0].rate, scale
        self._shape = NetworkShape.for_rate(self._rate)
        self._frames = int(seconds * self._rate / self._shape.hop)
        self._phrases = [phrase for recording in recordings for phrase in _phrases(recording)]
        # A long silence teaches little, and a long phrase fills many blocks.
        weights = np.array(
            [
                1 + int(len(p.keys) > 0) * len(p.samples) / self._rate // seconds
                for p in self._phrases
            ]
        )
        self._chances = weights / weights.sum()

    def batch(self, size: int, rng: np.random.Generator) -> Arrays:
        """`signal (size, channels, samples, 1)`; the `keys` of each, padded, and their `counts`;
        and for each frame the `latest` key, or the blank."""
        shape, rate = self._shape, self._rate
        overlap = shape.field - shape.hop
        length = self._frames * shape.hop + overlap
        ends = overlap + shape.hop * np.arange(1, self._frames + 1)
        signals, keys = [], np.zeros((size, self._frames), np.int32)
        counts, latest = np.zeros(size, np.int32), np.full((size, self._frames), BLANK, np.int32)
        for i in range(size):
            signal, times, typed = self._joined(length, rng)
            signals.append(compressed(self._varied(signal, rng), self._scale).T)
            for time, key in zip(times, typed, strict=True):
                first, last = (time + seconds * rate for seconds in _SHOWN_SECONDS)
                latest[i, (ends >= first) & (ends < last)] = key
            seen = (times >= _MARGIN_SECONDS[0] * rate) & (
                times < length - _MARGIN_SECONDS[1] * rate
            )
            counts[i] = min(seen.sum(), self._frames // 2)
            keys[i, : counts[i]] = typed[seen][: counts[i]]
        return {
            "signal": np.array(signals)[..., None],
            "keys": keys,
            "counts": counts,
            "latest": latest,
        }

    def _joined(self, length: int, rng: np.random.Generator) -> tuple[Floats, Ints, Ints]:
        parts, times, keys, filled = [], [], [], 0
        while filled < length:
            phrase = self._phrases[rng.choice(len(self._phrases), p=self._chances)]
            start = (
                int(rng.integers(len(phrase.samples) - length + 1))
                if len(phrase.samples) > length
                else 0
            )
            part = high_pass(
                np.asarray(phrase.samples[start : start + length - filled]), self._rate
            )
            inside = (phrase.times >= start) & (phrase.times < start + len(part))
            parts.append(part * rng.choice([-1, 1]) * np.exp(rng.normal(0, _GAIN)))
            times.append(phrase.times[inside] - start + filled)
            keys.append(phrase.keys[inside])
            filled += len(part)
        return np.concatenate(parts), np.concatenate(times), np.concatenate(keys)

    def _varied(self, signal: Floats, rng: np.random.Generator) -> Floats:
        """As another wearing of the band might give it."""
        channels, turn = signal.shape[1], float(np.clip(rng.normal(0, _TURN), -1, 1))
        turned = (1 - abs(turn)) * signal + abs(turn) * np.roll(signal, int(np.sign(turn)), axis=1)
        gains = np.exp(rng.normal(0, _OWN_GAIN, channels)) * rng.choice([-1, 1], channels)
        gains *= (rng.random(channels) > _MASKED_SHARE) | (channels < 4)
        noise = rng.uniform(0, _NOISE) * self._scale * rng.standard_normal(signal.shape, np.float32)
        return turned * gains + noise


def _phrases(recording: Recording) -> list[_Phrase]:
    """Cut at the quietest moment of each pause."""
    found, rate = keystrokes_of(recording), recording.rate
    times = np.array([sample for sample, _ in found], int)
    keys = np.array([ALPHABET.index(key) for _, key in found], int)
    cuts, quiet = [0], max(2, round(_QUIET_SECONDS * rate))
    for before, after in pairwise(times.tolist()):
        if after - before >= _PAUSE_SECONDS * rate:
            start = max(before + 2 * quiet, after - 20 * quiet)
            swing = np.abs(np.diff(recording.samples[start : after - quiet], axis=0)).sum(axis=1)
            cuts.append(
                start + int(np.convolve(swing, np.ones(quiet), "valid").argmin()) + quiet // 2
            )
    phrases = []
    for start, stop in pairwise([*cuts, len(recording)]):
        own = slice(*np.searchsorted(times, [start, stop]))
        phrases.append(_Phrase(recording.samples[start:stop], times[own] - start, keys[own]))
    return [phrase for phrase in phrases if len(phrase.samples)]
