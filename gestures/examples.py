"""Labelled windows: what every classifier learns from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recordings.recording import Recording
from gestures.signal.features import features_of, ring_features
from gestures.signal.filters import high_pass
from gestures.signal.onsets import true_spans
from gestures.signal.windows import hop_length, window_length, windows_ending_at
from gestures.vocabulary import REST

# A gesture is learnt from soon after its onset, so that it is recognised early. Rest is learnt
# only once the hand has settled, because letting go is a movement of its own.
ONSET_SECONDS = 0.1
_SETTLE_SECONDS = 0.3
# Hours of signal are cut with a longer hop, so that the windows fit in memory.
_ENOUGH_WINDOWS, _MOST_VALUES = 10_000, 30_000_000
_OVERLAPPING_WINDOWS = 5  # after any one, at the longest window


@dataclass(frozen=True, eq=False)
class Windows:
    """Filtered `signal (windows, channels, length)` and its `features (windows, features)`.

    Where `usable (windows, channels)` is False the electrode has failed and its signal is zero.
    """

    signal: Floats
    features: Floats
    usable: Bools

    @classmethod
    def of(cls, signal: Floats, rate: float, floor: float, usable: Bools | None = None) -> Self:
        if usable is None:
            usable = np.ones(signal.shape[:2], dtype=bool)
        elif not usable.all():
            signal = signal * usable[..., None]
        return cls(signal, ring_features(signal[..., -window_length(rate) :], floor), usable)

    def __len__(self) -> int:
        return len(self.signal)

    def __getitem__(self, chosen: Bools | Ints) -> "Windows":
        return Windows(self.signal[chosen], self.features[chosen], self.usable[chosen])


class ByUsableChannels:
    """`Windows -> (windows, classes)` from just the features of the working electrodes.

    `build(kept)` makes the scorer for one choice of features. It is called once for each.
    """

    def __init__(self, build: Callable[[Bools], Callable[[Floats], Floats]], classes: int) -> None:
        self._build = build
        self._classes = classes
        self._scorers: dict[bytes, tuple[Bools, Callable[[Floats], Floats]]] = {}

    def __call__(self, windows: Windows) -> Floats:
        if len(windows) and windows.usable.all():
            return self._score(windows.usable[0], windows.features)
        scores = np.zeros((len(windows), self._classes))
        for usable in np.unique(windows.usable, axis=0):
            if usable.any():
                alike = (windows.usable == usable).all(axis=1)
                scores[alike] = self._score(usable, windows.features[alike])
        return scores

    def _score(self, usable: Bools, features: Floats) -> Floats:
        key = usable.tobytes()
        if key not in self._scorers:
            if len(self._scorers) > 16:  # a band coming off passes through many combinations
                self._scorers.clear()
            kept = features_of(usable)
            self._scorers[key] = kept, self._build(kept)
        kept, scorer = self._scorers[key]
        return scorer(features[:, kept])


@dataclass(frozen=True, eq=False)
class Examples:
    """Windows with the class of each, and the repetition (one labelled span) that it came from."""

    windows: Windows
    classes: Ints
    repetitions: Ints

    def __len__(self) -> int:
        return len(self.classes)

    def __getitem__(self, chosen: Bools | Ints) -> "Examples":
        return Examples(self.windows[chosen], self.classes[chosen], self.repetitions[chosen])

    def parted(self, share: float) -> tuple["Examples", "Examples"]:
        """The earlier windows of each class, and its last `share`. They share no sample."""
        early, late = [], []
        for k in np.unique(self.classes):
            own = np.flatnonzero(self.classes == k)
            cut = len(own) - max(1, round(share * len(own)))
            before = self.repetitions[own[max(0, cut - _OVERLAPPING_WINDOWS) : cut]]
            overlapping = np.count_nonzero(before == self.repetitions[own[cut]])
            early.append(own[: max(1, cut - overlapping)])
            late.append(own[cut:])
        return self[np.concatenate(early)], self[np.concatenate(late)]

    def by_repetition(self) -> tuple[Ints, Ints, Floats]:
        """Each repetition's number, class and mean features."""
        numbers, firsts = np.unique(self.repetitions, return_index=True)
        means = [self.windows.features[self.repetitions == n].mean(axis=0) for n in numbers]
        shape = (len(numbers), self.windows.features.shape[1])
        return numbers, self.classes[firsts], np.reshape(means, shape)


def collect_examples(
    recordings: Sequence[Recording],
    classes: Sequence[str],
    floor: float,
    window_seconds: float,
    *,
    find_onsets: bool = True,
    onset_seconds: float = ONSET_SECONDS,
) -> Examples:
    """Cut the spans that carry one of `classes` into windows. Repetitions count up from 0."""
    rate = recordings[0].rate
    length, hop = window_length(rate, window_seconds), hop_length(rate)
    index = {name.casefold(): i for i, name in enumerate(classes)}
    signals: list[Floats] = [np.zeros((0, recordings[0].channels, length))]
    labels: list[int] = []
    repetitions: list[int] = []
    most_windows = max(_ENOUGH_WINDOWS, _MOST_VALUES // (recordings[0].channels * length))
    hop *= 1 + sum(len(span) for r in recordings for span in r.spans) // hop // most_windows
    for recording in recordings:
        filtered, is_clips = high_pass(recording.samples, rate), _is_clips(recording)
        spans = recording.spans
        spans = true_spans(filtered, rate, spans) if find_onsets and not is_clips else spans
        for span in spans:
            if span.label.casefold() not in index:
                continue
            wait = _SETTLE_SECONDS if span.label == REST else onset_seconds
            first = span.stop if is_clips else span.start + round(wait * rate)
            ends = np.arange(max(length, first), span.stop + 1, hop)
            repetitions += [len(signals) - 1] * len(ends)
            labels += [index[span.label.casefold()]] * len(ends)
            signals.append(windows_ending_at(filtered, ends, length))
    windows = Windows.of(np.concatenate(signals), rate, floor)
    return Examples(windows, np.array(labels, dtype=int), np.array(repetitions, dtype=int))


def _is_clips(recording: Recording) -> bool:
    """Fromm's table is clips of one window each, end to end. They were cut at their onsets."""
    lengths = {len(span) for span in recording.spans[:-1]}
    return len(recording.spans) > 2 and lengths == {window_length(recording.rate)}
