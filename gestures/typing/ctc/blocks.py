"""Training blocks, read from disk as they are needed and varied at random."""

from collections.abc import Sequence

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.typing.ctc.phrases import is_single_taps, phrases_of, taps_of
from gestures.typing.ctc.shape import BLANK, LevelShape, Shape

_SHOWN_SECONDS = (0.05, 0.4)  # after a key-down, while it is the latest
_MARGIN_SECONDS = (0.05, 0.1)  # a key this near a block's start or end cannot be seen in it
# The spread of the log gain, for all electrodes together and for each; of the turn, in electrodes.
_GAIN, _OWN_GAIN, _TURN = 0.2, 0.12, 0.1
_PACE = 0.2  # the spread of the log speed of typing
_RIPPLE, _LEVEL_NOISE = 0.3, 0.1  # the spreads of the log of a sample, and of a level
_NOISE = 0.15  # at most, against the scale
_MASKED_SHARE = 0.02  # of the channels


class Blocks:
    """A block joins phrases in a random order, so that their order cannot be learnt by heart."""

    def __init__(
        self, recordings: Sequence[Recording], shape: Shape, scale: float, seconds: float
    ) -> None:
        self._rate, self._shape, self._scale = recordings[0].rate, shape, scale
        self._frames = int(seconds * self._rate / self._shape.hop)
        self._is_timed = isinstance(shape, LevelShape) and is_single_taps(recordings)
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
            if isinstance(shape, LevelShape):  # longer frames are the same as quicker typing
                shape = LevelShape(max(1, round(shape.hop * np.exp(rng.normal(0, _PACE)))))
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
        if isinstance(self._shape, LevelShape):
            signal += _LEVEL_NOISE * rng.standard_normal(signal.shape, np.float32)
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
        if isinstance(self._shape, LevelShape):  # or each tap's own ripples would be learnt
            turned = turned * np.exp(_RIPPLE * rng.standard_normal(signal.shape) - _RIPPLE**2 / 2)
        return turned * gains + noise
