"""What pre-training sees: one person's gestures, on a band that is worn anew each time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from benchmarks.datasets import DataFolder
from benchmarks.moves import labelled_move
from gestures.arrays import Floats
from gestures.recordings.onsets import at_true_onsets
from gestures.recordings.recording import Recording
from gestures.signal.augmentation import varied
from gestures.signal.filters import high_pass
from gestures.signal.placement import Placement, undo_placement
from gestures.signal.windows import windows_ending_at
from gestures.vocabulary import REST

CLASSES, WINDOWS = 16, 4  # of an episode; and of each class in each of its two halves
_SHORTEST, _SETTLING, _LEAD = 120, 100, 20  # samples
_LONGTERM_DAYS = (1, 11, 21)
_GAIN, _OWN_GAIN = 0.4, 0.2  # spreads of the log gain, of the band and of each electrode

Visit = list[list[Floats]]
"""The repetitions of rest and then of each gesture, as `(samples, channels)` with an RMS of 1."""


def people(data: DataFolder) -> list[list[Visit]]:
    """Each person's visits. The sets that the networks are scored on are not among them."""
    everyone = [
        [_visit(map(at_true_onsets, data.myo_visit(person, visit))) for visit in (1, 2, 3)]
        for person in data.myo_people("right") + data.myo_people("left")
    ]
    everyone += [
        [_visit(labelled_move(clip, name) for name, clip in data.kanoga_clips(person))]
        for person in data.people("kanoga_people")
    ]
    return everyone + [
        [_visit(data.kanoga(person, day, (1, 2, 3, 4))) for day in _LONGTERM_DAYS]
        for person in data.people("kanoga_longterm")
    ]


def episode(everyone: Sequence[Sequence[Visit]], length: int, rng: np.random.Generator) -> Floats:
    """`(2 x CLASSES x WINDOWS, channels, length)`. The halves come from different repetitions.

    The first class is rest. These people made only seven gestures, all easy to tell apart, so
    the other classes are those and blends of two of them, which differ as finely as fingers do.
    """
    visits = everyone[int(rng.integers(len(everyone)))]
    visit = visits[int(rng.integers(len(visits)))]
    halves = [np.array_split(rng.permutation(len(own)), 2) for own in visit]

    def drawn(k: int, half: int, count: int = WINDOWS) -> Floats:
        signal = visit[k][rng.choice(halves[k][half])]
        return windows_ending_at(signal, rng.integers(length, len(signal) + 1, count), length)

    def made(first: int, second: int, angle: float, effort: float, half: int) -> Floats:
        move = np.cos(angle) * drawn(first, half) + np.sin(angle) * drawn(second, half)
        return effort * move + np.sqrt(1 - effort**2) * drawn(0, half)

    gestures = list(range(1, len(visit)))
    recipes = [(0, 0, 0.0, 1.0), *((k, k, 0.0, 1.0) for k in gestures)][:CLASSES]
    while len(recipes) < CLASSES:
        first, second = rng.choice(gestures, 2, replace=False)
        recipes.append((first, second, rng.uniform(0.45, 0.8), rng.uniform(0.3, 1)))
    moves = np.concatenate([made(*recipe, half) for half in (0, 1) for recipe in recipes])
    is_rest = np.arange(len(moves)) // WINDOWS % CLASSES == 0
    signal = varied(moves, drawn(0, 0, len(moves)), is_rest, rng)
    channels = signal.shape[1]
    gains = np.exp(rng.normal(0, _GAIN) + rng.normal(0, _OWN_GAIN, (channels, 1)))
    wearing = Placement(rng.integers(4 * channels) / 4, bool(rng.integers(2)))
    return undo_placement(signal * gains, wearing)


def _visit(recordings: Iterable[Recording]) -> Visit:
    found: dict[str, list[Floats]] = defaultdict(list, {REST: []})
    for recording in recordings:
        signal = high_pass(recording.samples, recording.rate).astype(np.float32)
        for span in recording.spans:
            lead = _SETTLING if span.label == REST and span.start else -_LEAD
            if len(part := signal[max(0, span.start + lead) : span.stop]) >= _SHORTEST:
                found[span.label].append(part)
    rms = np.sqrt(np.mean(np.concatenate([part for own in found.values() for part in own]) ** 2))
    return [[part / rms for part in own] for own in found.values() if len(own) >= 2]
