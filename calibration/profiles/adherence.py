"""Which days of play can be believed, and how many of the planned ones were met."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from calibration.profiles.links import Link, Role
from calibration.profiles.plan import Dose, Goals, monday_of

_NO_EARLIER = date(2020, 1, 1)  # a clock that has lost the time starts in a year before this
_LONG_BEFORE, _ODD_DAYS = timedelta(days=90), 2
_DAY = timedelta(days=1)
_MOST_LAG = 500_000  # days, so that no date leaves the calendar
_ONE_SETTING = 200 * _DAY  # older days were probably dated before the clock went wrong


@dataclass(frozen=True)
class Week:
    """`planned` is fewer than the plan's days where the period has only part of the week."""

    monday: date
    met: int
    planned: int


def is_possible(day: date, today: date) -> bool:
    """Another time zone can be a day ahead."""
    return _NO_EARLIER <= day <= today + timedelta(days=1)


def impossible_days(played: Sequence[date], came: date, today: date) -> set[date]:
    """Those on which the clock cannot have been right.

    `played` is in the order of play, and `came` is when the player came to this computer.
    """
    possible = [day for day in played if is_possible(day, today)]
    if possible:
        # Also a few days that are dated long before the first. That is the first that was played,
        # but for an odd one from long before the player came to this computer.
        recent = [day for day in possible if came - day <= _LONG_BEFORE]
        start = recent[0] if recent and len(possible) - len(recent) <= _ODD_DAYS else possible[0]
        for day in sorted(possible, reverse=True):
            start = day if start - _LONG_BEFORE <= day < start else start
        since = [day for day in possible if day >= start]
        possible = since if 2 * len(since) > len(possible) else possible
    return set(played) - set(possible)


class Calendar:
    """A player's days by this computer's clock. That of a linked home is `lag` behind it."""

    def __init__(self, link: Link | None, wrong: set[date], today: date) -> None:
        self.wrong, self._today = wrong, today
        peer = link.latest if link and link.is_live else None
        self.heard = min(today, peer.heard.date()) if peer else None
        slow = peer.days_slow if peer and link and link.role is Role.CLINIC else 0
        self.lag = max(-_MOST_LAG, min(slow, _MOST_LAG)) * _DAY

    def our_day(self, dated: date) -> date | None:
        """What is known of the clock at home puts a day right. None if nothing can."""
        if self.lag and self.heard and -_DAY <= self.heard - self.lag - dated <= _ONE_SETTING:
            return min(self._today, dated + self.lag)
        return dated if dated not in self.wrong and is_possible(dated, self._today) else None


def weeks(goals: Goals, doses: Mapping[date, Dose], first: date, today: date) -> list[Week]:
    """Today is not over, so it counts only once it is met, or where nobody is playing."""
    by_week, is_playing = defaultdict(list), any(first <= day <= today for day in doses)
    for number in range((today - first).days + 1) if is_playing or first < today else ():
        day = first + timedelta(days=number)
        by_week[monday_of(day)].append(day)
    found = []
    for monday, days in by_week.items():
        met = [day for day in days if goals.is_met(day, doses.get(day, Dose()))]
        counted = [day for day in days if day < today or day in met or not is_playing]
        planned = round(sum(goals.on(day).days_a_week for day in counted) / 7)
        found.append(Week(monday, len(met), planned))
    return found


def adherence(
    goals: Goals, doses: Mapping[date, Dose], first: date, today: date
) -> tuple[int, int]:
    """Planned days that were met, and planned days. Extra days make up for no other week."""
    found = weeks(goals, doses, first, today)
    return sum(min(w.met, w.planned) for w in found), sum(w.planned for w in found)
