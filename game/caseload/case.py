"""What this computer knows of how one player is getting on."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from calibration.profiles.adherence import impossible_days, is_possible
from calibration.profiles.casebook import CheckIn, FollowUp, SensorFault
from calibration.profiles.history import History, SteeredDay
from calibration.profiles.links import Link, Role
from calibration.profiles.plan import Dose
from calibration.profiles.records import Profile

DAY = timedelta(days=1)
DOSE_DAYS, TREND_WEEKS = 14, 4
_READ_DAYS = 30
_STEERED_DAYS = 20  # of play


@dataclass(frozen=True)
class Share:
    """Of the dose that the plan asked for, over so many `days`."""

    done: float
    days: int


class Case:
    """One who has only simulated plays is shown by those.

    Two clocks meet here. `today` and `heard` are by this computer's, and the days of plays by that
    of the computer that was played on.
    """

    def __init__(self, profile: Profile, history: History, today: date) -> None:
        self.profile, self.history, self.today = profile, history, today
        real = history.days(simulated=False)
        self.tried = real or history.days(simulated=True)
        """The days with any play, even one in which no move was seen."""
        self.simulated = bool(self.tried) and not real
        self.wrong_days = impossible_days(self.tried, history.first_day(), today)
        self.plan = history.plan()
        link = history.link()
        self.link = link if link and link.is_live else None
        self.doses = self._doses(today - _READ_DAYS * DAY)
        self.follow_ups = history.casebook.of(FollowUp)

    @property
    def home(self) -> Link | None:
        """The link, if this is the clinic's side of it."""
        return self.link if self.link and self.link.role is Role.CLINIC else None

    @property
    def is_at_home(self) -> bool:
        return self.link is not None and self.home is None

    @cached_property
    def heard(self) -> date | None:
        return min(self.today, self.link.heard.date()) if self.link and self.link.heard else None

    @cached_property
    def their_day(self) -> date:
        """The latest day of which we know, by the clock at home."""
        home = self.home
        return home.their_time.date() if home and home.their_time else self.today

    @cached_property
    def has_wrong_clock(self) -> bool:
        latest = self.history.latest_day(simulated=self.simulated)
        return latest in self.wrong_days or not is_possible(self.their_day, self.today)

    @cached_property
    def last_played(self) -> date | None:
        return max(self.doses or self._doses(date.min), default=None)

    def days_played(self, of_the_last: int) -> int:
        return sum(0 <= (self.today - day).days < of_the_last for day in self.doses)

    @cached_property
    def idle_days(self) -> int | None:
        """The whole days without play, up to when we last heard. None if nothing is known."""
        home, last = self.home, max(set(self.tried) - self.wrong_days, default=None)
        if home is None:
            return None if last is None else max(0, (self.today - last).days - 1)
        if self.heard is None:
            return None
        # Both days must be by one clock.
        if home.plays_came is None:
            idle = self.heard - (last or home.began.date())
        elif last is None or last > self.their_day + DAY or self.has_wrong_clock:
            idle = self.heard - home.plays_came.date()
        else:
            idle = min(self.their_day, self.today) - last
        return max(0, idle.days - 1)

    @cached_property
    def dose(self) -> Share | None:
        return self._share(self.today, DOSE_DAYS)

    @cached_property
    def trend(self) -> list[float | None]:
        """The dose of each of the last weeks, oldest first."""
        weeks = (self._share(self.today - 7 * ago * DAY, 7) for ago in range(TREND_WEEKS))
        return [week and week.done for week in weeks][::-1]

    @cached_property
    def known_days(self) -> dict[date, tuple[float, float]]:
        """For each day of therapy of which we know: what was done and asked, in days' goals.

        A day that is not over counts only once it has been played on.
        """
        believed = set(self.tried) - self.wrong_days
        began = [min(believed)] if believed else []
        began += [self.home.began.date()] if self.home and not believed else []
        if not began or (self.home and self.heard is None and not self.doses):
            return {}
        first, last = max(*began, self.today - _READ_DAYS * DAY), self.today - DAY
        if self.home:
            last = min(last, self.their_day - DAY) if self.heard else date.min
        if self.has_wrong_clock:  # plays may be hidden under other dates
            last = date.min
        last = min(self.today, max([last, *self.doses]))
        goals = self.history.goals(first - 7 * DAY, simulated=self.simulated)
        days = (first + number * DAY for number in range((last - first).days + 1))
        asked = {day: goals.on(day) for day in days}
        return {
            day: (goal.done(self.doses.get(day, Dose())) / goal.amount, goal.days_a_week / 7)
            for day, goal in asked.items()
        }

    def steered_days(self) -> list[SteeredDay]:
        days = self.up_to_now(self.tried)[-_STEERED_DAYS:]
        return self.history.steered(days[0], days[-1], simulated=self.simulated) if days else []

    def up_to_now(self, days: list[date]) -> list[date]:
        """In order, without those that the clock at home has not reached as it stands now."""
        return sorted({day for day in days if day <= self.their_day + DAY})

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
        return {day: dose for day, dose in doses.items() if day not in self.wrong_days}
