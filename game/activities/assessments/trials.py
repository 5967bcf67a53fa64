"""What both assessments share: a fixed list of trials, each begun from a relaxed arm."""

from abc import abstractmethod
from dataclasses import replace
from statistics import mean

import numpy as np

from calibration.profiles.plays import Trial
from game.activities.base.rules import Grade, Judgement, Moment, Rules
from gestures.vocabulary import REST

_REST_SECONDS = (1.5, 2.5)  # varied, so that the cue cannot be foreseen
LONGEST_REST_SECONDS = 10.0  # an arm that cannot relax must not stall the test
_DECIMALS = 4


class Trials(Rules):
    """`cued_at` is when the present trial began, and None between trials."""

    def __init__(self, count: int, limit: float, rng: np.random.Generator) -> None:
        super().__init__()
        self.count, self.limit = count, limit
        self.seconds = count * (limit + LONGEST_REST_SECONDS + 1)
        self.cued_at: float | None = None
        self._rests = rng.uniform(*_REST_SECONDS, count)
        self._time = self._ended_at = self._tense_at = 0.0

    @abstractmethod
    def _begin(self) -> None: ...

    @abstractmethod
    def _follow(self, moment: Moment, elapsed: float, age: float) -> bool:
        """Take a moment of the trial, `age` seconds after its cue. True once it has succeeded."""

    @abstractmethod
    def _conclude(self, age: float, *, succeeded: bool) -> Trial: ...

    @property
    def trial(self) -> int:
        return min(len(self.results), self.count - 1)

    @property
    def stars(self) -> int:
        return 0

    def progress(self, time: float) -> float:
        return len(self.results) / self.count

    def observe(self, moment: Moment) -> list[Judgement]:
        elapsed, self._time = max(0.0, moment.time - self._time), moment.time
        if self.cued_at is None:
            self._rest(moment)
            return []
        age = moment.time - self.cued_at
        succeeded = self._follow(moment, elapsed, age)
        if not succeeded and age < self.limit:
            return []
        trial = self._conclude(round(float(age), _DECIMALS), succeeded=bool(succeeded))
        figures = {name: round(float(x), _DECIMALS) for name, x in trial.measures.items()}
        self.trials.append(replace(trial, measures=figures))
        self.resume_from(moment.time)
        grade = Grade.GOOD if succeeded else Grade.MISS
        return [self.record(Judgement(grade, trial.gesture, self.trial))]

    def resume_from(self, time: float) -> float:
        self.cued_at, self._ended_at, self._tense_at = None, time, time
        return time

    def lose(self, since: float, now: float) -> None:
        """A trial with a hole in it measures nothing, so it is begun again."""
        self._time = self.resume_from(now)

    def measures(self) -> dict[str, float]:
        found = [trial.measures for trial in self.trials]
        names = dict.fromkeys(name for each in found for name in each)
        means = {name: mean(each[name] for each in found if name in each) for name in names}
        return means | {"completion_rate": self.hits / max(1, len(self.results))}

    def _rest(self, moment: Moment) -> None:
        if len(self.results) == self.count:
            self.finished = moment.time - self._ended_at > 1.0
            return
        if moment.gesture != REST:
            self._tense_at = moment.time
        rested = moment.time - self._tense_at >= self._rests[self.trial]
        if rested or moment.time - self._ended_at >= LONGEST_REST_SECONDS:
            self.cued_at = moment.time
            self._begin()
