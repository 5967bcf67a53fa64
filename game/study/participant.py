"""One player's records, as the rows of a study's tables."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Generic, TypeVar

from calibration.profiles import fields
from calibration.profiles.adherence import impossible_days, is_possible
from calibration.profiles.calibrations import Calibrated, calibrations_of
from calibration.profiles.casebook import CheckIn, OutsideScore, SensorFault
from calibration.profiles.links import Role
from calibration.profiles.plan import USUAL_SHARE, Dose, Goal, Occasion, Plan
from calibration.profiles.plays import Play, Tally, Trial
from calibration.profiles.records import Arm, PlayerSettings, Profile
from calibration.profiles.store import Store
from game.study.words import Words
from gestures.vocabulary import REST

_Item = TypeVar("_Item")
_LONGEST_SILENCE = timedelta(days=366)  # after that, today's date is more likely to be wrong


@dataclass(frozen=True)
class Row(Generic[_Item]):
    """`play` numbers the player's plays from 1."""

    who: "Participant"
    item: _Item
    day: date
    simulated: bool = False
    play: int = 0

    @property
    def is_misdated(self) -> bool:
        return self.who.is_wrong(self.day)


@dataclass(frozen=True)
class Day:
    dose: Dose
    goal: Goal
    is_met: bool
    check_ins: list[CheckIn]
    faults: int


@dataclass(frozen=True)
class Played:
    """An older play has no `plan` or `profile`, and at most the `goal` of its day."""

    play: Play
    goal: Goal | None
    plan: Plan | None
    profile: Profile | None

    @property
    def settings(self) -> PlayerSettings | None:
        return self.profile.settings if self.profile else None


@dataclass(frozen=True)
class GesturePlayed:
    name: str
    tally: Tally
    share: int | None


@dataclass(frozen=True)
class Tried:
    play: Play
    number: int
    trial: Trial


class Participant:
    """Someone who has only simulated plays is shown by those. `first` is their day 0."""

    def __init__(
        self, store: Store, profile: Profile, pseudonyms: list[str], words: Words, *, dates: bool
    ) -> None:
        self.pseudonyms, self.words, self.has_dates = pseudonyms, words, dates
        history, self._today = store.history(profile), store.now().date()
        with store.database.transaction():  # a sync may be under way
            self.profile = store.reloaded(profile)
            real, simulated = history.days(simulated=False), history.days(simulated=True)
            self.simulated = shown = bool(simulated) and not real
            came, link, plays = history.first_day(), history.link(), history.plays()[::-1]
            self._doses = history.doses(date.min, simulated=shown)
            self._goals, day_goals = history.goals(simulated=shown), history.day_goals()
            self._check_ins = [c for c in history.casebook.of(CheckIn) if c.simulated == shown]
            self._faults = [f for f in history.casebook.of(SensorFault) if f.simulated == shown]
            self._scores = history.casebook.of(OutsideScore)
            self._calibrations = calibrations_of(store, profile)
        self._wrong = impossible_days(real or simulated, came, self._today)
        played = [day for day in real or simulated if not self.is_wrong(day)]
        self.first = min(played, default=self._today if self.is_wrong(came) else came)
        self.last_played = max(self._doses.keys() & played, default=None)
        self.is_linked = link is not None and link.role is Role.CLINIC
        # What home did since it was last heard from is not known, and must not pass for no play.
        known = self._today
        if link and self.is_linked:
            known = min(known, (link.latest.heard if link.latest else link.began).date())
        latest = max(played, default=self.first)
        self.last = known if latest < known <= latest + _LONGEST_SILENCE else latest

        goals = defaultdict[tuple[date, bool], set[Goal]](set)
        for each in day_goals:
            if each.occasion is not Occasion.SET:
                goals[each.day, each.simulated].add(each.goal)
        self._plans: dict[str, tuple[Plan | None, Profile | None]] = {}
        self.plays = []
        for number, play in enumerate(plays, 1):
            day, is_simulated = play.finished.date(), play.source == "sim"
            plan, as_set = self._in_force(play)
            possible = {plan.goal} if plan else goals[day, is_simulated]
            goal = next(iter(possible)) if len(possible) == 1 else None
            self.plays.append(
                Row(self, Played(play, goal, plan, as_set), day, is_simulated, number)
            )

    def is_wrong(self, day: date) -> bool:
        return day in self._wrong or not is_possible(day, self._today)

    def itself(self) -> Iterator[Row[Profile]]:
        yield Row(self, self.profile, self.first, self.simulated)

    def days(self) -> Iterator[Row[Day]]:
        """Every one from the first to the last, and any other that has a record."""
        check_ins, faults = defaultdict(list), defaultdict[date, int](int)
        for check_in in self._check_ins:
            check_ins[check_in.day].append(check_in)
        for fault in self._faults:
            faults[fault.day] += 1
        span = (self.first + timedelta(days=n) for n in range((self.last - self.first).days + 1))
        days = {*span, *self._doses, *check_ins, *faults}
        for day in sorted(days, key=lambda day: (self.is_wrong(day), day)):
            dose, goal = self._doses.get(day, Dose()), self._goals.on(day)
            item = Day(dose, goal, self._goals.is_met(day, dose), check_ins[day], faults[day])
            yield Row(self, item, day, self.simulated)

    def gestures(self) -> Iterator[Row[GesturePlayed]]:
        """Also those that the plan names, so that one that it left out shows."""
        for row in self.plays:
            tallies, plan = row.item.play.gestures, row.item.plan
            for name in sorted({*tallies, *(plan.shares if plan else ())}, key=self.words.gesture):
                share = plan.shares.get(name, USUAL_SHARE) if plan and name != REST else None
                item = GesturePlayed(name, tallies.get(name, Tally()), share)
                yield Row(self, item, row.day, row.simulated, row.play)

    def trials(self) -> Iterator[Row[Tried]]:
        for row in self.plays:
            for number, trial in enumerate(row.item.play.trials, 1):
                item = Tried(row.item.play, number, trial)
                yield Row(self, item, row.day, row.simulated, row.play)

    def scores(self) -> Iterator[Row[OutsideScore]]:
        return (Row(self, score, score.day) for score in self._scores)

    def calibrations(self) -> Iterator[Row[Calibrated]]:
        return (Row(self, each, each.day, each.simulated) for each in self._calibrations)

    def _in_force(self, play: Play) -> tuple[Plan | None, Profile | None]:
        if play.plan is not None and (key := repr(play.plan)) not in self._plans:
            try:
                as_set = fields.profile_with(Profile(0, "", Arm.RIGHT), play.plan)
                self._plans[key] = fields.plan_from(play.plan), as_set
            except (TypeError, ValueError, KeyError):  # from a file that Flexbeat did not write
                self._plans[key] = None, None
        return self._plans.get(repr(play.plan), (None, None))
