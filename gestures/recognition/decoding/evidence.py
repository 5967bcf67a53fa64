"""How well each window fits each state that the arm can be in.

The states are rest, an unknown movement, and for each gesture: starting, held, letting go and
settling. The decoder follows them through time.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import (
    Densities,
    Distances,
    regularised_covariances,
    temperature,
)
from gestures.recognition.statistics.examples import ByUsableChannels, Windows
from gestures.recognition.statistics.novelty import Novelty
from gestures.recognition.statistics.phases import Phase, Phases, expected_means
from gestures.signal.features import at_efforts, gain_direction
from gestures.vocabulary import REST

# A held gesture is also expected in these variants: (share of its effort, turn, log prior).
HELD_VARIANTS = (
    *((1.0, 0.0, 0.0), (0.6, 0.0, -3.0), (0.35, 0.0, -8.0), (1.6, 0.0, -3.0)),
    *((1.0, 0.4, -6.0), (1.0, -0.4, -6.0)),
)
REST_VARIANTS = ((0.0, 0.0), (0.4, -6.0), (-0.4, -6.0))  # (turn, log prior)
WEAK_START, WEAK_START_PRIOR = 0.5, -3.0
_WEAK_TREND = 0.8  # a weaker start rises less steeply out of rest
OWN_SPREAD, OWN_SPREAD_WINDOWS = 0.5, 50.0  # a phase's own covariance, as in `densities`
_SHRINKAGE, _TREND_SHRINKAGE = 0.06, 0.2
_RAMP_VARIANCE = 0.05  # of the log amplitude, from one move's ramp to another's
IMPOSSIBLE = -50.0


class StateScores(NamedTuple):
    """A row a window. `rest (windows,)` and the four phases `(windows, gestures)` are log odds
    against the window's best state. The last three are the novelty of the same states."""

    rest: Floats
    starting: Floats
    held: Floats
    letting_go: Floats
    settling: Floats
    rest_novelty: Floats
    start_novelty: Floats
    hold_novelty: Floats


class Evidence:
    """`Windows -> StateScores`, from the person's patterns and phases."""

    def __init__(self, statistics: ClassStatistics, novelty: Novelty) -> None:
        self._has_rest = statistics.classes[0] == REST
        self._gestures = slice(int(self._has_rest), None)
        self._count = len(statistics.classes) - self._has_rest
        self._novelty = novelty
        phases = statistics.phases or Phases.unknown(statistics.patterns)
        self.starts_seen: list[float] = phases.repetitions[Phase.STARTING, self._gestures].tolist()
        """For each gesture, how many of its starts were learnt from."""
        self._active, self._idle = _centres(statistics, phases, self._gestures)
        self._spreads = _covariances(statistics, phases, self._gestures)
        self._temperature = temperature(statistics.patterns.means.shape[1])
        self._channels = statistics.patterns.channels
        self._connected = int(statistics.connected.sum())
        # Off a ring no neighbour hears the same muscle, so a gesture goes with its own sensor.
        rises = statistics.patterns.means[self._gestures] - statistics.rest_features
        self._needed = None if statistics.is_ring else rises[:, : self._channels].argmax(axis=1)
        self._scorers = ByUsableChannels(self._scorer, 2 + 6 * self._count, trend=True)

    def __call__(
        self, windows: Windows, log_odds: Floats | None = None, say: float = 1.0
    ) -> StateScores:
        """A classifier's `log_odds (windows, classes)` have this `say` in which class it is. Only
        the patterns say which phase."""
        table, count = self._scorers(windows), self._count
        fits, novel = table[:, : 1 + 4 * count], table[:, 1 + 4 * count :]
        if not self._has_rest:
            fits[:, 0] = fits[:, 1 + 2 * count :] = -np.inf
        if log_odds is not None:
            self._overrule(fits, log_odds, say)
        if not windows.usable.all():
            if self._needed is not None and self._has_rest:
                fits[:, 1 : 1 + 2 * count][~np.tile(windows.usable[:, self._needed], 2)] = -np.inf
            # With most electrodes gone the band is off the arm, which is no gesture.
            off = 2 * windows.usable.sum(axis=1) < max(1, self._connected)
            fits[off], fits[off, 0] = -np.inf, 0.0
        fits = np.maximum(fits - fits.max(axis=1, keepdims=True), IMPOSSIBLE)
        starting, held, letting_go, settling = fits[:, 1:].reshape(-1, 4, count).swapaxes(0, 1)
        starts, holds = novel[:, 1:].reshape(-1, 2, count).swapaxes(0, 1)
        return StateScores(
            fits[:, 0], starting, held, letting_go, settling, novel[:, 0], starts, holds
        )

    def _overrule(self, fits: Floats, log_odds: Floats, say: float) -> None:
        """A classifier has never seen a move being let go of, so those states keep their odds."""
        count = self._count
        fits -= fits[:, : 1 + 2 * count].max(axis=1, keepdims=True)
        log_odds = log_odds - log_odds.max(axis=1, keepdims=True)
        starts, holds = fits[:, 1 : 1 + count], fits[:, 1 + count : 1 + 2 * count]
        change = say * (log_odds[:, self._gestures] - np.maximum(starts, holds))
        starts += change
        holds += change
        if self._has_rest:
            fits[:, 0] += say * (log_odds[:, 0] - fits[:, 0])

    def _scorer(self, kept: Bools) -> Callable[[Floats], Floats]:
        count, spreads = self._count, self._spreads[:, kept][:, :, kept]
        active, idle = self._active[..., kept], self._idle[..., kept]
        moving, still = Densities(active, spreads[2:]), Densities(idle, spreads[:2])
        steady = kept[: -self._channels]
        size, axes = int(steady.sum()), self._novelty.axes(steady)
        centres = np.concatenate([np.broadcast_to(idle[0, 0], active[:1].shape), active])
        own_axes = axes[self._gestures]
        novelty = Distances(centres[..., :size], np.concatenate([axes[:1], own_axes, own_axes]))
        start_priors = [0.0] + [WEAK_START_PRIOR] * (len(HELD_VARIANTS) - 1)
        hold_priors = [prior for *_, prior in HELD_VARIANTS]
        priors = np.repeat([start_priors, hold_priors], count, axis=0)[:, None]
        rest_priors = np.array([prior for _, prior in REST_VARIANTS])

        def score(features: Floats) -> Floats:
            relaxed, released = still(features)
            fits = [
                (relaxed[:, count:] + rest_priors).max(axis=1, keepdims=True),
                (moving(features) + priors).max(axis=2).T,
                released[:, :count],
                relaxed[:, :count],
            ]
            novel = novelty(features[:, :size]).min(axis=2).T
            return np.concatenate([np.concatenate(fits, axis=1) / self._temperature, novel], 1)

        return score


def _centres(statistics: ClassStatistics, phases: Phases, gestures: slice) -> tuple[Floats, Floats]:
    """`(2 * gestures, variants, size)` of starting and then held, and `(2, centres, size)` of
    settling with rest, and of letting go. Short lists are filled up with repeats."""
    patterns, rest = statistics.patterns, statistics.rest_features
    channels, means = patterns.channels, patterns.means[gestures]
    start, release, settle = (expected_means(patterns, rest) + phases.offsets)[:, gestures]
    efforts, turns, _ = np.array(HELD_VARIANTS).T
    held = at_efforts(means, rest, efforts.tolist(), channels)
    held += turns[:, None, None] * statistics.turn_direction(means)
    (weak,) = at_efforts(start[:, :-channels], rest, [WEAK_START], channels)
    weak = np.hstack([weak, _WEAK_TREND * start[:, -channels:]])
    starts = np.stack([start] + [weak] * (len(held) - 1))
    rests = np.array([rest + turn * statistics.turn_direction(rest) for turn, _ in REST_VARIANTS])
    rests = np.pad(rests, ((0, 0), (0, channels)))
    active = np.concatenate([starts, np.pad(held, ((0, 0), (0, 0), (0, channels)))], axis=1)
    idle = np.stack([np.vstack([settle, rests]), np.vstack([release, rests])])
    return active.swapaxes(0, 1), idle


def _covariances(statistics: ClassStatistics, phases: Phases, gestures: slice) -> Floats:
    """`(2 + 2 * gestures, size, size)`: of rest, letting go, each start and each hold."""
    channels, size = statistics.patterns.channels, phases.offsets.shape[2]
    steady = np.zeros((len(statistics.classes), size, size))
    steady[:, :-channels, :-channels] = regularised_covariances(statistics)
    steady[:, -channels:, -channels:] = _shrunk(phases.trend, _TREND_SHRINKAGE)
    level = np.append(gain_direction(channels), np.zeros(channels))
    slope = np.append(np.zeros(size - channels), np.ones(channels))
    ramp = _RAMP_VARIANCE * (np.outer(level, level) + np.outer(slope, slope) / 2)

    def changing(phase: Phase, base: Floats) -> Floats:
        own = OWN_SPREAD * phases.windows[phase] / (phases.windows[phase] + OWN_SPREAD_WINDOWS)
        return (1 - own) * base + own * _shrunk(phases.covariances[phase], _SHRINKAGE) + ramp

    held = steady[gestures]
    release = changing(Phase.LETTING_GO, (steady[0] + held.mean(axis=0)) / 2)
    return np.concatenate([[steady[0], release], changing(Phase.STARTING, held), held])


def _shrunk(covariance: Floats, share: float) -> Floats:
    variance = max(np.trace(covariance) / len(covariance), 1e-4)
    return (1 - share) * covariance + share * variance * np.eye(len(covariance))
