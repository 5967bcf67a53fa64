"""Labelled windows: what every classifier learns from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recognition.onsets import true_spans
from gestures.recognition.statistics.class_statistics import Transitions, phase_ends
from gestures.recordings.recording import Recording, Span
from gestures.signal.envelope import Baseline
from gestures.signal.features import features_and_trend, features_of
from gestures.signal.filters import input_filter
from gestures.signal.windows import TREND_SECONDS, hop_length, window_length, windows_ending_at
from gestures.vocabulary import REST

# A gesture is learnt from soon after its onset, so that it is recognised early. Rest is learnt
# only once the hand has settled, because letting go is a movement of its own.
ONSET_SECONDS = 0.1
SETTLE_SECONDS = 0.3
# Hours of signal are cut with a longer hop, so that the windows fit in memory.
_ENOUGH_WINDOWS, _MOST_VALUES = 10_000, 30_000_000
_OVERLAPPING_WINDOWS = 5  # after any one, at the longest window


@dataclass(frozen=True, eq=False)
class Windows:
    """Filtered `signal (windows, channels, length)`, its `features (windows, features)`, and the
    `trend (windows, channels)` of each amplitude.

    Where `usable (windows, channels)` is False the electrode has failed and its signal is zero.
    """

    signal: Floats
    features: Floats
    trend: Floats
    usable: Bools

    @classmethod
    def of(cls, signal: Floats, rate: float, floor: float, usable: Bools | None = None) -> Self:
        if usable is None:
            usable = np.ones(signal.shape[:2], dtype=bool)
        elif np.count_nonzero(usable) < usable.size:
            signal = signal * usable[..., None]
        latest, recent = signal[..., -window_length(rate) :], window_length(rate, TREND_SECONDS)
        return cls(signal, *features_and_trend(latest, floor, recent), usable)

    def __len__(self) -> int:
        return len(self.signal)

    @property
    def is_sound(self) -> bool:
        """Whether every electrode works throughout."""
        return b"\0" not in self.usable.tobytes()  # several times quicker than `all`

    def __getitem__(self, chosen: Bools | Ints | slice) -> "Windows":
        values = (self.signal[chosen], self.features[chosen], self.trend[chosen])
        return Windows(*values, self.usable[chosen])

    def with_trend(self) -> Floats:
        """`(windows, features + channels)`."""
        return np.concatenate([self.features, self.trend], axis=1)


class ByUsableChannels:
    """`Windows -> (windows, columns)` from just the features of the working electrodes.

    `build(kept)` makes the scorer for one choice of features. It is called once for each.
    With `trend`, the features are followed by each channel's trend.
    """

    def __init__(
        self,
        build: Callable[[Bools], Callable[[Floats], Floats]],
        columns: int,
        *,
        trend: bool = False,
    ) -> None:
        self._build = build
        self._columns = columns
        self._trend = trend
        self._scorers: dict[bytes, tuple[Bools, Callable[[Floats], Floats]]] = {}

    def __call__(self, windows: Windows) -> Floats:
        features = windows.with_trend() if self._trend else windows.features
        if len(windows) and windows.is_sound:
            return self._score(windows.usable[0], features)
        scores = np.zeros((len(windows), self._columns))
        for usable in np.unique(windows.usable, axis=0):
            if usable.any():
                alike = (windows.usable == usable).all(axis=1)
                scores[alike] = self._score(usable, features[alike])
        return scores

    def _score(self, usable: Bools, features: Floats) -> Floats:
        key = usable.tobytes()
        if key not in self._scorers:
            if len(self._scorers) > 16:  # a band coming off passes through many combinations
                self._scorers.clear()
            kept = np.append(features_of(usable), usable) if self._trend else features_of(usable)
            self._scorers[key] = kept, self._build(kept)
        kept, scorer = self._scorers[key]
        return scorer(features if b"\0" not in key else features[:, kept])


@dataclass(frozen=True, eq=False)
class Repetition:
    """One span of a recording whose labels lie where the muscles changed."""

    recording: Recording
    span: Span

    def touches(self, other: "Repetition") -> bool:
        meet = self.span.stop == other.span.start or other.span.stop == self.span.start
        return meet and self.recording is other.recording


@dataclass(frozen=True, eq=False)
class Examples:
    """Windows with the class of each, and the repetition (one labelled span) that it came from.

    `transitions` are the ways into and out of those repetitions. `is_envelope` says that the signal
    is an envelope, and was not filtered but for its `baseline`. `repetition_signals` has each
    repetition at its number, if they can be streamed.
    """

    windows: Windows
    classes: Ints
    repetitions: Ints
    transitions: Transitions | None = None
    is_envelope: bool = False
    baseline: Baseline | None = None
    is_ring: bool = True
    repetition_signals: tuple[Repetition, ...] = ()

    def __len__(self) -> int:
        return len(self.classes)

    def __getitem__(self, chosen: Bools | Ints) -> "Examples":
        repetitions = self.repetitions[chosen]
        return replace(
            self,
            windows=self.windows[chosen],
            classes=self.classes[chosen],
            repetitions=repetitions,
            transitions=self.transitions.of(repetitions) if self.transitions else None,
        )

    def split(self, share: float) -> tuple["Examples", "Examples"]:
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
    is_envelope: bool = False,
    baseline: Baseline | None = None,
) -> Examples:
    """Cut the spans that carry one of `classes` into windows. Repetitions count up from 0."""
    rate, channels = recordings[0].rate, recordings[0].channels
    length, hop = window_length(rate, window_seconds), hop_length(rate)
    index = {name.casefold(): i for i, name in enumerate(classes)}
    signals: list[Floats] = [np.zeros((0, channels, length))]
    changing: list[Floats] = [np.zeros((0, channels, window_length(rate)))]
    changes: list[tuple[int, int, int]] = []
    labels: list[int] = []
    repetitions: list[int] = []
    origins: list[Repetition] = []
    most_windows = max(_ENOUGH_WINDOWS, _MOST_VALUES // (channels * length))
    hop *= 1 + sum(len(span) for r in recordings for span in r.spans) // hop // most_windows
    for recording in recordings:
        filtered = input_filter(channels, rate, is_envelope=is_envelope, baseline=baseline)(
            recording.samples
        )
        spans, are_clips = recording.spans, is_clips(recording)
        spans = true_spans(filtered, rate, spans) if find_onsets and not are_clips else spans
        relabelled = recording.with_spans(spans)
        for i, span in enumerate(spans):
            if span.label.casefold() not in index:
                continue
            k, number = index[span.label.casefold()], len(signals) - 1
            if not are_clips and len(changes) < most_windows:
                for phase, ends in phase_ends(spans, i, rate):
                    changing.append(windows_ending_at(filtered, ends, window_length(rate)))
                    changes += [(phase, k, number)] * len(ends)
            wait = SETTLE_SECONDS if span.label == REST else onset_seconds
            first = span.stop if are_clips else span.start + round(wait * rate)
            ends = np.arange(max(length, first), span.stop + 1, hop)
            repetitions += [number] * len(ends)
            labels += [k] * len(ends)
            origins.append(Repetition(relabelled, span))
            signals.append(windows_ending_at(filtered, ends, length))
    windows = Windows.of(np.concatenate(signals), rate, floor)
    transitions = Transitions(
        Windows.of(np.concatenate(changing), rate, floor).with_trend(),
        *np.array(changes, dtype=int).reshape(-1, 3).T,
    )
    numbers = np.array(labels, int), np.array(repetitions, int)
    streamed = () if any(map(is_clips, recordings)) else tuple(origins)
    is_ring = recordings[0].is_ring
    return Examples(windows, *numbers, transitions, is_envelope, baseline, is_ring, streamed)


def is_clips(recording: Recording) -> bool:
    """Fromm's table is clips of one window each, end to end. They were cut at their onsets."""
    lengths = {len(span) for span in recording.spans[:-1]}
    return len(recording.spans) > 2 and lengths == {window_length(recording.rate)}
