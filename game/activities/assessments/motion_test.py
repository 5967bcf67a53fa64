"""The Motion Test: make the gesture that appears, and keep it until it is complete."""

import numpy as np

from calibration.procedure.cues import Cue
from calibration.profiles.plays import Trial
from game.activities.assessments.trials import Trials
from game.activities.base.rules import Moment

REPEATS = 3
LIMIT_SECONDS = 5.0
COMPLETE_SECONDS = 1.0  # of right decisions, in all


class MotionTest(Trials):
    title = "Motion Test"

    def __init__(self, gestures: tuple[str, ...], rng: np.random.Generator) -> None:
        repeats = REPEATS * (2 if len(gestures) <= 2 else 1)
        self._order = [gestures[i] for _ in range(repeats) for i in rng.permutation(len(gestures))]
        super().__init__(len(self._order), LIMIT_SECONDS, rng)
        self._begin()

    @property
    def gesture(self) -> str:
        return self._order[self.trial]

    def next_move(self, time: float) -> Cue | None:
        return (
            None if self.cued_at is None else Cue(self.gesture, time, time + COMPLETE_SECONDS + 0.5)
        )

    def _begin(self) -> None:
        self.held = 0.0
        self._onset: float | None = None
        self._selected: float | None = None

    def _follow(self, moment: Moment, elapsed: float, age: float) -> bool:
        if moment.started and self._onset is None:
            self._onset = max(0.0, age - moment.lead)
        if moment.gesture == self.gesture and self._onset is not None:  # not one never let go of
            if self._selected is None:
                self._selected = age
            else:
                self.held += elapsed
        return self.held >= COMPLETE_SECONDS - 1e-6

    def _conclude(self, age: float, *, succeeded: bool) -> Trial:
        figures = {}
        if self._onset is not None:
            figures["reaction_time"] = self._onset
            if succeeded and self._selected is not None:
                figures["selection_time"] = max(0.0, self._selected - self._onset)
                figures["completion_time"] = age - self._onset
        return Trial(succeeded, age, figures, self.gesture)
