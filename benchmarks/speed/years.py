"""A profile with ten years of daily play, beside one with one year."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from benchmarks.speed.measuring import calibration, median_seconds
from benchmarks.tables import table
from calibration.profiles.plays import Play
from calibration.profiles.records import Reason
from calibration.profiles.store import Store, local_now
from calibration.storage.location import data_folder
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import play_headless
from game.activities.rhythm.game import RHYTHM
from game.app.app import App
from game.app.games import MEASURES
from game.report.writing import write_csv, write_html
from game.session.live_stream import LiveStream
from game.ui.window import open_window
from gestures import Model, train
from gestures.clock import ManualClock
from gestures.sources.simulated import SimulatedSource

_PLAYS_A_DAY = 8


def measure() -> str:
    one, ten = (_times(_filled(years), years) for years in (1, 10))
    rows = []
    for title, a, b in zip(("Opening", "The whole report", "Closing"), one, ten, strict=True):
        ratio = f"{b / a:.1f}"
        rows.append([title, f"{a:.3f}", f"{b:.3f}", ratio])
    return table(["Seconds", "One year", "Ten years", "Ratio"], rows)


def a_song(model: Model) -> Play:
    """As the simulator plays it."""
    rng, clock = np.random.default_rng(0), ManualClock()
    stream = LiveStream(SimulatedSource(rng, clock), clock)
    stream.recognise_with(model)
    play = play_headless(RHYTHM.rules(PlaySetup(PlayerFit(model.gestures), rng, "1")), stream)
    return play.summary(RHYTHM.id, local_now())


def _filled(years: int) -> Path:
    """Each day a band check and eight songs, and each week a recalibration."""
    model, folder = train(calibration()), data_folder() / str(years)
    summary = a_song(model)
    with Store(folder) as store, store.database.transaction():
        player = store.create_profile("Kim")
        for ago in reversed(range(365 * years)):
            day = summary.finished - timedelta(days=ago)
            store.now = day.astimezone
            is_weekly = ago % 7 == 0
            if is_weekly:
                store.add_recording(player, calibration()[0], simulated=True)
            reason = Reason.RECALIBRATION if is_weekly else Reason.ALIGNMENT
            store.add_model(player, model, reason, simulated=True)
            for number in range(1, _PLAYS_A_DAY + 1):
                store.history(player).add(replace(summary, finished=day, level=str(number)))
    return folder


def _times(folder: Path, years: int) -> tuple[float, float, float]:
    def open_home() -> None:
        source = SimulatedSource(np.random.default_rng(0))
        with Store(folder) as store, App(store, source=source) as app:
            app.frame()
            app.navigation.begin_session(store.profile_named("Kim")).home()
            app.frame()

    def report() -> None:
        with Store(folder) as store:
            player = store.profile_named("Kim")
            write_html(
                store, player, folder / "report.html", MEASURES, simulated=True, days=365 * years
            )
            write_csv(store, player, folder / "report.csv", MEASURES)

    def close() -> None:
        with Store(folder) as store:
            store.set_setting("full_screen", "off")  # any change leads to a backup

    with open_window():
        return median_seconds(open_home, 9), median_seconds(report, 1), median_seconds(close, 3)
