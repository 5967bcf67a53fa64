"""Simulated players follow their daily plan, and the game steers its difficulty to them."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click
import numpy as np

from benchmarks import tables
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.store import Store
from game.activities.base.game import Setup
from game.activities.coach import Coach
from game.activities.headless import calibrated_on, play_headless
from game.activities.timing_advice import timing_advice
from game.app.games import GAMES
from game.session.link import Link
from gestures.clock import ManualClock
from gestures.sources.simulator.player import SKILLS
from gestures.sources.spec import open_source

PLAYS = 36
_WEAK = ("moderate", "severe")


def simulate(skill: str, plays: int = PLAYS) -> list[Play]:
    """Through the simulated signal and the real recogniser. Timing advice is always taken."""
    spec = f"sim:player={skill}" + ",weak" * (skill in _WEAK)
    first = open_source(spec)
    assert first.simulator is not None
    model = calibrated_on(first.simulator)
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
        profile, now = store.create_profile(skill), store.now()
        history = store.history(profile)
        for number in range(plays):
            coach, clock = Coach(history, now.date(), simulated=True), ManualClock()
            link = Link(open_source(f"{spec},seed={number}", clock), clock)
            link.recognise_with(model)
            game, level = GAMES.find(coach.next_up(GAMES.between_songs))
            fit = coach.fit(profile, model.gestures, game)
            rules = game.rules(Setup(fit, np.random.default_rng(number), level))
            play = play_headless(rules, link).summary(game.id, now)
            history.add(play)
            if advice := timing_advice(play, profile):
                profile = profile.changed(**vars(advice))
        return history.plays()[::-1]


def success(plays: list[Play]) -> float:
    return 100 * sum(play.hits for play in plays) / sum(play.notes for play in plays)


def _line(skill: str) -> list[str]:
    plays, cells = simulate(skill), []
    for activity in (SONGS, "balloon"):
        own = [play for play in plays if play.activity == activity]
        later = own[len(own) // 2 :]
        step = np.mean([play.difficulty or 0 for play in later])
        cells += [f"{success(own[:1]):.0f}", f"**{success(later):.0f}**", f"{step:.1f}"]
    return [skill.title(), *cells]


@click.command(help=__doc__)
@click.option("--write", is_flag=True, help="Put the table into docs/benchmarks.md.")
def main(write: bool) -> None:
    header = ["Simulated player", "First song, %", "Later songs, %", "At difficulty"]
    header += ["First ride, %", "Later rides, %", "At difficulty"]
    with ProcessPoolExecutor() as pool:
        table = tables.table(header, pool.map(_line, SKILLS))
    click.echo(table)
    if write:
        tables.write_document({"fit": table})


if __name__ == "__main__":
    main()
