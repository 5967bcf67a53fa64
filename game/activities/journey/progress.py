"""How far a player has come. It is worked out from their plays, and has no record of its own."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from calibration.profiles.history import History, Plans
from calibration.profiles.plan import Dose, Plan, Unit

FEWEST_MOVES = 5  # for a day to count
TURNING_UP = 0.5  # of a day's worth
# With its rests this is about a quarter of an hour. It makes a whole day for a player whose moves
# are too slow or too faint to reach a goal of repetitions.
WHOLE_DAY_SECONDS = 12 * 60


@dataclass(frozen=True)
class Journey:
    """`distance` is in days of work. `week` is what each day since Monday was worth, from 0 to 1,
    and `week_goal` how many whole days the plan asks for."""

    distance: float
    days_played: int
    week: tuple[float, ...]
    week_goal: int
    weeks_met: int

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
    return journey_from(doses, history.plans(), today)


def journey_from(doses: dict[date, Dose], plans: Plans, today: date) -> Journey:
    worths: dict[date, float] = {}
    played, whole, weeks_met = Counter[date](), Counter[date](), set()
    for day in sorted(doses):
        plan, week = plans.on(day), _monday(day)
        if plan.keeps_days_off and played[week] >= plan.days_a_week:
            continue
        # A goal that is raised during the day takes nothing away.
        earlier = plans.on(day - timedelta(days=1)), *(p for d, p in plans.changes if d == day)
        worths[day] = max(day_worth(doses[day], each) for each in earlier)
        played[week] += worths[day] > 0
        whole[week] += worths[day] >= 1
        if whole[week] >= plan.days_a_week:
            weeks_met.add(week)
    return Journey(
        distance=sum(worths.values()),
        days_played=played.total(),
        week=tuple(worths.get(_monday(today) + timedelta(days=i), 0.0) for i in range(7)),
        week_goal=plans.on(today).days_a_week,
        weeks_met=len(weeks_met),
    )


def day_worth(dose: Dose, plan: Plan) -> float:
    """From 0 to 1. Hits play no part, and neither does anything beyond the plan's goal."""
    work = plan.done(dose) / plan.amount
    if work < 1 and dose.repetitions < FEWEST_MOVES:
        return 0.0
    if plan.unit is Unit.REPETITIONS:
        work = max(work, dose.seconds / WHOLE_DAY_SECONDS)
    return TURNING_UP + (1 - TURNING_UP) * min(1.0, work)


def _monday(day: date) -> date:
    return day - timedelta(days=day.weekday())
