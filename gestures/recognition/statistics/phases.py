"""How a person's moves begin and end.

Around the time for which a gesture is held, a move has three more phases. Each has an expected
look, which follows from the held pattern and rest alone. What is learnt is how this person's
phases differ from that, so they follow the patterns through every later change.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recognition.statistics.patterns import Patterns
from gestures.recordings.recording import Span
from gestures.signal.mixing import at_efforts
from gestures.signal.placement import Placement, feature_map
from gestures.signal.windows import window_length
from gestures.vocabulary import REST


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
