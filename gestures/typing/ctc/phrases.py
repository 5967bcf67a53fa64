"""Cutting typing into phrases, which training joins in a new order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.typing.phases import Phases, labelled_frames, samples_of

SINGLE_TAP_SECONDS = 0.6  # from key to key, or more
_MOST_ALIGNED_VALUES = 50_000_000  # more would not fit in memory
_PAUSE_SECONDS = 0.45
_QUIET_SECONDS = 0.1
_DUE_SHARE = 0.85  # of a tap, which must be seen before its key is named


@dataclass(frozen=True, eq=False)
class Phrase:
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


def phrases_of(recording: Recording) -> list[Phrase]:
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


def taps_of(recordings: Sequence[Recording], scale: float) -> list[Phrase]:
    """One phrase a tap, timed near its end.

    A slow tap has quiet moments of its own, and its key may go down early or late in it. So a
    model of its phases first finds how far it reaches.
    """
    rate, typed = recordings[0].rate, [keystrokes_of(each) for each in recordings]
    signals = [high_pass(np.asarray(each.samples), rate) / scale for each in recordings]
    known = "".join(sorted({key for each in typed for _, key in each}))
    _, found = Phases.learn(*labelled_frames(signals, typed, rate, known))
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


def _cut(recording: Recording, cuts: list[int], times: Ints) -> list[Phrase]:
    keys = np.array([ALPHABET.index(key) for _, key in keystrokes_of(recording)], int)
    phrases = []
    for start, stop in pairwise([0, *cuts, len(recording)]):
        own = slice(*np.searchsorted(times, [start, stop]))
        phrases.append(Phrase(recording.samples[start:stop], times[own] - start, keys[own]))
    return [phrase for phrase in phrases if len(phrase.samples)]
