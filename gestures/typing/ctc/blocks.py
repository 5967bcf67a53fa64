"""Training blocks: phrases of typing, read from disk as they are needed and varied at random."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.typing.ctc.shape import BLANK, AmplitudeShape, Shape
from gestures.typing.phases import TapPhases, labelled_frames, samples_of

SINGLE_TAP_SECONDS = 0.6  # from key to key, or more
_MOST_ALIGNED_VALUES = 50_000_000  # more would not fit in memory
_PAUSE_SECONDS = 0.45
_QUIET_SECONDS = 0.1
_DUE_SHARE = 0.85  # of a tap, which must be seen before its key is named

_SHOWN_SECONDS = (0.05, 0.4)  # after a key-down, while it is the latest
_MARGIN_SECONDS = (0.05, 0.1)  # a key this near a block's start or end cannot be seen in it
# The spread of the log gain, for all electrodes together and for each; of the turn, in electrodes.
_GAIN, _OWN_GAIN, _TURN = 0.2, 0.12, 0.1
_PACE = 0.2  # the spread of the log speed of typing
_RIPPLE, _AMPLITUDE_NOISE = 0.3, 0.1  # the spreads of the log of a sample, and of an amplitude
_NOISE = 0.15  # at most, against the scale
_MASKED_SHARE = 0.02  # of the channels


@dataclass(frozen=True, eq=False)
class TypedPhrase:
    """Typing from one pause to the next. `times` count from its first sample."""

    samples: Floats
    times: Ints
    keys: Ints


def usual_gap(recordings: Sequence[Recording]) -> float:
    """The median seconds from key to key. It is endless if each key has a recording of its own."""
    gaps = np.concatenate([np.diff([span.start for span in each.spans]) for each in recordings])
    return float(np.median(gaps)) / recordings[0].rate if len(gaps) else np.inf


def is_single_taps(recordings: Sequence[Recording]) -> bool:
    size = sum(each.samples.size for each in recordings)
    return usual_gap(recordings) >= SINGLE_TAP_SECONDS and size <= _MOST_ALIGNED_VALUES


def phrases_of(recording: Recording) -> list[TypedPhrase]:
    """Cut at the quietest moment of each pause. The times are those of the key-downs."""
    found, rate = keystrokes_of(recording), recording.rate
    times = np.array([sample for sample, _ in found], int)
    cuts, quiet = [], max(2, round(_QUIET_SECONDS * rate))
    for before, after in pairwise(times.tolist()):
        if after - before >= _PAUSE_SECONDS * rate:
            start = max(before + 2 * quiet, after - 20 * quiet)
            swing = np.abs(np.diff(recording.samples[start : after - quiet], axis=0)).sum(axis=1)
            cuts.append(
                start + int(np.convolve(swing, np.ones(quiet), "valid").argmin()) + quiet // 2
            )
    return _cut(recording, cuts, times)


def taps_of(recordings: Sequence[Recording], scale: float) -> list[TypedPhrase]:
    """One phrase a tap, timed near its end.

    A slow tap has quiet moments of its own, and its key may go down early or late in it. So a
    model of its phases first finds how far it reaches.
    """
    rate, typed = recordings[0].rate, [keystrokes_of(each) for each in recordings]
    signals = [high_pass(np.asarray(each.samples), rate) / scale for each in recordings]
    known = "".join(sorted({key for each in typed for _, key in each}))
    _, found = TapPhases.learn(*labelled_frames(signals, typed, rate, known))
    phrases = []
    for recording, keys, taps in zip(recordings, typed, found, strict=True):
        spans = [
            samples_of(tap, rate) if tap else (down, down + 1)
            for tap, (down, _) in zip(taps, keys, strict=True)
        ]
        times = np.sort([int(start + _DUE_SHARE * (stop - start)) for start, stop in spans])
        cuts = sorted((before[1] + 2 * after[0]) // 3 for before, after in pairwise(spans))
        phrases += _cut(recording, cuts, times)
    return phrases


def _cut(recording: Recording, cuts: list[int], times: Ints) -> list[TypedPhrase]:
    keys = np.array([ALPHABET.index(key) for _, key in keystrokes_of(recording)], int)
    phrases = []
    for start, stop in pairwise([0, *cuts, len(recording)]):
        own = slice(*np.searchsorted(times, [start, stop]))
        phrases.append(TypedPhrase(recording.samples[start:stop], times[own] - start, keys[own]))
    return [phrase for phrase in phrases if len(phrase.samples)]


class Blocks:
    """A block joins phrases in a random order, so that their order cannot be learnt by heart."""

    def __init__(
        self, recordings: Sequence[Recording], shape: Shape, scale: float, seconds: float
    ) -> None:
        self._rate, self._shape, self._scale = recordings[0].rate, shape, scale
        self._frames = int(seconds * self._rate / self._shape.hop)
        self._is_timed = isinstance(shape, AmplitudeShape) and is_single_taps(recordings)
        self._phrases = (
            taps_of(recordings, scale)
            if self._is_timed
            else [phrase for recording in recordings for phrase in phrases_of(recording)]
        )
        # A long silence teaches little, and a long phrase fills many blocks.
        weights = np.array(
            [
                1 + int(len(p.keys) > 0) * len(p.samples) / self._rate // seconds
                for p in self._phrases
            ]
        )
        self._chances = weights / weights.sum()

    def batch(self, size: int, rng: np.random.Generator) -> Arrays:
        """The network's input `signal`; the `keys` of each block, padded, their `counts`, and the
        `frames` in which they are typed; and for each frame the `latest` key, or the blank, and
        whether it is `untimely` to name one."""
        signals, keys, rate = [], np.zeros((size, self._frames), np.int32), self._rate
        counts, latest = np.zeros(size, np.int32), np.full((size, self._frames), BLANK, np.int32)
        frames = np.full(size, self._frames, np.int32)
        for i in range(size):
            shape = self._shape
            if isinstance(shape, AmplitudeShape):  # longer frames are the same as quicker typing
                shape = AmplitudeShape(max(1, round(shape.hop * np.exp(rng.normal(0, _PACE)))))
            ends = shape.field + shape.hop * np.arange(self._frames)
            signal, times, typed, whole = self._joined(ends[-1], shape.field - shape.hop, rng)
            signals.append(shape.inputs(self._varied(signal, rng) / self._scale))
            for time, key in zip(times, typed, strict=True):
                first, last = (time + seconds * rate for seconds in _SHOWN_SECONDS)
                latest[i, (ends >= first) & (ends < last)] = key
            # A key may show only at the end of its tap, so a phrase that is cut off is not scored.
            stop = whole if whole > ends[-1] / 2 else ends[-1] - _MARGIN_SECONDS[1] * rate
            frames[i] = np.count_nonzero(ends <= whole) if stop == whole else self._frames
            seen = (times >= _MARGIN_SECONDS[0] * rate) & (times < stop)
            counts[i] = min(seen.sum(), frames[i] // 2)
            keys[i, : counts[i]] = typed[seen][: counts[i]]
        signal = np.array(signals)
        if isinstance(self._shape, AmplitudeShape):
            signal += _AMPLITUDE_NOISE * rng.standard_normal(signal.shape, np.float32)
        return {
            "untimely": (latest == BLANK) & self._is_timed,
            "signal": signal,
            "keys": keys,
            "counts": counts,
            "frames": frames,
            "latest": latest,
        }

    def _joined(
        self, length: int, lead: int, rng: np.random.Generator
    ) -> tuple[Floats, Ints, Ints, int]:
        """Signal after `lead` samples of silence, its keys' times and numbers, and where its last
        whole phrase ends."""
        parts = [np.zeros((lead, self._phrases[0].samples.shape[1]))]
        times, keys, filled, whole = [], [], lead, 0
        while filled < length:
            phrase = self._phrases[rng.choice(len(self._phrases), p=self._chances)]
            start = int(rng.integers(max(0, len(phrase.samples) - (length - lead)) + 1))
            part = high_pass(
                np.asarray(phrase.samples[start : start + length - filled]), self._rate
            )
            inside = (phrase.times >= start) & (phrase.times < start + len(part))
            parts.append(part * rng.choice([-1, 1]) * np.exp(rng.normal(0, _GAIN)))
            times.append(phrase.times[inside] - start + filled)
            keys.append(phrase.keys[inside])
            filled += len(part)
            whole = filled if start + len(part) == len(phrase.samples) else whole
        return np.concatenate(parts), np.concatenate(times), np.concatenate(keys), whole

    def _varied(self, signal: Floats, rng: np.random.Generator) -> Floats:
        """As another wearing of the band might give it."""
        channels, turn = signal.shape[1], float(np.clip(rng.normal(0, _TURN), -1, 1))
        turned = (1 - abs(turn)) * signal + abs(turn) * np.roll(signal, int(np.sign(turn)), axis=1)
        gains = np.exp(rng.normal(0, _OWN_GAIN, channels)) * rng.choice([-1, 1], channels)
        gains *= (rng.random(channels) > _MASKED_SHARE) | (channels < 4)
        noise = rng.uniform(0, _NOISE) * self._scale * rng.standard_normal(signal.shape, np.float32)
        if isinstance(self._shape, AmplitudeShape):  # or each tap's own ripples would be learnt
            turned = turned * np.exp(_RIPPLE * rng.standard_normal(signal.shape) - _RIPPLE**2 / 2)
        return turned * gains + noise
