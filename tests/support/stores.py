"""Data folders with some history, and ways to damage them and to look into them."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from itertools import count

from calibration.profiles.casebook import Note
from calibration.profiles.links import Link, Role
from calibration.profiles.plan import Plan
from calibration.profiles.records import Pace, Reason, TypingKind
from calibration.profiles.seals import KINDS
from calibration.profiles.store import Store
from calibration.storage.database import FILE_NAME
from tests.support.history import NOON, play
from tests.support.simulation import GESTURES

PLAYERS = ("Kimberley", "Leopold")


def on_day(folder, day):
    seconds = count()
    return Store(folder, lambda: NOON + timedelta(days=day, seconds=next(seconds)))


def play_on(folder, day, name="Leopold"):
    with on_day(folder, day) as store:
        store.history(store.profile_named(name)).add(play(-day, title=f"{name}'s song"))


def two_players(folder, model, signal):
    """Each has a record of every kind, and there are three generations of backup."""
    with on_day(folder, 0) as store:
        for number, name in enumerate(PLAYERS):
            player = store.create_profile(name)
            pieces = [signal.cut(i, i + 100) for i in range(900 * number, 900 * number + 300, 100)]
            calibration = store.begin_calibration(player, GESTURES, Pace.SLOW, simulated=False)
            store.save_calibration(replace(calibration, rounds=pieces[:2]))
            store.add_model(player, model, Reason.CALIBRATION, simulated=False)
            store.typing(player, simulated=False).add_recording(TypingKind.TAPS, pieces[2])
            store.history(player).set_plan(Plan(amount=77 + number))
            store.history(player).casebook.add(Note, text=f"{name} is cheerful")
            store.history(player).set_link(Link(Role.CLINIC, bytes(16), f"/{name}", NOON))
    for day, name in enumerate(PLAYERS, 1):
        play_on(folder, day, name)
    return folder


def sql(file, statement, *values):
    with closing(sqlite3.connect(file)) as connection, connection:
        return connection.execute(statement, values).fetchall()


def records(folder, name=None, file=FILE_NAME):
    """Of one player or of all: in order, and without the rows' numbers."""
    found = {}
    with closing(sqlite3.connect(folder / file)) as connection:
        connection.row_factory = sqlite3.Row
        names = dict(map(tuple, connection.execute("SELECT id, name FROM profiles")))
        times = dict(map(tuple, connection.execute("SELECT id, created FROM calibrations")))
        for table in KINDS:
            rows = [dict(row) for row in connection.execute(f"SELECT * FROM {table} ORDER BY id")]
            for row in rows:
                number = row.pop("id")
                row["profile"] = names.get(row.get("profile", number))
                row["calibration"] = times.get(row.get("calibration"))
            found[table] = [row for row in rows if name in (None, row["profile"])]
    return found


def flip(file, near, offset=0, bits=1):
    """One byte, as a failing disk would: `offset` from where `near` first stands."""
    data = bytearray(file.read_bytes())
    data[data.index(near) + offset] ^= bits
    file.write_bytes(data)


def traces_of(folder, name):
    """Pieces of bytes that only this player's records have."""
    theirs = records(folder, name)
    blobs = [row["data"] for table in ("recordings", "typing") for row in theirs[table]]
    words = (name, name.casefold(), theirs["profiles"][0]["identity"])
    return [word.encode() for word in words] + [blob[len(blob) // 2 :][:24] for blob in blobs]


def files_with(folder, traces):
    files = (file for file in folder.rglob("*") if file.is_file())
    return [file.name for file in files if any(trace in file.read_bytes() for trace in traces)]
