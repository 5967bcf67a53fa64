"""The goal that each day had where it was played. A plan that arrives later changes none of it."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from calibration.profiles.plan import Dose, Goal
from calibration.profiles.plays import Count

_DAYS_BEFORE, _DAYS_AFTER = 3, 2  # of play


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
