"""Following gestures as they change within one play, by what its notes asked for."""

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.adaptation.alignment import between_day_whitener
from gestures.recognition.parameters import DriftParameters
from gestures.recognition.statistics.class_statistics import ClassStatistics


class Drift:
    """`shifts (gestures, features)` are how far each gesture now is from its pattern."""

    def __init__(self, statistics: ClassStatistics, parameters: DriftParameters) -> None:
        self._p, self._whitener = parameters, between_day_whitener(statistics)
        self.shifts = np.zeros_like(statistics.patterns.means[1:])

    def learn(self, gesture: int, features: Floats, efforts: Floats, holds: Floats) -> bool:
        """Take the windows around a note, and say whether they could be trusted.

        `efforts (windows,)` are over the background, and `holds (gestures, efforts, features)` are
        how the gestures are now expected to look.
        """
        p, peak = self._p, int(efforts.argmax())
        low = np.flatnonzero(efforts < p.move_share * efforts[peak])
        # A resting arm has no peak, and a clenched one no rise to it.
        if efforts[peak] < p.least_effort or not (low < peak).any():
            return False
        move = features[low[low < peak].max() + 1 : low[low > peak].min(initial=len(efforts))]
        errors = move.mean(axis=0) - holds
        distances = ((errors @ self._whitener) ** 2).sum(axis=2)
        if distances[gesture].min() > p.benefit_of_doubt * distances.min():
            return False
        step = p.share * errors[gesture, distances[gesture].argmin()]
        self.shifts = self.shifts + p.common_share * step
        self.shifts[gesture] += (1 - p.common_share) * step
        return True
