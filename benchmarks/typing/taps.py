"""The real taps of key_taps, split within each batch, and spliced into streams."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import cycle
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.collection import read_recording
from gestures.recordings.keys import key_named, spans_of
from gestures.recordings.recording import Recording
from gestures.signal.myo import RATE
from gestures.typing.reading import loudness

Tap = tuple[str, Floats]
TRAINED_SHARE = 0.7
_STAND_INS = {"shift": "z"}  # Shift is not among the 32, so its finger's neighbour stands in
_GAP_SAMPLES = (20, 100)


def split_taps(
    data: Path, trained: float = TRAINED_SHARE, tested: float = 1.0
) -> tuple[list[Tap], list[Tap]]:
    """Each batch up to the share `trained`, and from there up to `tested`."""
    batches = sorted((data / "key_taps" / "taps").glob("*/"))
    if not batches:
        raise RecordingError(f"{data / 'key_taps'} has no taps. See benchmarks/typing/README.md.")
    train, test = [], []
    for batch in batches:
        files = sorted(batch.glob("*.txt"), key=lambda file: int(re.findall(r"\d+", file.name)[-1]))
        (name,) = read_recording(files[0]).label_counts()
        taps = [(key_named(name) or _STAND_INS[name], _read(file)) for file in files]
        train += taps[: int(trained * len(taps))]
        test += taps[int(trained * len(taps)) : int(tested * len(taps))]
    return train, test


def spliced(
    data: Path, taps: Sequence[Tap], *, for_test: bool, seed: int | None = None
) -> Recording:
    """In random order."""
    rng = np.random.default_rng(int(for_test) if seed is None else seed)
    return _joined(_noise(data, for_test), [taps[i] for i in rng.permutation(len(taps))], rng)


def in_order(data: Path, taps: Sequence[Tap], *, for_test: bool, seed: int = 0) -> Recording:
    return _joined(_noise(data, for_test), taps, np.random.default_rng(seed))


def spelling(taps: Sequence[Tap], text: str, rng: np.random.Generator) -> list[Tap]:
    """A tap for each character. One comes again only when all of its key have been used."""
    own = {key: [tap for tap in taps if tap[0] == key] for key in sorted(set(text))}
    queues = {
        key: cycle([each[i] for i in rng.permutation(len(each))]) for key, each in own.items()
    }
    return [next(queues[key]) for key in text]


def _joined(noise: Floats, taps: Sequence[Tap], rng: np.random.Generator) -> Recording:
    """With 0.1 to 0.5 s of noise between them. A key-down is at its tap's loudest 100 ms."""
    parts, keys, length = [], [], 0
    for key, tap in taps:
        start, gap = rng.integers(len(noise) - _GAP_SAMPLES[1]), int(rng.integers(*_GAP_SAMPLES))
        keys.append((length + gap + int(loudness(tap, RATE).argmax()) + 10, key))
        parts += [noise[start : start + gap], tap]
        length += gap + len(tap)
    samples = np.concatenate([*parts, noise[: _GAP_SAMPLES[1]]])
    return Recording(samples, spans=spans_of(keys, len(samples)))


def _noise(data: Path, for_test: bool) -> Floats:
    """The set's background. The two sides take theirs from different files."""
    files = sorted((data / "key_taps" / "noise").glob("*.txt"))
    return np.concatenate([_read(file) for file in (files[-1:] if for_test else files[:-1])])


@cache
def _read(file: Path) -> Floats:
    return read_recording(file).samples
