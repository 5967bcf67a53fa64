"""How far a player has come, and their bests. Both are worked out from their plays."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from calibration.profiles.history import History
from calibration.profiles.plan import Dose, Goal, Goals, Unit, monday_of
from calibration.profiles.plays import SONGS, Play

TURNING_UP = 0.5  # of a day's worth
# With its rests this is about a quarter of an hour. It makes a whole day for a player whose moves
# are too slow or too faint to reach a goal of repetitions.
WHOLE_DAY_SECONDS = 12 * 60
_FIGURES: dict[str, Callable[[Play], float]] = {
    "Most hits in a row": lambda play: play.measures.get("best_streak", 0),
    "Highest score": lambda play: play.score,
    "Most perfect hits in a song": lambda play: play.measures.get("perfect", 0),
    "Hardest difficulty with two stars": lambda play: (
        (play.difficulty or 0) if play.stars >= 2 else 0
    ),
}


@dataclass(frozen=True)
class Journey:
    """`distance` is in days of work. `week` is what each day since Monday was worth, from 0 to 1,
    and `week_goal` how many whole days the plan asks for, less the `excused` ones. Those are
    the weekdays that pain cut short."""

    distance: float
    days_played: int
    week: tuple[float, ...]
    week_goal: int
    weeks_met: int
    excused: frozenset[int] = frozenset()

    @property
    def day(self) -> int:
        """The last one reached."""
        return int(self.distance + 1e-6)

    @property
    def to_next(self) -> float:
        """The share of the way to the next day's reward."""
        return max(0.0, self.distance - self.day)

    @property
    def week_done(self) -> int:
        return sum(worth >= 1 for worth in self.week)

    def week_words(self) -> str:
        if self.week_done >= self.week_goal:
            return "This week's goal is reached!"
        return f"This week: {self.week_done} of {self.week_goal} days"


def read_journey(history: History, today: date, *, simulated: bool) -> Journey:
    doses = history.doses(date.min, simulated=simulated)
    painful = history.casebook.painful_days(simulated=simulated)
    return journey_from(doses, history.goals(simulated=simulated), today, painful)


def journey_from(
    doses: dict[date, Dose], goals: Goals, today: date, painful: Collection[date] = ()
) -> Journey:
    """Each day goes by the lowest goal that it had, so one that is raised takes nothing away.

    A `painful` day is worth what was played on it, and its week asks for one day fewer.
    """
    worths = {
        day: max((day_worth(dose, goal) for goal in goals.earning(day)), default=0.0)
        for day, dose in sorted(doses.items())
    }
    cut_short = [day for day in painful if worths.get(day, 0.0) < 1]
    excused = Counter(map(monday_of, cut_short))

    def asked(goal: Goal, week: date) -> int:
        return max(1, goal.days_a_week - excused[week])

    whole, weeks_met = Counter[date](), set()
    for day, worth in worths.items():
        week = monday_of(day)
        whole[week] += worth >= 1
        if any(whole[week] >= asked(goal, week) for goal in goals.earning(day)):
            weeks_met.add(week)
    return Journey(
        distance=sum(worths.values()),
        days_played=sum(worth > 0 for worth in worths.values()),
        week=tuple(worths.get(monday_of(today) + timedelta(days=i), 0.0) for i in range(7)),
        week_goal=asked(goals.current, monday_of(today)),
        weeks_met=len(weeks_met),
        excused=frozenset(d.weekday() for d in cut_short if monday_of(d) == monday_of(today)),
    )


def day_worth(dose: Dose, goal: Goal) -> float:
    """From 0 to 1. Hits play no part, and neither does anything beyond the goal."""
    if not goal.is_begun(dose):
        return 0.0
    work = goal.done(dose) / goal.amount
    if goal.unit is Unit.REPETITIONS:
        work = max(work, dose.seconds / WHOLE_DAY_SECONDS)
    return TURNING_UP + (1 - TURNING_UP) * min(1.0, work)


@dataclass(frozen=True)
class PersonalBest:
    title: str
    value: float
    play: Play | None


def personal_bests(plays: Iterable[Play]) -> list[PersonalBest]:
    """From `plays`, oldest first."""
    songs = [play for play in plays if play.activity == SONGS and not play.is_beyond_plan]
    found = []
    for title, figure in _FIGURES.items():
        best = max(filter(figure, songs), key=figure, default=None)
        found.append(PersonalBest(title, figure(best) if best else 0, best))
    return found
