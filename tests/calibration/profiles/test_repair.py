"""Repair from a backup that is older than the rows' present numbers."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from calibration.profiles.plan import Plan
from calibration.profiles.records import Pace, Reason, TypingKind
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from calibration.storage.database import BACKUP_NAME, FILE_NAME
from calibration.storage.location import data_folder
from tests.support.history import NOON, play
from tests.support.simulation import GESTURES

TABLES = ("calibrations", "recordings", "models", "plays", "edits", "goals", "typing")


def add_a_day(store, kim, model, signal, day):
    minutes = count()
    store.now = lambda: NOON + timedelta(days=day, minutes=next(minutes))
    pieces = [signal.cut(100 * (9 * day + i), 100 * (9 * day + i + 1)) for i in range(4)]
    calibration = store.begin_calibration(kim, GESTURES, Pace.SLOW, simulated=False)
    store.save_calibration(replace(calibration, rounds=pieces[:3]))
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    store.typing(kim, simulated=False).add_recording(TypingKind.TAPS, pieces[3])
    store.history(kim).set_plan(Plan(amount=10 + day))
    for _ in range(2):  # two that are alike are still two
        store.history(kim).add(play(-day - 0.1))


def everything():
    """In order, and without the rows' numbers."""
    with closing(sqlite3.connect(data_folder() / FILE_NAME)) as connection:
        rows = {t: connection.execute(f"SELECT * FROM {t} ORDER BY id").fetchall() for t in TABLES}
    place = {row[0]: i for i, row in enumerate(rows["calibrations"])}
    rows["recordings"] = [(*row[:2], place[row[2]], *row[3:]) for row in rows["recordings"]]
    return {table: [row[1:] for row in found] for table, found in rows.items()}


@pytest.mark.parametrize("which", ["min", "max"])
@pytest.mark.parametrize("table", TABLES)
def test_each_record_comes_back_once_and_in_its_place(table, which, model, rounds, tmp_path):
    with Store() as store:
        kim = store.create_profile("Kim")
        for day in range(3):
            add_a_day(store, kim, model, rounds[0], day)
    older_backup = (data_folder() / BACKUP_NAME).read_bytes()
    with Store() as store:
        export_profile(store, kim, tmp_path / "kim.flexbeat")
        import_profile(store, tmp_path / "kim.flexbeat")
    (data_folder() / BACKUP_NAME).write_bytes(older_backup)
    before, column = everything(), "gestures" if table == "calibrations" else "data"
    with closing(sqlite3.connect(data_folder() / FILE_NAME)) as connection, connection:
        victim = f"id = (SELECT {which}(id) FROM {table})"
        connection.execute(f"UPDATE {table} SET {column} = x'7b' WHERE {victim}")
    assert "Results: 6." in repair(data_folder())
    assert everything() == before
