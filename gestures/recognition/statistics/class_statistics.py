"""The statistics of a person's gestures, which every classifier and the decoder share.

A pattern is what a held gesture looks like: a mean and a spread in feature space. Around its hold,
a move has three more phases. Each has an expected look, which follows from the pattern and rest
alone. What is learnt is how this person's phases differ from that, so they follow the patterns
through every later change. All have a fixed size, so a model that goes on learning never grows.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Self

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recognition.statistics.population import Population
from gestures.recordings.recording import Span
from gestures.signal.envelope import Baseline
from gestures.signal.features import gain_direction
from gestures.signal.filters import input_filter
from gestures.signal.mixing import Mixture, at_efforts
from gestures.signal.placement import Placement, feature_map, turn_direction
from gestures.signal.windows import window_length
from gestures.vocabulary import REST

MIN_WINDOWS = 5  # fewer than this say nothing about a class

_LIVE_OVER_FLOOR = 10


@dataclass(frozen=True, eq=False)
class Patterns:
    """Per class: `means (classes, features)`, `covariances (classes, features, features)`,
    and `counts (classes,)`, the number of windows that they are worth."""

    means: Floats
    covariances: Floats
    counts: Floats
    channels: int

    @classmethod
    def measure(cls, features: Floats, classes: Ints, class_count: int, channels: int) -> Self:
        """Classes with too few windows get a count of zero."""
        size = features.shape[1]
        means, covariances = np.zeros((class_count, size)), np.zeros((class_count, size, size))
        counts = np.bincount(classes, minlength=class_count).astype(float)
        counts[counts < MIN_WINDOWS] = 0
        for k in np.flatnonzero(counts):
            members = features[classes == k]
            means[k], covariances[k] = members.mean(axis=0), np.cov(members, rowvar=False)
        return cls(means, covariances, counts, channels)

    @cached_property
    def amplitudes(self) -> Floats:
        """`(classes, channels)` typical mean |x|, in the signal's unit."""
        return np.exp(self.means[:, : self.channels])

    def arrays(self) -> dict[str, Floats]:
        return {"means": self.means, "covariances": self.covariances, "counts": self.counts}

    def moved(self, placement: Placement) -> Self:
        """The patterns as a band in this placement would see them."""
        matrix = feature_map(placement, self.channels)
        covariances = matrix @ self.covariances @ matrix.T
        return replace(self, means=self.means @ matrix.T, covariances=covariances)

    def blended(self, newer: "Patterns", weights: Floats) -> Self:
        """Mix in `newer` with `weights (classes,)` from 0 to 1.

        The step between the two means joins the spread, so the model learns in which
        directions this person varies from day to day.
        """
        share = np.where(newer.counts > 0, weights, 0.0)
        step = newer.means - self.means
        spread_share = (share / 2)[:, None, None]  # a spread needs more data than a mean
        covariances = (1 - spread_share) * self.covariances + spread_share * newer.covariances
        covariances += (share * (1 - share))[:, None, None] * step[:, :, None] * step[:, None, :]
        counts = 1 / (
            (1 - share / 2) ** 2 / self.counts + (share / 2) ** 2 / np.maximum(newer.counts, 1)
        )
        return replace(
            self, means=self.means + share[:, None] * step, covariances=covariances, counts=counts
        )


class Phase(IntEnum):
    STARTING = 0
    LETTING_GO = 1
    SETTLING = 2  # the arm is relaxed, but has not lost all of the gesture's tone


# Where the windows of each phase end: first, last and step, in seconds from the onset or release.
_PLACES = {
    Phase.STARTING: (0.05, 0.25, 0.025),
    Phase.LETTING_GO: (0.025, 0.35, 0.05),
    Phase.SETTLING: (0.4, 1.2, 0.2),
}
_EXPECTED_WORTH = 1.0  # in repetitions
_REMEMBERED_REPETITIONS = 6.0  # however many there were, a new day still counts
_REMEMBERED_WINDOWS = 300.0
_NEWER_WEIGHT = 2.0
_USUAL_TREND_VARIANCE = 0.04  # of a steady signal, where none was measured


@dataclass(frozen=True, eq=False)
class Transitions:
    """`features (windows, features + channels)`, with each one's phase, class and repetition."""

    features: Floats
    phases: Ints
    classes: Ints
    repetitions: Ints

    def of(self, repetitions: Ints) -> "Transitions":
        kept = np.isin(self.repetitions, repetitions)
        numbers = (self.phases[kept], self.classes[kept], self.repetitions[kept])
        return Transitions(self.features[kept], *numbers)


def phase_ends(spans: Sequence[Span], index: int, rate: float) -> Iterator[tuple[Phase, Ints]]:
    """The phases of one span that its neighbours show, and the samples where their windows end."""
    span = spans[index]
    if span.label == REST:
        return
    stretches = {}
    if index and spans[index - 1].stop == span.start:
        stretches[Phase.STARTING] = span
    for after in spans[index + 1 : index + 2]:
        if after.label == REST and after.start == span.stop:
            stretches |= {Phase.LETTING_GO: after, Phase.SETTLING: after}
    for phase, stretch in stretches.items():
        ends = stretch.start + (rate * np.arange(*_PLACES[phase])).round().astype(int)
        yield phase, ends[(ends >= window_length(rate)) & (ends <= stretch.stop)]


def expected_means(patterns: Patterns, rest: Floats) -> Floats:
    """`(phases, classes, features + channels)` for muscles that simply ramp up and fade."""
    channels = patterns.channels
    faint, half, rising = at_efforts(patterns.means, rest, (0.2, 0.5, 0.6), channels)
    return np.stack(
        [
            np.hstack([rising, (patterns.means - rising)[:, :channels] / 2]),
            np.hstack([half, (faint - half)[:, :channels]]),
            np.tile(np.append(rest, np.zeros(channels)), (len(half), 1)),
        ]
    )


@dataclass(frozen=True, eq=False)
class Phases:
    """`offsets (phases, classes, size)` from the expected means, each worth `repetitions (phases,
    classes)`. `covariances (2, size, size)` are of starting and letting go, pooled over gestures
    and worth `windows (2,)`. `trend (channels, channels)` is the trend's covariance when steady.
    """

    offsets: Floats
    repetitions: Floats
    covariances: Floats
    windows: Floats
    trend: Floats

    @classmethod
    def unknown(cls, patterns: Patterns) -> Self:
        """Nothing but what is expected."""
        classes, channels = len(patterns.means), patterns.channels
        size = patterns.means.shape[1] + channels
        return cls(
            np.zeros((len(Phase), classes, size)),
            np.zeros((len(Phase), classes)),
            np.zeros((2, size, size)),
            np.zeros(2),
            _USUAL_TREND_VARIANCE * np.eye(channels),
        )

    @property
    def is_trained(self) -> bool:
        """False in a model of format 1, which began with only held gestures."""
        return not np.allclose(self.trend, _USUAL_TREND_VARIANCE * np.eye(len(self.trend)))

    def learnt(self, seen: Transitions, expected: Floats, weight: float = 1.0) -> Self:
        """With these transitions blended in. Each of their repetitions counts `weight` times."""
        offsets, repetitions = self.offsets.copy(), self.repetitions.copy()
        residuals = seen.features - expected[seen.phases, seen.classes]
        for phase, k in set(zip(seen.phases.tolist(), seen.classes.tolist(), strict=True)):
            own = (seen.phases == phase) & (seen.classes == k)
            new = weight * len(set(seen.repetitions[own].tolist()))
            old = min(repetitions[phase, k], _REMEMBERED_REPETITIONS)
            step = residuals[own].mean(axis=0) - offsets[phase, k]
            offsets[phase, k] += new / (new + old + _EXPECTED_WORTH) * step
            repetitions[phase, k] = old + new
        residuals -= offsets[seen.phases, seen.classes]
        covariances, windows = self.covariances.copy(), self.windows.copy()
        for phase in (Phase.STARTING, Phase.LETTING_GO):
            rows, old = residuals[seen.phases == phase], min(windows[phase], _REMEMBERED_WINDOWS)
            if len(rows):
                windows[phase] = old + len(rows)
                covariances[phase] = (old * covariances[phase] + rows.T @ rows) / windows[phase]
        return type(self)(offsets, repetitions, covariances, windows, self.trend)

    def relearnt(self, seen: Transitions, expected: Floats, share: float) -> Self:
        """With a later wearing's transitions, whose held gestures count for `share`."""
        return self.learnt(seen, expected, _NEWER_WEIGHT * share) if share else self

    def moved(self, placement: Placement) -> Self:
        """The phases as a band in this placement would see them."""
        channels = len(self.trend)
        features = feature_map(placement, channels)
        ring = features[:channels, :channels]
        matrix = np.zeros_like(self.covariances[0])
        matrix[:-channels, :-channels], matrix[-channels:, -channels:] = features, ring
        return replace(
            self,
            offsets=self.offsets @ matrix.T,
            covariances=matrix @ self.covariances @ matrix.T,
            trend=self.trend if placement.turn % 1 else ring @ self.trend @ ring.T,
        )


@dataclass(frozen=True, eq=False)
class ClassStatistics:
    """What a model knows of the person, whichever classifier it uses.

    `classes` start with rest when there is a rest class. `floor` is an amplitude far below rest.
    """

    classes: tuple[str, ...]
    rate: float
    floor: float
    patterns: Patterns
    population: Population | None
    phases: Phases
    is_envelope: bool = False
    """Whether it was learnt from an envelope, and not from raw signal."""
    is_unfiltered: bool = False
    """Whether signal is used unfiltered, as an envelope is. Format 1 filtered those too."""
    daily_life: Patterns | None = None
    """The person's daily life as one class, if it has been taught."""
    baseline: Baseline | None = None
    """Of an envelope. All amplitudes here are of the signal after it."""
    is_ring: bool = True
    """Whether the electrodes are on a band, which can turn."""

    @property
    def has_rest(self) -> bool:
        return self.classes[0] == REST

    @cached_property
    def rest_features(self) -> Floats:
        """`(features,)` of the relaxed arm; of near silence if rest was never recorded."""
        if self.has_rest:
            return self.patterns.means[0]
        return np.log(self.floor) * gain_direction(self.patterns.channels)

    @cached_property
    def connected(self) -> Bools:
        """`(channels,)`: those that had signal in calibration. A board may have spare inputs."""
        return self.patterns.amplitudes.max(axis=0) > _LIVE_OVER_FLOOR * self.floor

    def over(self, background: Floats) -> Self:
        """With the patterns that an arm has whose rest has these features."""
        patterns, same = self.patterns, np.ones(len(self.classes))
        mixture = Mixture(
            patterns.means,
            self.rest_features,
            same,
            patterns.channels,
            is_envelope=self.is_unfiltered,
        )
        return replace(self, patterns=replace(patterns, means=mixture(background)))

    def input_filter(self) -> Callable[[Floats], Floats]:
        """A fresh one, for one stream."""
        channels = self.patterns.channels
        return input_filter(
            channels, self.rate, is_envelope=self.is_unfiltered, baseline=self.baseline
        )

    def turn_direction(self, features: Floats) -> Floats:
        """`(..., features)`: how fast they change per electrode of turn."""
        return turn_direction(features, self.patterns.channels) * self.is_ring
