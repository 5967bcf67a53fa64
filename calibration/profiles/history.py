"""One person's plays and plans."""

import sqlite3
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime

from calibration.profiles.plan import Dose, Plan
from calibration.profiles.plays import Play
from calibration.profiles.records import Reason
from calibration.storage.database import Database, encoded


@dataclass(frozen=True)
class Best:
    """Over the completed plays of one level. `latest` grows with how recent the last one is."""

    stars: int
    score: int
    plays: int
    latest: int


@dataclass(frozen=True)
class Plans:
    """Every plan with the day on which it was set, oldest first."""

    changes: list[tuple[date, Plan]]
    met_before_a_change: frozenset[date] = frozenset()

    def on(self, day: date) -> Plan:
        index = bisect_right(self.changes, day, key=lambda change: change[0])
        return self.changes[index - 1][1] if index else Plan()

    def is_met(self, day: date, doses: dict[date, Dose]) -> bool:
        return day in self.met_before_a_change or self.on(day).is_met(doses.get(day, Dose()))


class History:
    """Where `simulated` is asked for, False means a person's own play: no replay either."""

    def __init__(self, database: Database, profile_id: int, now: Callable[[], datetime]) -> None:
        self._db = database
        self._profile = profile_id
        self._now = now

    def add(self, play: Play) -> None:
        # Beside the whole record stand the fields that are searched or added up.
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
            data=encoded(play),
        )

    def plays(self, limit: int = -1) -> list[Play]:
        """From any source, newest first."""
        return self._plays("1 ORDER BY id DESC LIMIT ?", limit)

    def since(self, day: date, *, simulated: bool) -> list[Play]:
        """Oldest first."""
        return self._plays(f"day >= ? AND {_source(simulated)} ORDER BY +id", day.isoformat())

    def latest(self, activity: str, limit: int, *, simulated: bool) -> list[Play]:
        """Newest first."""
        condition = f"+activity = ? AND {_source(simulated)} ORDER BY id DESC LIMIT ?"
        return self._plays(condition, activity, limit)

    def count(self) -> int:
        """Of the plays from any source."""
        return self._db.rows("SELECT count(*) FROM plays WHERE profile = ?", self._profile)[0][0]

    def last_tried(self, activity: str, *, simulated: bool) -> dict[str, int]:
        """For each level that was begun, a number that grows with how recently."""
        rows = self._db.rows(
            "SELECT level, max(id) FROM plays WHERE profile = ? AND activity = ? "
            f"AND {_source(simulated)} GROUP BY level",
            *(self._profile, activity),
        )
        return dict(map(tuple, rows))

    def doses(self, since: date, *, simulated: bool) -> dict[date, Dose]:
        """For each day with play. Time in which no move was made is no exercise."""
        rows = self._db.rows(
            "SELECT day, sum(repetitions), sum(seconds) FROM plays WHERE profile = ? AND day >= ? "
            f"AND repetitions > 0 AND {_source(simulated)} GROUP BY day",
            *(self._profile, since.isoformat()),
        )
        return {date.fromisoformat(day): Dose(count, seconds) for day, count, seconds in rows}

    def bests(self, activity: str, *, simulated: bool) -> dict[str, Best]:
        rows = self._db.rows(
            "SELECT level, max(stars), max(score), count(*), max(id) FROM plays WHERE profile = ? "
            f"AND activity = ? AND completed AND {_source(simulated)} GROUP BY level",
            *(self._profile, activity),
        )
        return {level: Best(*figures) for level, *figures in rows}

    def recalibrations(self, *, simulated: bool) -> list[date]:
        """The days on which a calibration, full or quick, changed what the signal means."""
        rows = self._db.rows(
            "SELECT DISTINCT substr(created, 1, 10) FROM models WHERE profile = ? "
            "AND simulated = ? AND reason IN (?, ?) ORDER BY 1",
            *(self._profile, simulated, Reason.CALIBRATION, Reason.RECALIBRATION),
        )
        return [date.fromisoformat(row[0]) for row in rows]

    def plans(self) -> Plans:
        changes = [
            (date.fromisoformat(row["created"][:10]), self._db.decoded(row["data"], Plan))
            for row in self._plan_rows()
        ]
        return Plans(changes)

    def plan(self) -> Plan:
        return self.plans().on(date.max)

    def plans_as_played(self, *, simulated: bool) -> Plans:
        """With the days whose goal was reached before the plan changed on them. They stay met."""
        met, before = set(), Plan()
        for row in self._plan_rows():
            day = row["created"][:10]
            ((count, seconds),) = self._db.rows(
                "SELECT total(repetitions), total(seconds) FROM plays WHERE profile = ? "
                f"AND day = ? AND finished <= ? AND repetitions > 0 AND {_source(simulated)}",
                *(self._profile, day, row["created"]),
            )
            if before.is_met(Dose(int(count), seconds)):
                met.add(date.fromisoformat(day))
            before = self._db.decoded(row["data"], Plan)
        return replace(self.plans(), met_before_a_change=frozenset(met))

    def set_plan(self, plan: Plan) -> None:
        """A plan that was played under is kept, so that adherence is not rewritten."""
        now = self._now()
        today = now.date().isoformat()
        with self._db.transaction():
            ((played,),) = self._db.rows(
                "SELECT max(finished) FROM plays WHERE profile = ? AND day = ?",
                *(self._profile, today),
            )
            self._db.rows(
                "DELETE FROM plans WHERE profile = ? AND created > ?",
                *(self._profile, played or today),
            )
            self._db.insert(
                "plans", profile=self._profile, created=now.isoformat(), data=encoded(plan)
            )

    def _plan_rows(self) -> list[sqlite3.Row]:
        """Oldest first."""
        query = "SELECT * FROM plans WHERE profile = ? ORDER BY substr(created, 1, 10), id"
        return self._db.rows(query, self._profile)

    def _plays(self, condition: str, *values: object) -> list[Play]:
        query = f"SELECT data FROM plays WHERE profile = ? AND {condition}"
        return [
            self._db.decoded(r["data"], Play) for r in self._db.rows(query, self._profile, *values)
        ]


def _source(simulated: bool) -> str:
    return "source = 'sim'" if simulated else "source NOT IN ('sim', 'replay')"
