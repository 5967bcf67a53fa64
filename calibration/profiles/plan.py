"""What the therapist asks of one person, and the goal that each day had where it was played.

A plan that arrives later changes no earlier day.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from calibration.profiles.plays import Count
from calibration.profiles.records import MenuControl, NotesCome, Reach, ScanSeconds, Share, Side

EASIEST, HARDEST = 1, 10
USUAL_SHARE, LARGEST_SHARE, LARGEST_GAME_SHARE = 1, 4, 10
NARROWEST_EFFORT_RANGE = 40  # each half must stay wider than a steady contraction wavers
FEWEST_MOVES = 5  # for a day to count

Amount = Annotated[int, Meta(ge=1, le=5000)]
Days = Annotated[int, Meta(ge=1, le=7)]
Step = Annotated[int, Meta(ge=EASIEST, le=HARDEST)]
Percent = Annotated[int, Meta(ge=10, le=200)]
Threshold = Annotated[int, Meta(ge=5, le=80)]
Gain = Annotated[int, Meta(ge=25, le=400)]
GameShare = Annotated[int, Meta(ge=0, le=LARGEST_GAME_SHARE)]
DaysApart = Annotated[int, Meta(ge=1, le=365)]
_DAYS_BEFORE, _DAYS_AFTER = 3, 2  # of play


class Unit(StrEnum):
    REPETITIONS = "repetitions"
    MINUTES = "minutes"


USUAL_AMOUNTS = {Unit.REPETITIONS: 100, Unit.MINUTES: 15}


@dataclass(frozen=True)
class Dose:
    """What was really done."""

    repetitions: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, order=True)
class Goal:
    """The part of a plan by which a day and a week are judged."""

    unit: Unit
    amount: Amount
    days_a_week: Days

    @property
    def demand(self) -> tuple[float, int]:
        return self.amount / USUAL_AMOUNTS[self.unit], self.days_a_week

    def done(self, dose: Dose) -> float:
        """In the goal's unit."""
        return dose.repetitions if self.unit is Unit.REPETITIONS else dose.seconds / 60

    def is_met(self, dose: Dose) -> bool:
        return self.done(dose) >= self.amount

    def is_begun(self, dose: Dose) -> bool:
        return dose.repetitions >= FEWEST_MOVES or self.is_met(dose)

    def progress_words(self, dose: Dose) -> str:
        return f"{int(self.done(dose))} of {self.amount} {self.unit}"


@dataclass(frozen=True)
class Plan:
    """`shares` weigh the gestures against each other; one that is not named has the usual share.
    `games` do the same for the time in each game, by its id. Flexbeat chooses for the others.

    With no `hold_seconds`, holds last as their level says. Efforts are in percent of the
    calibrated strength. With no `rest_every_minutes` there are no planned rests. With
    `keeps_days_off`, play beyond `days_a_week` does not move the journey. The thresholds and
    gains, in percent, are those of the two sites that close and open the hand on screen.

    Each test comes every so many days, or never. The fields from `notes_wait` on take the place of
    the player's own settings of those names, and None leaves one to the player.
    """

    shares: dict[str, Annotated[int, Meta(ge=0, le=LARGEST_SHARE)]] = field(default_factory=dict)
    unit: Unit = Unit.REPETITIONS
    amount: Amount = USUAL_AMOUNTS[Unit.REPETITIONS]
    days_a_week: Days = 5
    hold_seconds: Annotated[float, Meta(ge=1, le=10)] | None = None
    least_effort: Percent = 40
    most_effort: Percent = 140
    rest_every_minutes: Annotated[int, Meta(ge=1, le=60)] | None = 5
    rest_seconds: Annotated[int, Meta(ge=5, le=600)] = 30
    easiest: Step = EASIEST
    hardest: Step = HARDEST
    all_levels_open: bool = False
    keeps_days_off: bool = False
    close_threshold: Threshold = 20
    close_gain: Gain = 100
    open_threshold: Threshold = 20
    open_gain: Gain = 100
    games: dict[str, GameShare] = field(default_factory=dict)
    motion_test_days: DaysApart | None = None
    target_test_days: DaysApart | None = None
    home_may_change: bool = False
    notes_wait: bool | None = None
    sensitivity: Share | None = None
    menus: MenuControl | None = None
    scan_seconds: ScanSeconds | None = None
    reach: Reach | None = None
    calm: bool | None = None
    high_contrast: bool | None = None
    large_text: bool | None = None
    reduced_motion: bool | None = None
    side: Side | None = None
    notes_come: NotesCome | None = None

    def __post_init__(self) -> None:
        if self.easiest > self.hardest:
            raise ValueError("The easiest difficulty cannot be above the hardest.")
        if self.most_effort - self.least_effort < NARROWEST_EFFORT_RANGE:
            raise ValueError(
                f"Keep the two efforts at least {NARROWEST_EFFORT_RANGE} points apart."
            )

    def shares_of(self, gestures: tuple[str, ...]) -> dict[str, int]:
        """Those of `gestures` that are to be practised. If the plan leaves none, all are."""
        shares = {gesture: self.shares.get(gesture, USUAL_SHARE) for gesture in gestures}
        wanted = {gesture: share for gesture, share in shares.items() if share}
        return wanted or dict.fromkeys(gestures, USUAL_SHARE)

    @property
    def goal(self) -> Goal:
        return Goal(self.unit, self.amount, self.days_a_week)

    @property
    def tests(self) -> dict[str, int]:
        """The id of each scheduled assessment, and the days from one to the next."""
        days = {"motion-test": self.motion_test_days, "target-test": self.target_test_days}
        return {test: apart for test, apart in days.items() if apart}


class Occasion(StrEnum):
    SET = "set"  # before any play of that day in that place
    PLAYED = "played"
    MET = "met"  # and then replaced
    SET_AFTER_PLAY = "set after play"


@dataclass(frozen=True)
class DayGoal:
    """A goal was in force on the computer `place`. `number` orders those of one day and place.

    `is_day_off` if the plan kept days off, and the week had had its days.
    """

    day: date
    place: Annotated[str, Meta(max_length=64)]
    number: Count
    simulated: bool
    goal: Goal
    occasion: Occasion
    is_day_off: bool = False


class Goals:
    """`current` serves for days of which nothing is known."""

    def __init__(self, records: Iterable[DayGoal], current: Goal) -> None:
        self.current = current
        self._by_place = defaultdict[str, list[DayGoal]](list)
        self._played = defaultdict[date, list[DayGoal]](list)
        for each in sorted(records, key=lambda r: (r.day, r.number, r.place, r.occasion, r.goal)):
            self._by_place[each.place].append(each)
            if each.occasion is not Occasion.SET:
                self._played[each.day].append(each)
        self._days = list(self._played)

    def on(self, day: date) -> Goal:
        """As the day ended. One with no play has the goal of the computer that was mostly played on
        around then, so that a visit to the clinic does not judge the days at home."""
        if last := self._last_in_each_place(day):
            return min((each.goal for each in last), key=lambda goal: goal.demand)
        index = bisect_right(self._days, day)
        around = self._days[max(0, index - _DAYS_BEFORE) : index + _DAYS_AFTER]
        places = Counter(each.place for d in around for each in self._last_in_each_place(d))
        for place, _ in places.most_common():
            if count := bisect_right(self._by_place[place], day, key=lambda each: each.day):
                return self._by_place[place][count - 1].goal
        return self.current

    def is_met(self, day: date, dose: Dose) -> bool:
        if any(each.occasion is Occasion.MET for each in self._played.get(day, ())):
            return True
        goals = [each.goal for each in self._last_in_each_place(day)] or [self.on(day)]
        return any(goal.is_met(dose) for goal in goals)

    def earning(self, day: date) -> list[Goal]:
        """Those by which the day's play may count for the journey. A day off has none."""
        if day not in self._played:
            return [self.on(day)]
        played = [r for r in self._played[day] if r.occasion is not Occasion.SET_AFTER_PLAY]
        return [r.goal for r in played + self._last_in_each_place(day) if not r.is_day_off]

    def counts(self, day: date, dose: Dose) -> bool:
        """Whether it is one of the week's days of practice."""
        return any(goal.is_begun(dose) for goal in self.earning(day))

    def _last_in_each_place(self, day: date) -> list[DayGoal]:
        return list({each.place: each for each in self._played.get(day, ())}.values())


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())
