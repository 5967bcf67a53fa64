"""One person's history over a period, day by day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from statistics import median
from typing import Self

from calibration.profiles.adherence import Week, adherence, impossible_days, weeks
from calibration.profiles.fields import PLANNED
from calibration.profiles.history import History
from calibration.profiles.plan import Dose, Goals
from calibration.profiles.plays import SONGS, Play, Tally
from game.session.measures import MeasureGroup

Points = list[tuple[date, float]]
_SHORTEST_DAYS = 7


@dataclass(frozen=True)
class Progress:
    """The person's own plays, or with `simulated` the simulator's. `began` is their first day.

    The plays of `wrong_days` are set apart: the computer's clock cannot have been right.
    """

    first: date
    last: date
    began: date
    simulated: bool
    plays: list[Play]
    doses: dict[date, Dose]
    goals: Goals
    recalibrations: list[date]
    wrong_days: set[date]
    edits: list[tuple[date, str]]
    """When each field of the plan or the settings was changed."""

    @classmethod
    def read(cls, history: History, today: date, days: int | None, *, simulated: bool) -> Self:
        played = history.days(simulated=simulated)
        wrong = impossible_days(played, history.first_day(), today)
        played = [day for day in played if day not in wrong]
        doses = history.doses(date.min, simulated=simulated)
        doses = {day: dose for day, dose in doses.items() if day not in wrong}
        earliest = min([period_start(today, _SHORTEST_DAYS), *played])
        first, last = period_start(today, days) if days else earliest, max([today, *played])
        # Someone who has never begun has missed the days asked about, or those since they came.
        began = min(today, min(doses, default=first if days else history.first_day()))
        plays = history.between(first, last, simulated=simulated)
        return cls(
            first,
            last,
            max(first, began),
            simulated,
            [play for play in plays if play.finished.date() not in wrong],
            {day: dose for day, dose in doses.items() if day >= first},
            history.goals(simulated=simulated),
            [day for day in history.recalibrations(simulated=simulated) if first <= day <= last],
            wrong,
            [(edit.created.date(), edit.field.removeprefix(PLANNED)) for edit in history.edits()],
        )

    @property
    def days(self) -> list[date]:
        """From the first day of play."""
        return [self.began + timedelta(days=i) for i in range((self.last - self.began).days + 1)]

    def weeks(self) -> list[Week]:
        return weeks(self.goals, self.doses, self.began, self.last)

    def adherence(self, days: int | None = None) -> tuple[int, int]:
        """Planned days that were met, and planned days, in all or in the last so many."""
        first = max(self.began, period_start(self.last, days))
        return adherence(self.goals, self.doses, first, self.last)

    def of(self, activity: str, *, completed_only: bool = False) -> list[Play]:
        """The plays that were completed, or else those with moves."""
        return [
            play
            for play in self.plays
            if play.activity == activity
            and (play.completed if completed_only else play.repetitions or play.keys)
        ]

    def songs(self, *, waiting: bool = False) -> list[Play]:
        """Those played on the beat, or those whose notes waited."""
        plays = self.of(SONGS)
        return [play for play in plays if bool(play.measures.get("notes_wait")) == waiting]

    def measure(self, name: str, group: MeasureGroup) -> Points:
        """Each day's median."""
        plays = self.of(group.activity, completed_only=group.completed_only)
        days = by_day(play for play in plays if name in play.measures)
        return [(day, median(play.measures[name] for play in plays)) for day, plays in days]

    def to_songs(self, activity: str) -> list[Play]:
        """A game's plays from before it was played to a song had another scale of difficulty."""
        return [play for play in self.of(activity) if play.level]

    def steered(self, activity: str) -> list[Play]:
        plays = self.songs() if activity == SONGS else self.to_songs(activity)
        return [play for play in plays if play.difficulty and play.notes]

    def since(self, day: date) -> Self:
        """Without the earlier plays."""
        return replace(self, plays=[play for play in self.plays if play.finished.date() >= day])

    def difficulty(self, activity: str = SONGS) -> Points:
        days = by_day(self.steered(activity))
        return [(day, mean_difficulty((p, p.notes) for p in plays)) for day, plays in days]

    def gestures(self) -> list[str]:
        return list(dict.fromkeys(name for play in self.plays for name in play.gestures))

    def success(self, gesture: str, *, waiting: bool = False) -> Points:
        """Each day's hits over notes, in songs."""
        asked = (p for p in self.songs(waiting=waiting) if p.gestures.get(gesture, Tally()).notes)
        totals = ((day, total(plays, gesture)) for day, plays in by_day(asked))
        return [(day, tally.hits / tally.notes) for day, tally in totals]


def period_start(today: date, days: int | None) -> date:
    return today - timedelta(days=days - 1) if days else date.min


def total(plays: Iterable[Play], gesture: str) -> Tally:
    tallies = [play.gestures[gesture] for play in plays if gesture in play.gestures]
    return Tally(
        *(sum(getattr(t, name) for t in tallies) for name in ("notes", "hits", "repetitions"))
    )


def mean_difficulty(weighted: Iterable[tuple[Play, int]]) -> float:
    """Each play counts by its number of notes. Zero if none had a difficulty."""
    pairs = [(play.difficulty, notes) for play, notes in weighted if play.difficulty]
    return sum(step * notes for step, notes in pairs) / max(1, sum(notes for _, notes in pairs))


def by_day(plays: Iterable[Play]) -> list[tuple[date, list[Play]]]:
    days = defaultdict(list)
    for play in plays:
        days[play.finished.date()].append(play)
    return sorted(days.items())
