"""How far the muscles are from rest, whatever gesture is recognised."""

import numpy as np

from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.vocabulary import REST


class Tension:
    """`Decision -> float`: 0 at rest, and 1 at the person's median gesture."""

    def __init__(self, model: Model) -> None:
        self.rest = model.rest_amplitudes
        is_gesture = [name != REST for name in model.classes]
        rises = (model.statistics.patterns.amplitudes[is_gesture] - self.rest).sum(axis=1)
        self._usual = max(float(np.median(rises)), 0.3 * float(self.rest.sum()))

    def __call__(self, decision: Decision) -> float:
        if not decision.amplitudes:
            return 0.0
        rise = decision.amplitudes - self.rest
        rise[list(decision.bad_channels)] = 0
        return max(0.0, float(rise.sum()) / self._usual)
