"""How large a link's folder grows in a year, and how long a sync then takes."""

import time
from dataclasses import replace
from datetime import timedelta

import numpy as np

from benchmarks.speed.measuring import calibration
from benchmarks.speed.years import a_song
from benchmarks.tables import table
from calibration.link.linking import link_at_clinic, link_at_home
from calibration.link.sync import sync_all
from calibration.procedure.importing import import_recordings
from calibration.profiles.records import Reason
from calibration.profiles.store import Store
from calibration.storage.location import data_folder
from gestures import train

_PLAYS_A_DAY = 8
_TOLD = {7: "A week", 91: "Three months", 364: "A year"}


def measure() -> str:
    rng, model, rows = np.random.default_rng(0), train(calibration()), []
    song, shared = a_song(model), data_folder() / "shared"
    shared.mkdir()
    with Store(data_folder() / "clinic") as clinic, Store(data_folder() / "home") as home:
        import_recordings(clinic, kim := clinic.create_profile("Kim"), calibration())
        kim = link_at_home(home, link_at_clinic(clinic, kim, shared), shared).profile
        (sensor,) = home.sensors(kim)
        for day in range(1, max(_TOLD) + 1):
            home.now = clinic.now = (song.finished + timedelta(days=day)).astimezone
            with home.database.transaction():
                if day % 7 == 0:
                    home.add_recording(kim, calibration()[0], simulated=False, sensor=sensor)
                for reason in (Reason.ALIGNMENT, Reason.PLAY if day % 7 else Reason.RECALIBRATION):
                    home.add_model(kim, model, reason, simulated=False, sensor=sensor)
                for _ in range(_PLAYS_A_DAY):  # figures that repeated would pack too well
                    measures = {name: float(rng.random()) for name in song.measures}
                    home.history(kim).add(replace(song, finished=home.now(), measures=measures))
            if day % 7 == 0:
                seconds = [_seconds_of_sync(store) for store in (home, clinic) * 3]
            if day in _TOLD:
                sizes = [path.stat().st_size for path in shared.glob("*/*")]
                times = (f"{seconds[i]:.3f}" for i in (0, 1, -1))
                rows.append([_TOLD[day], str(len(sizes)), f"{sum(sizes) / 1e6:.1f}", *times])
    heads = ["After", "Files", "MB", "Home sends, s", "The clinic fetches, s", "Nothing new, s"]
    return table(heads, rows)


def _seconds_of_sync(store: Store) -> float:
    began = time.process_time()
    sync_all(store)
    return time.process_time() - began
