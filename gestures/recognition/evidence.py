"""How well each window fits each state that the arm can be in. This is the default classifier.

The states are rest, and for each gesture: starting, held, letting go and settling. Each is a few
centres, such as one for each effort, and fits as well as the best of them. A row of evidence has
these columns, for `n` gestures:

    fits      rest, n starting, n held, n letting go, n settling: log odds against the best
    novelty   rest, n starting, n held
"""

from collections.abc import Callable, Iterator
from copy import copy
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.parameters import PARAMETERS, EvidenceParameters, Parameters
from gestures.recognition.statistics.class_statistics import ClassStatistics, Phase, expected_means
from gestures.recognition.statistics.densities import (
    Distances,
    Metrics,
    log_scale,
    misfits,
    novelty_axes,
    shrunk,
    spreads,
    temperature,
    whitener,
)
from gestures.recognition.statistics.examples import ByUsableChannels, Windows
from gestures.signal.features import gain_direction
from gestures.signal.mixing import Mixture

IMPOSSIBLE = -50.0
_STILL, _CHANGING, _STARTING, _HELD = range(4)  # the spreads, with one for each gesture's hold
_NO_GESTURE = -1


class _Centre(NamedTuple):
    """`mean` has features and trends. It is expected at this share of its `effort`, and with the
    tone this many times its usual size."""

    state: int
    spread: int
    mean: Floats
    gesture: int = _NO_GESTURE
    cost: float = 0.0
    effort: float = 1.0
    swell: float = 1.0


class Evidence:
    """`Windows -> (windows, columns)`, from the person's patterns and phases."""

    def __init__(self, statistics: ClassStatistics, parameters: Parameters = PARAMETERS) -> None:
        self._statistics, self.parameters = statistics, parameters
        self._count = count = len(statistics.classes) - statistics.has_rest
        channels, rest = statistics.patterns.channels, statistics.rest_features
        centres = (each for each in _centres(statistics, parameters.evidence) if each.cost < np.inf)
        states, groups, means, self._owners, self._costs, efforts, swells = map(
            np.array, zip(*centres, strict=True)
        )
        self._mixture = Mixture(
            means[:, :-channels], rest, efforts, channels, is_envelope=statistics.is_unfiltered
        )
        self._trends, self._swells, self._size = means[:, -channels:], swells, len(rest)
        self._powers = efforts[:, None] ** 2 * np.exp(2 * means[:, :channels])
        self._spreads = _covariances(statistics, parameters)
        # The centres of rest, starts and holds serve again for novelty, by their class's metric.
        novel = np.flatnonzero(states <= 2 * count)
        classes = np.maximum(self._owners[novel] + statistics.has_rest, 0)
        self._rows = np.append(np.arange(len(states)), novel)
        self._groups = np.append(groups, len(self._spreads) + classes)
        columns = np.append(states, 1 + 4 * count + states[novel])
        self._firsts = np.flatnonzero(np.diff(columns, prepend=-1))
        self._held = (states > count) & (states <= 2 * count)
        self._metrics = lru_cache(16)(self._measure)
        self._place(rest, None)

    def over(self, background: Floats, shifts: Floats | None = None) -> Self:
        """For an arm with this background whose gestures are `shifts (gestures, features)` away."""
        other = copy(self)
        other._place(background, shifts)
        return other

    @property
    def holds(self) -> Floats:
        """`(gestures, efforts, features)`: how each is expected to look when held."""
        features = self._centres[self._held, : self._size]
        return features.reshape(self._count, -1, features.shape[1])

    def __call__(
        self, windows: Windows, log_odds: Floats | None = None, weight: float = 1.0
    ) -> Floats:
        """A classifier's `log_odds (windows, classes)` have this `weight` in which class it is.
        Only the patterns say which phase."""
        table, count, known = self._scorers(windows), self._count, self._statistics
        fits = table[:, : 1 + 4 * count]
        if not known.has_rest:
            fits[:, 0] = fits[:, 1 + 2 * count :] = -np.inf
        if log_odds is not None:
            self._overrule(fits, log_odds, weight)
        if not windows.is_sound:
            if known.has_rest and not known.is_ring:
                # Off a ring no neighbour hears the same muscle, so a gesture goes with its sensor.
                rises = np.log(known.patterns.amplitudes[1:] / known.patterns.amplitudes[0])
                is_heard = windows.usable[:, rises.argmax(axis=1)]
                fits[:, 1 : 1 + 2 * count][~np.tile(is_heard, 2)] = -np.inf
            # With most electrodes gone the band is off the arm, which is no gesture.
            off = 2 * windows.usable.sum(axis=1) < max(1, known.connected.sum())
            fits[off], fits[off, 0] = -np.inf, 0.0
        np.maximum(fits - np.maximum.reduce(fits, 1, keepdims=True), IMPOSSIBLE, out=fits)
        return table

    def probabilities(
        self, windows: Windows, log_odds: Floats | None = None, weight: float = 1.0
    ) -> Floats:
        """`(windows, classes)` of rest and of each gesture, from each window alone."""
        table, count = self(windows, log_odds, weight), self._count
        moving = np.maximum(table[:, 1 : 1 + count], table[:, 1 + count : 1 + 2 * count])
        odds = np.exp(np.hstack([table[:, : int(self._statistics.has_rest)], moving]))
        return odds / odds.sum(axis=1, keepdims=True)

    def _overrule(self, fits: Floats, log_odds: Floats, weight: float) -> None:
        """A classifier has never seen a move being let go of, so those states keep their odds."""
        count = self._count
        fits -= fits[:, : 1 + 2 * count].max(axis=1, keepdims=True)
        log_odds = log_odds - log_odds.max(axis=1, keepdims=True)
        starts, holds = fits[:, 1 : 1 + count], fits[:, 1 + count : 1 + 2 * count]
        change = weight * (log_odds[:, -count:] - np.maximum(starts, holds))
        starts += change
        holds += change
        if self._statistics.has_rest:
            fits[:, 0] += weight * (log_odds[:, 0] - fits[:, 0])

    def _place(self, background: Floats, shifts: Floats | None) -> None:
        channels, rest = self._trends.shape[1], self._statistics.rest_features
        steady = self._mixture(background)
        calm, now = (np.exp(2 * each[:channels]).sum() for each in (rest, background))
        swelling = np.log1p(max(0.0, 1 - calm / now) * (self._swells**2 - 1)) / 2
        steady += swelling[:, None] * gain_direction(channels)
        # Where the background is the louder, a move changes the amplitude less.
        trends = self._trends * np.minimum(self._powers / np.exp(2 * steady[:, :channels]), 1.0)
        if shifts is not None:
            steady += np.where(self._owners[:, None] == _NO_GESTURE, 0.0, shifts[self._owners])
        self._centres = np.hstack([steady, trends])
        self._scorers = ByUsableChannels(self._scorer, len(self._firsts), trend=True)

    def _measure(self, kept_bytes: bytes) -> tuple[Metrics, Floats]:
        """The metrics of fit and of novelty, and the log scales of the first."""
        kept, channels = np.frombuffer(kept_bytes, bool), self._trends.shape[1]
        whiteners = whitener(self._spreads[:, kept][:, :, kept])
        novel = novelty_axes(self._statistics, kept[:-channels], self.parameters)
        novel = np.pad(novel, ((0, 0), (0, kept[-channels:].sum()), (0, 0)))
        return Metrics([*whiteners, *novel]), log_scale(whiteners)

    def _scorer(self, kept: Bools) -> Callable[[Floats], Floats]:
        metrics, scales = self._metrics(kept.tobytes())
        distances = Distances(metrics, self._centres[self._rows][:, kept], self._groups)
        fitted, size, firsts = len(self._costs), int(kept.sum()), self._firsts
        costs = self._costs - scales[self._groups[:fitted]]
        is_fit = np.arange(len(firsts)) <= 4 * self._count
        factors = np.where(is_fit, -1 / temperature(self._size), 1.0)

        def score(features: Floats) -> Floats:
            found = distances(features)
            found[:, :fitted] = misfits(found[:, :fitted], size) + costs
            return np.minimum.reduceat(found, firsts, axis=1) * factors

        return score


def _centres(statistics: ClassStatistics, p: EvidenceParameters) -> Iterator[_Centre]:
    """In the order of their states."""
    patterns, rest, first = statistics.patterns, statistics.rest_features, int(statistics.has_rest)
    starts, releases, settled = (expected_means(patterns, rest) + statistics.phases.offsets)[
        :, first:
    ]
    holds = np.pad(patterns.means[first:], ((0, 0), (0, patterns.channels)))
    count, calm = len(holds), np.pad(rest, (0, patterns.channels))
    yield _Centre(0, _STILL, calm)
    # Tone is muscle signal, so it comes and goes.
    for swell in (1.0, p.swell_size**0.5, p.swell_size):
        yield _Centre(0, _CHANGING, calm, cost=p.swell, swell=swell)
    for k, mean in enumerate(starts):
        for cost, effort in ((0.0, 1.0), (p.weak_start, 0.5), (p.strong_start, 2.0)):
            yield _Centre(1 + k, _STARTING, mean, k, cost, effort)
    efforts = ((0.0, 1.0), (p.gentle, 0.6), (p.faint, 0.35), (p.firm, 1.6), (p.strong, 2.6))
    for k, mean in enumerate(holds):
        for cost, effort in efforts:
            yield _Centre(1 + count + k, _HELD + k, mean, k, cost, effort)
    yield from (_Centre(1 + 2 * count + k, _CHANGING, mean) for k, mean in enumerate(releases))
    yield from (_Centre(1 + 3 * count + k, _STILL, mean) for k, mean in enumerate(settled))


def _covariances(statistics: ClassStatistics, parameters: Parameters) -> Floats:
    """`(3 + gestures, size, size)`: of rest, letting go, starting and each hold."""
    p, phases, channels = parameters.evidence, statistics.phases, statistics.patterns.channels
    size = phases.offsets.shape[2]
    steady = np.zeros((len(statistics.classes), size, size))
    steady[:, :-channels, :-channels] = spreads(
        statistics, parameters.spread, turn=p.wobble, effort=p.waver
    )
    steady[:, -channels:, -channels:] = shrunk(phases.trend, p.trend_shrinkage)
    gain = np.append(gain_direction(channels), np.zeros(channels))
    slope = np.append(np.zeros(size - channels), np.ones(channels))
    ramp = p.ramp**2 * (np.outer(gain, gain) + np.outer(slope, slope) / 2)

    def changing(phase: Phase, base: Floats) -> Floats:
        own = p.own_phase * phases.windows[phase] / (phases.windows[phase] + p.phase_windows)
        seen = shrunk(phases.covariances[phase], parameters.spread.shrinkage)
        return (1 - own) * base + own * seen + ramp

    held = steady[int(statistics.has_rest) :]
    release = changing(Phase.LETTING_GO, (steady[0] + held.mean(axis=0)) / 2)
    return np.concatenate([[steady[0], release, changing(Phase.STARTING, held.mean(axis=0))], held])
