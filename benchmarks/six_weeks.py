"""An able and a weak simulated player follow the same plan for 42 days."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

import click
import numpy as np

from benchmarks import tables
from benchmarks.fit import success
from benchmarks.following_the_plan import PlanFollower
from calibration.profiles.plan import Plan
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.store import Store
from game.activities.base.rests import RestPlanner
from game.activities.coach import Coach
from game.activities.journey.progress import read_journey
from game.activities.rhythm.chart import Note
from game.activities.rhythm.rules import Judge

DAYS = 42
PLAN = Plan(amount=300, days_a_week=7)
_PLAYERS = {"Able": "able", "Weak": "severe"}
_SITTING_SECONDS = 15 * 60
_MENU_SECONDS = 10  # between two plays
_START = datetime(2026, 1, 5, 16, tzinfo=UTC)


@dataclass
class Day:
    """`seconds` include rests and menus. `reached` is the day of the journey at its end."""

    plays: list[Play] = field(default_factory=list)
    charts: list[tuple[Note, ...]] = field(default_factory=list)
    seconds: float = 0.0
    reached: int = 0

    @property
    def moves(self) -> int:
        return sum(play.repetitions for play in self.plays)


def simulate(skill: str, days: int = DAYS) -> list[Day]:
    """Each day ends when the goal is met, or with the song in which 15 minutes pass."""
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder), lambda: _START) as store:
        player = PlanFollower(store, skill)
        player.history.set_plan(PLAN)
        return [_day(player, _START + timedelta(days=number)) for number in range(days)]


def _day(player: PlanFollower, start: datetime) -> Day:
    day, rests = Day(), RestPlanner()
    coach = Coach(player.history, start.date(), simulated=True)
    while day.seconds < _SITTING_SECONDS and not PLAN.goal.is_met(coach.dose()):
        if owed := rests.rest_owed(PLAN, day.seconds):
            day.seconds += owed
            rests.rested()
        play, rules = player.play_next(start + timedelta(seconds=day.seconds))
        day.plays.append(play)
        day.charts += [rules.chart.notes] if isinstance(rules, Judge) else []
        rests.played(play.seconds, day.seconds + play.seconds)
        day.seconds += play.seconds + _MENU_SECONDS
    day.reached = read_journey(player.history, start.date(), simulated=True).day
    return day


def _column(skill: str) -> dict[str, str]:
    days = simulate(skill)
    songs = [play for day in days for play in day.plays if play.activity == SONGS]
    charts = [chart for day in days for chart in day.charts]
    paces = [day.moves * _SITTING_SECONDS / day.seconds for day in days]
    news = np.diff([0, *(day.reached for day in days)])
    return {
        "Days that brought something new": f"{np.count_nonzero(news)} of {len(days)}",
        "Minutes a day, with rests and menus": f"{np.mean([d.seconds for d in days]) / 60:.1f}",
        "Moves a day": f"{np.mean([day.moves for day in days]):.0f}",
        "Moves in 15 minutes, mean": f"{np.mean(paces):.0f}",
        "... on the slowest day": f"{min(paces):.0f}",
        "Notes hit, %": f"{success(songs):.0f}",
        "Difficulty, mean": f"{np.mean([play.difficulty or 0 for play in songs]):.1f}",
        "Charts played": str(len(charts)),
        "... that had been played before": str(len(charts) - len(set(charts))),
    }


@click.command(help=__doc__)
@click.option("--write", is_flag=True, help="Put the table into benchmarks/README.md.")
def main(write: bool) -> None:
    with ProcessPoolExecutor() as pool:
        columns = list(pool.map(_column, _PLAYERS.values()))
    rows = ([name, *(column[name] for column in columns)] for name in columns[0])
    click.echo(table := tables.table(["Simulated player", *_PLAYERS], rows))
    if write:
        tables.write_document({"six-weeks": table})


if __name__ == "__main__":
    main()
