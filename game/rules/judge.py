"""Hits, misses and strays. All times are song times of samples, never of frames."""

from dataclasses import dataclass
from enum import StrEnum

from game.rules.chart import Chart


class Grade(StrEnum):
    PERFECT = "perfect"
    GOOD = "good"
    MISS = "miss"
    STRAY = "stray"  # a gesture that no note asked for


POINTS = {Grade.PERFECT: 100, Grade.GOOD: 70}
STREAK_POINTS = 5  # for each hit in a row before this one
MOST_STREAK_POINTS = 50
STRAY_WEIGHT = 0.5  # in notes, when counting stars; without it, flailing would pay
STAR_SHARES = (0.3, 0.6, 0.85)


@dataclass(frozen=True)
class Judgement:
    """`note` indexes the chart's notes. `error` is seconds late, for a hit."""

    grade: Grade
    gesture: str
    note: int | None = None
    error: float | None = None


class Judge:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.results: dict[int, Judgement] = {}
        self.strays = 0
        self.score = 0
        self.streak = 0
        self.best_streak = 0
        self._first_open = 0

    @property
    def hits(self) -> int:
        return sum(result.grade is not Grade.MISS for result in self.results.values())

    @property
    def stars(self) -> int:
        share = self.hits / max(1.0, len(self.results) + STRAY_WEIGHT * self.strays)
        return sum(share >= needed for needed in STAR_SHARES)

    def advance(self, time: float) -> list[Judgement]:
        """Signal has been seen up to `time`: notes whose window has closed are missed."""
        notes, timing = self.chart.notes, self.chart.timing
        missed = []
        while self._first_open < len(notes):
            index = self._first_open
            if index not in self.results:
                if time <= notes[index].time + timing.delay + timing.late:
                    break
                self.results[index] = Judgement(Grade.MISS, notes[index].gesture, index)
                missed.append(self.results[index])
                self.streak = 0
            self._first_open += 1
        return missed

    def start(self, gesture: str, time: float, *, forgiving: bool = False) -> Judgement | None:
        """A gesture began at `time`. While `forgiving`, it can hit but is never a stray."""
        timing = self.chart.timing
        for index in range(self._first_open, len(self.chart.notes)):
            note = self.chart.notes[index]
            error = time - timing.delay - note.time
            if error < -timing.early:
                break
            if index not in self.results and note.gesture == gesture and error <= timing.late:
                grade = Grade.PERFECT if abs(error) <= timing.perfect else Grade.GOOD
                self.score += POINTS[grade] + min(STREAK_POINTS * self.streak, MOST_STREAK_POINTS)
                self.streak += 1
                self.best_streak = max(self.best_streak, self.streak)
                self.results[index] = Judgement(grade, gesture, index, error)
                return self.results[index]
        if forgiving:
            return None
        self.strays += 1
        self.streak = 0
        return Judgement(Grade.STRAY, gesture)
