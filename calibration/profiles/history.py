"""One person's plays, their plan, and the goal that each day had."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import TypeVar

from calibration.profiles import fields
from calibration.profiles.casebook import Casebook
from calibration.profiles.edits import Edit, Edits
from calibration.profiles.fields import Conflict, Values
from calibration.profiles.links import Link, Role
from calibration.profiles.plan import DayGoal, Dose, Goals, Occasion, Plan, monday_of
from calibration.profiles.plays import SONGS, TYPING, Play
from calibration.profiles.records import MenuControl, Profile, Reason
from calibration.storage.database import Database, encoded
from calibration.storage.stamps import next_stamp
from gestures.errors import FlexbeatError

_PASSING = Occasion.SET_AFTER_PLAY
_T = TypeVar("_T")
LOCKED = "This plan is changed only at the clinic. Ask your therapist."


class PlanLockedError(FlexbeatError):
    """That is the therapist's to change."""


@dataclass(frozen=True)
class Best:
    """Over the completed plays of one level. `latest` grows with how recent the last one is."""

    stars: int
    score: int
    plays: int
    latest: int


@dataclass(frozen=True)
class SteeredDay:
    """A day's plays that have a difficulty. `song_step` is the mean of its songs on the beat."""

    day: date
    notes: int
    hits: int
    song_step: float | None


class History:
    """Where `simulated` is asked for, False means a person's own play: no replay either."""

    def __init__(self, database: Database, profile_id: int, now: Callable[[], datetime]) -> None:
        self._db = database
        self._profile = profile_id
        self._now = now
        self.casebook = Casebook(database, profile_id, now)

    def link(self) -> Link | None:
        return next(iter(self._records(Link, "links", "1")), None)

    def set_link(self, link: Link | None) -> None:
        with self._db.transaction():
            if link is None:
                self._db.rows("DELETE FROM links WHERE profile = ?", self._profile)
            elif self.link() is None:
                self._db.insert("links", profile=self._profile, data=encoded(link))
            else:
                query = "UPDATE links SET data = ? WHERE profile = ?"
                self._db.rows(query, encoded(link), self._profile)

    def add(self, play: Play) -> Play:
        """Save a play that was made on this computer. Returns it as it was saved."""
        with self._db.transaction():
            play = replace(play, plan=self._unusual_fields())
            if play.source != "replay":
                day, simulated, plan = play.finished.date(), play.source == "sim", self.plan()
                if play.activity != TYPING and self.is_done(day, simulated=simulated, plan=plan):
                    play = replace(play, stars=0, is_beyond_plan=True)
                if play.repetitions:
                    self._note_goal(plan, day, Occasion.PLAYED, simulated=simulated)
            self.insert_play(play, next_stamp(self._db.rows, self._profile, play.finished))
        return play

    def insert_play(self, play: Play, stamp: int) -> None:
        """Beside the whole record stand the fields that are searched or added up."""
        self._db.insert(
            "plays",
            profile=self._profile,
            finished=play.finished.isoformat(),
            day=play.finished.date().isoformat(),
            activity=play.activity,
            level=play.level,
            source=play.source,
            completed=play.completed,
            seconds=play.seconds,
            repetitions=play.repetitions,
            score=play.score,
            stars=play.stars,
            beyond_plan=play.is_beyond_plan,
            stamp=stamp,
            data=encoded(play),
        )

    def insert(self, edits: Iterable[Edit] = (), goals: Iterable[DayGoal] = ()) -> None:
        """Save records as they are, wherever they were made."""
        for edit in edits:
            created = edit.created.isoformat()
            self._db.insert("edits", profile=self._profile, created=created, data=encoded(edit))
        for goal in goals:
            day = goal.day.isoformat()
            self._db.insert("goals", profile=self._profile, day=day, data=encoded(goal))

    def plays(self, limit: int = -1) -> list[Play]:
        """From any source, newest first."""
        return self._records(Play, "plays", "1 ORDER BY id DESC LIMIT ?", limit)

    def between(self, first: date, last: date, *, simulated: bool) -> list[Play]:
        """Oldest first."""
        condition = f"day BETWEEN ? AND ? AND {_source(simulated)} ORDER BY +id"
        return self._records(Play, "plays", condition, first.isoformat(), last.isoformat())

    def latest(self, activity: str, limit: int, *, simulated: bool) -> list[Play]:
        """Newest first."""
        condition = f"+activity = ? AND {_source(simulated)} ORDER BY id DESC LIMIT ?"
        return self._records(Play, "plays", condition, activity, limit)

    def last_taken(self, test: str, today: date, *, simulated: bool) -> date | None:
        """When that assessment was last finished, on any computer whose clock is near ours.

        One in which no move came through measured nothing, and counts only on its own day.
        """
        condition = "activity = ? AND completed AND day <= ? AND (repetitions OR day = ?)"
        days = (today + timedelta(days=1)).isoformat(), today.isoformat()
        found = self._select(
            "max(day) FROM plays", f"{condition} AND {_source(simulated)}", test, *days
        )
        return date.fromisoformat(found[0][0]) if found[0][0] else None

    def count(self) -> int:
        """Of the plays from any source."""
        return self._select("count(*) FROM plays", "1")[0][0]

    def days(self, *, simulated: bool) -> list[date]:
        """Those with any play, in the order in which they were played, whatever the clock said."""
        rows = self._select("day FROM plays", f"{_source(simulated)} GROUP BY day ORDER BY min(id)")
        return [date.fromisoformat(row[0]) for row in rows]

    def latest_day(self, *, simulated: bool) -> date | None:
        """What the clock said at the play that came last."""
        rows = self._select("day FROM plays", f"{_source(simulated)} ORDER BY id DESC LIMIT 1")
        return date.fromisoformat(rows[0][0]) if rows else None

    def steered(self, first: date, last: date, *, simulated: bool) -> list[SteeredDay]:
        """Oldest first. Typing and assessments have no difficulty, and are left out."""
        notes, hits, step, waits = (
            f"json_extract(data, '$.{name}')"
            for name in ("notes", "hits", "difficulty", "measures.notes_wait")
        )
        songs = f"avg(CASE WHEN activity = '{SONGS}' AND {waits} IS NULL THEN {step} END)"
        rows = self._select(
            f"day, sum({notes}), sum({hits}), {songs} FROM plays",
            f"day BETWEEN ? AND ? AND {_source(simulated)} AND {step} GROUP BY day",
            first.isoformat(),
            last.isoformat(),
        )
        return [SteeredDay(date.fromisoformat(day), *figures) for day, *figures in rows]

    def first_day(self) -> date:
        """When the player came to this computer."""
        rows = self._db.rows("SELECT created FROM profiles WHERE id = ?", self._profile)
        return datetime.fromisoformat(rows[0][0]).date() if rows else self._now().date()

    def levels_given(self, *, simulated: bool) -> set[str]:
        """The songs and levels that were begun within a day's plan."""
        condition = f"activity = ? AND NOT beyond_plan AND {_source(simulated)}"
        return {row[0] for row in self._select("DISTINCT level FROM plays", condition, SONGS)}

    def last_heard(self, *, simulated: bool) -> dict[str, int]:
        """For each song or level that was begun, a number that grows with how recently."""
        rows = self._select("level, max(id) FROM plays", f"{_source(simulated)} GROUP BY 1")
        return dict(map(tuple, rows))

    def times(self, limit: int, *, simulated: bool) -> list[tuple[str, float]]:
        """The activity and the seconds of the latest plays, oldest first."""
        condition = f"{_source(simulated)} ORDER BY id DESC LIMIT ?"
        rows = self._select("activity, seconds FROM plays", condition, limit)
        return [(activity, seconds) for activity, seconds in reversed(rows)]

    def doses(self, since: date, *, simulated: bool) -> dict[date, Dose]:
        """For each day with play. Time in which no move was made is no exercise."""
        columns = "day, sum(repetitions), sum(seconds) FROM plays"
        condition = f"day >= ? AND repetitions > 0 AND {_source(simulated)} GROUP BY day"
        rows = self._select(columns, condition, since.isoformat())
        return {date.fromisoformat(day): Dose(count, seconds) for day, count, seconds in rows}

    def dose(self, day: date, *, simulated: bool) -> Dose:
        return self.doses(day, simulated=simulated).get(day, Dose())

    def bests(self, activity: str, *, simulated: bool) -> dict[str, Best]:
        columns = "level, max(stars), max(score), count(*), max(id) FROM plays"
        condition = f"activity = ? AND completed AND NOT beyond_plan AND {_source(simulated)}"
        rows = self._select(columns, f"{condition} GROUP BY level", activity)
        return {level: Best(*figures) for level, *figures in rows}

    def recalibrations(self, *, simulated: bool) -> list[date]:
        """The days on which a calibration, full or quick, changed what the signal means."""
        columns = "DISTINCT substr(created, 1, 10) FROM models"
        condition = "simulated = ? AND reason IN (?, ?) ORDER BY 1"
        rows = self._select(columns, condition, simulated, Reason.CALIBRATION, Reason.RECALIBRATION)
        return [date.fromisoformat(row[0]) for row in rows]

    def edits(self) -> list[Edit]:
        return self._records(Edit, "edits", "1 ORDER BY id")

    def plan(self) -> Plan:
        return fields.plan_from(Edits(self.edits()).values())

    def conflicts(self) -> list[Conflict]:
        return Edits(self.edits()).conflicts()

    def set_plan(self, plan: Plan, confirmed: Iterable[str] = ()) -> None:
        """Only what differs is an edit. A `confirmed` field also ends its conflict."""
        with self._db.transaction():
            edited = Edits(self.edits()).values()
            was, wanted = fields.of_plan(fields.plan_from(edited)), fields.of_plan(plan)
            wanted = {name: fields.usual(name) for name in [*was, *confirmed]} | wanted
            differing = (n for n in wanted if wanted[n] != edited.get(n, fields.usual(n)))
            self.edit({name: wanted[name] for name in [*differing, *confirmed]})

    def change_plan(self, **changes: object) -> None:
        with self._db.transaction():
            self.set_plan(replace(self.plan(), **changes))  # type: ignore[arg-type]

    def keep_what_applies(self) -> None:
        """Ends every conflict that this computer may."""
        with self._db.transaction():
            edited = (edits := Edits(self.edits())).values()
            applied = edited | fields.of_plan(fields.plan_from(edited))
            names = (conflict.other_field for conflict in edits.conflicts())
            self.edit({n: applied[n] for n in names if not self.why_fixed(n, applied[n])})

    def is_at_home(self) -> bool:
        """This computer is the home of a link that still holds."""
        link = self.link()
        return link is not None and link.is_live and link.role is Role.HOME

    def is_locked(self) -> bool:
        """The plan cannot be changed on this computer."""
        return self.is_at_home() and not self.plan().home_may_change

    def why_fixed(self, name: str, value: object) -> str:
        """A sentence, if this computer may not give that field that value."""
        if fields.is_of_plan(name) and self.is_locked():
            return LOCKED
        if name == fields.HOME_MAY_CHANGE and self.is_at_home():
            return "Only the clinic says whether the plan may be changed at home."
        planned = getattr(self.plan(), name) if name in fields.SETTINGS_OF_PLAN else None
        if planned not in (None, value) and not fields.is_always_free(name, value):
            return f"{fields.label(name)} is set by your therapist, in the plan."
        return ""

    def edit(self, values: Values) -> None:
        """Every change that is made on this computer comes through here."""
        with self.plan_changing(by_hand=True):
            for name, value in values.items():
                if reason := self.why_fixed(name, value):
                    raise PlanLockedError(reason)
            known, now = Edits(self.edits()), self._now()
            if any(name.startswith(fields.PLANNED) for name in values):
                values = self._apply_settings(known.values(), values)
            self.insert(edits=[known.setting(name, value, now) for name, value in values.items()])

    def _apply_settings(self, edited: Values, values: Values) -> Values:
        """Brings the stored profile in line with the plan. Returns all the edits that it takes."""
        (row,) = self._db.rows("SELECT choices FROM profiles WHERE id = ?", self._profile)
        profile, values = self._db.decoded(row["choices"], Profile), dict(values)
        for name, own in fields.of_profile(profile).items():
            if (planned := values.get(fields.PLANNED + name)) is None:
                continue
            if fields.is_always_free(name, edited.get(name, own)) and planned != MenuControl.OFF:
                values[name] = planned  # or the plan's would never come to apply
            elif own != fields.usual(name) and not {name, fields.PLANNED + name} & set(edited):
                values[name] = own  # chosen before there were edits, and to come back one day
        choices = encoded(fields.profile_with(profile, edited | values))
        self._db.rows("UPDATE profiles SET choices = ? WHERE id = ?", choices, self._profile)
        return values

    @contextmanager
    def plan_changing(self, *, by_hand: bool) -> Iterator[None]:
        """Notes that the goal changes here today, and keeps what the old one had earned.

        One that was passed `by_hand` on the way to another, with no play between, earns nothing.
        """
        with self._db.transaction():
            before, today = self.plan(), self._now().date()
            yield
            after = self.plan()
            has_changed = (after.goal, after.keeps_days_off) != (before.goal, before.keeps_days_off)
            if by_hand and not has_changed:
                return
            for simulated in (False, True):
                last = self._last_goal_here(today, simulated=simulated)
                has_played = last is not None and last.occasion is not Occasion.SET
                if last and has_played and not (by_hand and last.occasion is _PASSING):
                    is_met = last.goal.is_met(self.dose(today, simulated=simulated))
                    self._add_goal(last, Occasion.MET if is_met else Occasion.PLAYED, last)
                if has_changed:
                    occasion = _PASSING if has_played else Occasion.SET
                    self._note_goal(after, today, occasion, simulated=simulated)

    def day_goals(self, since: date = date.min) -> list[DayGoal]:
        return self._records(DayGoal, "goals", "day >= ? ORDER BY +id", since.isoformat())

    def goals(self, since: date = date.min, *, simulated: bool) -> Goals:
        return self._goals(self.plan(), since, simulated=simulated)

    def is_day_off(self, day: date, *, simulated: bool, plan: Plan | None = None) -> bool:
        """The plan keeps days off, and the week has had its days of practice."""
        if not (plan := plan or self.plan()).keeps_days_off:
            return False
        goals = self._goals(plan, monday_of(day), simulated=simulated)
        doses = self.doses(monday_of(day), simulated=simulated)
        practised = sum(goals.counts(d, dose) for d, dose in doses.items() if d < day)
        return practised >= plan.days_a_week

    def is_done(self, day: date, *, simulated: bool, plan: Plan | None = None) -> bool:
        """The plan asks for no more on that day."""
        plan = plan or self.plan()
        is_met = plan.goal.is_met(self.dose(day, simulated=simulated))
        return is_met or self.is_day_off(day, simulated=simulated, plan=plan)

    def _goals(self, plan: Plan, since: date, *, simulated: bool) -> Goals:
        return Goals((r for r in self.day_goals(since) if r.simulated == simulated), plan.goal)

    def _note_goal(self, plan: Plan, day: date, occasion: Occasion, *, simulated: bool) -> None:
        is_off = self.is_day_off(day, simulated=simulated, plan=plan)
        record = DayGoal(day, self.place(), 0, simulated, plan.goal, occasion, is_off)
        self._add_goal(record, occasion, self._last_goal_here(day, simulated=simulated))

    def _add_goal(self, record: DayGoal, occasion: Occasion, last: DayGoal | None) -> None:
        record = replace(record, occasion=occasion, number=last.number if last else 0)
        if record != last:
            self.insert(goals=[replace(record, number=record.number + 1)])

    def _last_goal_here(self, day: date, *, simulated: bool) -> DayGoal | None:
        here = (day, self.place(), simulated)
        records = (r for r in self.day_goals(day) if (r.day, r.place, r.simulated) == here)
        return max(records, key=lambda record: record.number, default=None)

    def _unusual_fields(self) -> Values:
        """Of the plan and the settings, as they apply on this computer now."""
        values = fields.of_plan(self.plan())
        for row in self._db.rows("SELECT choices FROM profiles WHERE id = ?", self._profile):
            values |= fields.of_profile(self._db.decoded(row[0], Profile))
        return {name: value for name, value in values.items() if value != fields.usual(name)}

    def place(self) -> str:
        """What tells this computer's copy of the player from the others."""
        rows = self._db.rows("SELECT place FROM profiles WHERE id = ?", self._profile)
        return rows[0][0] if rows else ""

    def _select(self, columns: str, condition: str, *values: object) -> list[sqlite3.Row]:
        query = f"SELECT {columns} WHERE profile = ? AND {condition}"
        return self._db.rows(query, self._profile, *values)

    def _records(self, kind: type[_T], table: str, condition: str, *values: object) -> list[_T]:
        rows = self._select(f"data FROM {table}", condition, *values)
        return [self._db.decoded(row["data"], kind) for row in rows]


def _source(simulated: bool) -> str:
    return "source = 'sim'" if simulated else "source NOT IN ('sim', 'replay')"
