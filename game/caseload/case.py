"""What this computer knows of how one player is getting on."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from calibration.profiles.adherence import Calendar, impossible_days
from calibration.profiles.casebook import CheckIn, FollowUp, SensorFault
from calibration.profiles.history import History, SteeredDay
from calibration.profiles.links import Role
from calibration.profiles.plan import Dose
from calibration.profiles.records import Profile

DAY = timedelta(days=1)
DOSE_DAYS, TREND_WEEKS = 14, 4
_READ = 30 * DAY
_STEERED_DAYS = 30  # of play, so that a fall is told for a month before it passes for the usual


@dataclass(frozen=True)
class Share:
    """Of the dose that the plan asked for, over so many `days`."""

    done: float
    days: int


class Case:
    """One who has only simulated plays is shown by those.

    Days are by this computer's clock. Those that are `dated` are as the records have them.
    """

    def __init__(self, profile: Profile, history: History, today: date) -> None:
        self.profile, self.history, self.today = profile, history, today
        self.plan = history.plan()
        self.follow_ups = history.casebook.of(FollowUp)
        link = history.link()
        self.link = link = link if link and link.is_live else None
        self.home = link if link and link.role is Role.CLINIC else None
        """The link, if this is the clinic's side of it."""
        real = history.days(simulated=False)
        self.dated = real or history.days(simulated=True)
        """The days with any play, even one in which no move was seen."""
        self.simulated = bool(self.dated) and not real
        calendar = Calendar(link, impossible_days(self.dated, history.first_day(), today), today)
        self.heard, self._lag, self.our_day = calendar.heard, calendar.lag, calendar.our_day
        self.tried = set(filter(None, map(self.our_day, self.dated)))
        self.doses = self._doses(min(today, today - self._lag) - _READ)

    @property
    def is_at_home(self) -> bool:
        return self.link is not None and self.home is None

    @cached_property
    def has_wrong_clock(self) -> bool:
        return bool(self._lag) or (bool(self.dated) and self._last_tried is None)

    @cached_property
    def last_played(self) -> date | None:
        return max(self.doses or self._doses(date.min), default=None)

    def days_played(self, of_the_last: int) -> int:
        return sum(0 <= (self.today - day).days < of_the_last for day in self.doses)

    @cached_property
    def days_since_play(self) -> int:
        """As it was when we last heard. Someone who never began counts from their link."""
        until, last = self.today, self._last_tried or max(self.tried, default=None)
        if home := self.home:
            until, last = self.heard or min(until, home.began.date()), last or home.began.date()
            if self.has_wrong_clock:  # which may have jumped, so no date from it is trusted
                last = (home.plays_came or home.began).date()
        return 0 if last is None else max(0, (until - last).days)

    @cached_property
    def dose(self) -> Share | None:
        """None once home has been silent for a week, as too little of the time is known."""
        return self._share(self.today, DOSE_DAYS) if self._share(self.today, 7) else None

    @cached_property
    def trend(self) -> list[float | None]:
        """The dose of each of the last weeks, oldest first."""
        weeks = (self._share(self.today - 7 * ago * DAY, 7) for ago in range(TREND_WEEKS))
        return [week.done if week else None for week in weeks][::-1]

    @cached_property
    def known_days(self) -> dict[date, tuple[float, float]]:
        """For each day of therapy of which we know: what was done and asked, in days' goals.

        A day that is not over counts only once it has been played on.
        """
        began = min(self.tried, default=self.home.began.date() if self.home else None)
        until = self.heard if self.home else self.today
        ends = [*self.doses, until - DAY] if until else list(self.doses)
        if began is None or not ends:
            return {}
        first, last = max(began, self.today - _READ), min(self.today, max(ends))
        goals = self.history.goals(first - self._lag - 7 * DAY, simulated=self.simulated)
        days = (first + number * DAY for number in range((last - first).days + 1))
        asked = {day: goals.on(day - self._lag) for day in days}
        return {
            day: (goal.done(self.doses.get(day, Dose())) / goal.amount, goal.days_a_week / 7)
            for day, goal in asked.items()
        }

    def steered_days(self) -> list[SteeredDay]:
        days = self.reached(self.dated)[-_STEERED_DAYS:]
        return self.history.steered(days[0], days[-1], simulated=self.simulated) if days else []

    def reached(self, dated: Iterable[date]) -> list[date]:
        """In order, those that the clock at home has reached as it stands now."""
        limit = self.today - self._lag + DAY
        return sorted({day for day in dated if day <= limit})

    @cached_property
    def pains(self) -> list[CheckIn]:
        """Those that nobody has dealt with, however old."""
        found = self.history.casebook.pains()
        return [each for each in found if self.is_shown(each) and each.id not in self._dealt_with]

    @cached_property
    def faults(self) -> list[SensorFault]:
        found = self.history.casebook.of(SensorFault)
        return [each for each in found if self.is_shown(each) and each.id not in self._dealt_with]

    def is_shown(self, item: CheckIn | SensorFault) -> bool:
        return self.simulated or not item.simulated

    @cached_property
    def _last_tried(self) -> date | None:
        """By the order of the plays, so that one dated ahead never hides a stop."""
        dated = self.history.latest_day(simulated=self.simulated)
        return dated and self.our_day(dated)

    @cached_property
    def _dealt_with(self) -> set[str]:
        return {item for each in self.follow_ups for item in each.items}

    def _share(self, last: date, days: int) -> Share | None:
        known = [pair for day, pair in self.known_days.items() if 0 <= (last - day).days < days]
        if not known:
            return None
        done, asked = map(sum, zip(*known, strict=True))
        return Share(done / max(1.0, asked), len(known))

    def _doses(self, since: date) -> dict[date, Dose]:
        doses = self.history.doses(since, simulated=self.simulated)
        return {day: dose for dated, dose in doses.items() if (day := self.our_day(dated))}
