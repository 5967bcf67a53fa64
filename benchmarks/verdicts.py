"""How often the report calls a player better or worse, over six made-up weeks."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import click
import numpy as np

from benchmarks import tables
from benchmarks.following_the_plan import PlanFollower
from calibration.profiles.plan import Goals, Plan
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.store import Store
from game.app.games import GAMES, MEASURES
from game.report.change import Verdict, changes
from game.report.progress import Progress
from game.report.summary import answer
from game.session.measures import Better

_DAYS, _PLAYERS = 42, 400
_BETWEEN_FORTNIGHTS = 28  # days, from the middle of one to that of the other
_START = datetime(2026, 1, 5, 16, tzinfo=UTC)
_LIKENESSES = (0.0, 0.3, 0.6, 0.8)
_MEASURES = [(g.activity, m) for g in MEASURES for panel in g.panels.values() for m in panel]
_SCATTER = {"": 1.0}  # by unit, and else 0.05: all above the least that the report assumes


def made_up(rng: np.random.Generator, likeness: float, gain: float, only: str = "") -> Progress:
    """`likeness` is the correlation of a day with the next. Every measure, or `only` one of the
    songs', improves steadily by `gain` standard deviations from one fortnight to the other."""
    # A good day is partly good for every measure.
    fresh = 0.5 * rng.normal(size=(_DAYS, 1)) + 0.75**0.5 * rng.normal(size=(_DAYS, len(_MEASURES)))
    form, plays = fresh[0], []
    tests = {game.id for game in GAMES.assessments}
    for day in range(_DAYS):
        form = likeness * form + (1 - likeness**2) ** 0.5 * fresh[day] if day else form
        found: dict[str, dict[str, float]] = {}
        for (activity, measure), today in zip(_MEASURES, form, strict=True):
            improves = not only or (activity, measure.name) == (SONGS, only)
            skill = today + improves * gain * day / _BETWEEN_FORTNIGHTS
            value = 10 + (skill if measure.better is Better.HIGHER else -skill)
            found.setdefault(activity, {})[measure.name] = value * _SCATTER.get(measure.unit, 0.05)
        is_played, when = rng.random() < 5 / 7, _START + timedelta(days=day)
        for activity, measures in found.items():
            is_chosen = is_played and (activity == SONGS or rng.random() < 0.4)
            if day % 7 == 0 if activity in tests else is_chosen:
                plays.append(
                    Play(when, activity, "", "", "sim", 60, 0, 0, 0, 0, 0, 9, measures=measures)
                )
    first, last = _START.date(), _START.date() + timedelta(days=_DAYS)
    return Progress(first, last, first, True, plays, {}, Goals([], Plan().goal), [], set(), [])


def called(progress: Progress) -> set[Verdict]:
    return {each.verdict for each in changes(progress, MEASURES)} & {Verdict.BETTER, Verdict.WORSE}


def played(skill: str) -> Progress:
    """A simulated player, who cannot change, follows the default plan in the real games."""
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder), lambda: _START) as store:
        player = PlanFollower(store, skill)
        for day in (day for day in range(_DAYS) if day % 7 not in (2, 6)):
            now = _START + timedelta(days=day)
            while not player.history.is_done(now.date(), simulated=True):
                player.play_next(now := now + timedelta(minutes=2))
        return Progress.read(player.history, now.date(), None, simulated=True)


def _row(name: str, gain: float, only: str = "") -> list[str]:
    cells = [name]
    for likeness in _LIKENESSES:
        rng = np.random.default_rng(0)
        calls = [called(made_up(rng, likeness, gain, only)) for _ in range(_PLAYERS)]
        shares = (np.mean([v in each for each in calls]) for v in (Verdict.BETTER, Verdict.WORSE))
        cells.append(" / ".join(f"{100 * share:.1f}" for share in shares))
    return cells


@click.command(help=__doc__)
@click.option("--write", is_flag=True, help="Put the tables into benchmarks/README.md.")
def main(write: bool) -> None:
    rows = [
        _row("No change", 0),
        *(_row(f"Every measure gains {gain} SD", gain) for gain in (1, 2, 3)),
        _row("One measure gains 3 SD", 3, "let_go_time"),
    ]
    header = ["Called better / worse, %", *(f"Correlation {each:g}" for each in _LIKENESSES)]
    skills = ("able", "mild", "moderate", "severe")
    answers = ([skill.title(), answer(changes(played(skill), MEASURES))] for skill in skills)
    found = {
        "verdicts": tables.table(header, rows),
        "verdicts-played": tables.table(["Simulated player", "The report's answer"], answers),
    }
    click.echo("\n\n".join(found.values()))
    if write:
        tables.write_document(found)


if __name__ == "__main__":
    main()
