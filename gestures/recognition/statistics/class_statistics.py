"""The statistics of a person's gestures, which every classifier and the decoder share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.recognition.statistics.patterns import Patterns
from gestures.recognition.statistics.phases import Phases
from gestures.recognition.statistics.population import Population
from gestures.signal.baseline import Baseline
from gestures.signal.features import gain_direction
from gestures.signal.filters import input_filter
from gestures.signal.mixing import Mixture
from gestures.signal.placement import turn_direction
from gestures.vocabulary import REST

_LIVE_OVER_FLOOR = 10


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
    envelope: bool = False
    """Whether it was learnt from a rectified level, and not from raw signal."""
    is_level: bool = False
    """Whether signal is used unfiltered, as an envelope is. Format 1 filtered those too."""
    ordinary: Patterns | None = None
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
            patterns.means, self.rest_features, same, patterns.channels, is_envelope=self.is_level
        )
        return replace(self, patterns=replace(patterns, means=mixture(background)))

    def input_filter(self) -> Callable[[Floats], Floats]:
        """A fresh one, for one stream."""
        channels = self.patterns.channels
        return input_filter(channels, self.rate, is_level=self.is_level, baseline=self.baseline)

    def turn_direction(self, features: Floats) -> Floats:
        """`(..., features)`: how fast they change per electrode of turn."""
        return turn_direction(features, self.patterns.channels) * self.is_ring
