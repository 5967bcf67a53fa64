"""A clinic's store: 200 linked players, each with a year of daily play."""

import os
import subprocess
import sys
import time
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from benchmarks.speed.measuring import calibration, median_seconds
from benchmarks.tables import table
from calibration.profiles.casebook import CheckIn, Feeling
from calibration.profiles.links import SECRET_BYTES, Link, Peer, Role
from calibration.profiles.plan import DayGoal, Occasion, Plan
from calibration.profiles.store import Store, local_now
from calibration.storage.location import data_folder
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import play_headless
from game.activities.rhythm.game import RHYTHM
from game.app.app import App
from game.session.live_stream import LiveStream
from game.ui.window import open_window
from gestures import train
from gestures.clock import ManualClock
from gestures.sources.simulated import SimulatedSource

_PLAYERS, _DAYS, _PLAYS_A_DAY = 200, 365, 4


def measure() -> str:
    fill(data_folder())
    rows = ([title, f"{seconds:.2f}"] for title, seconds in times(data_folder()).items())
    return table([f"{_PLAYERS} players with a year each", "Seconds"], rows)


def fill(folder: Path) -> None:
    """One simulated song stands for every play. Each day also has its goal and its answers."""
    rng, clock, model = np.random.default_rng(0), ManualClock(), train(calibration())
    stream, now = LiveStream(SimulatedSource(rng, clock), clock), local_now()
    stream.recognise_with(model)
    song = play_headless(RHYTHM.rules(PlaySetup(PlayerFit(model.gestures), rng, "1")), stream)
    play = replace(song.summary(RHYTHM.id, now), source="myo")
    times = [now - timedelta(days=ago) for ago in reversed(range(_DAYS))]
    link = Link(Role.CLINIC, bytes(SECRET_BYTES), str(folder / "shared"), times[0], now.date())
    with Store(folder, lambda: times[0]) as store, store.database.transaction():
        for number in range(_PLAYERS):
            history = store.history(store.create_profile(f"Player {number}"))
            history.set_link(replace(link, peers={"home": Peer(1, now)}, plays_came=now))
            for stamp, then in enumerate(times):
                for _ in range(_PLAYS_A_DAY):
                    history.insert_play(replace(play, finished=then), stamp)
                day, answer = then.date(), Feeling.NOT_AT_ALL
                history.insert(goals=[DayGoal(day, "home", 1, False, Plan().goal, Occasion.PLAYED)])
                history.casebook.add(CheckIn, day, simulated=False, pain=answer, tiredness=answer)


def times(folder: Path) -> dict[str, float]:
    def command(*words: str) -> None:
        environment = os.environ | {"FLEXBEAT_HOME": str(folder)}
        program = [sys.executable, "-m", "game", *words]
        subprocess.run(program, env=environment, check=True, capture_output=True)

    found = {
        "`flexbeat --version`, for comparison": median_seconds(lambda: command("--version"), 5),
        "`flexbeat caseload --json`": median_seconds(lambda: command("caseload", "--json"), 5),
    }
    began = time.perf_counter()
    with open_window(), Store(folder) as store:
        store.back_up()
        with App(store) as app:
            app.frame()
            found["Opening the store and the first screen"] = time.perf_counter() - began

            def caseload() -> None:
                app.navigation.caseload()
                app.frame()

            def page() -> None:
                last = store.profiles()[-1]
                app.navigation.begin_session(last, leave=app.navigation.players).therapist()
                app.frame()

            found["The caseload, until it is drawn"] = median_seconds(caseload, 5)
            found["A player's page"] = median_seconds(page, 5)
            store.set_setting("full_screen", "off")  # any change leads to a backup
            began = time.perf_counter()
    return found | {"Closing, with the backup": time.perf_counter() - began}
