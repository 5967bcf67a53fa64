"""Reading what is still sound in a damaged store, and telling what each record is."""

import hashlib
import json
import sqlite3
from collections.abc import Callable, Hashable
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from calibration.profiles.edits import Edit
from calibration.profiles.goals import DayGoal
from calibration.profiles.plays import Play
from calibration.profiles.records import Profile, Reason, TypingKind
from gestures.errors import FlexbeatError
from gestures.libraries import MissingLibraryError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

Row = dict[str, Any]

UNREADABLE = (sqlite3.Error, FlexbeatError, KeyError, TypeError, ValueError, msgspec.DecodeError)
_SEARCHED_ON = 10_000  # rows past an unreadable page, before a table counts as ended


@dataclass(frozen=True)
class Record:
    """Where a sound row is. `identity` is the same in every copy of it, whatever its `number`."""

    file: Path
    number: int
    identity: Hashable
    time: float

    def read(self, table: str, columns: list[str]) -> Row:
        with closing(sqlite3.connect(self.file)) as connection:
            query = f"SELECT {_selected(connection, table, columns)} FROM {table} WHERE rowid = ?"
            values = connection.execute(query, (self.number,)).fetchone()
        return dict(zip(columns, values, strict=True))


def _profile(row: Row) -> Hashable:
    msgspec.json.decode(row["choices"], type=Profile)
    return row["identity"]


def _calibration(row: Row) -> Hashable:
    json.loads(row["gestures"])
    return row["simulated"]


def _recording(row: Row) -> Hashable:
    """By its signal, as redoing a gesture changes the labels of the other rounds."""
    return hashlib.sha256(Recording.from_bytes(row["data"]).samples.tobytes()).digest()


def _model(row: Row) -> Hashable:
    """Not by its content, which is dropped once it is undone or old."""
    if row["data"]:
        with suppress(MissingLibraryError):  # that is no damage
            Model.from_bytes(row["data"])
    return row["simulated"], Reason(row["reason"])


def _play(row: Row) -> Hashable:
    return msgspec.json.encode(msgspec.json.decode(row["data"], type=Play))


def _edit(row: Row) -> Hashable:
    return msgspec.json.decode(row["data"], type=Edit).id


def _goal(row: Row) -> Hashable:
    return msgspec.json.decode(row["data"], type=DayGoal)


def _typing(row: Row) -> Hashable:
    with suppress(MissingLibraryError):
        (TypingModel if row["kind"] == TypingKind.MODEL else Recording).from_bytes(row["data"])
    return hashlib.sha256(row["data"]).digest()


# What tells apart the rows of one player and time. Each raises unless the row can be used.
# A table comes after those that it refers to.
TABLES: dict[str, Callable[[Row], Hashable]] = {
    "settings": lambda row: row["key"],
    "profiles": _profile,
    "calibrations": _calibration,
    "recordings": _recording,
    "models": _model,
    "plays": _play,
    "edits": _edit,
    "goals": _goal,
    "typing": _typing,
}


def readable_records(file: Path, table: str, columns: list[str]) -> tuple[list[Record], bool]:
    """Row by row, so that a bad page costs only its own. Also says whether every row was sound."""
    records, is_sound, last, failures = [], True, 0, 0
    with closing(sqlite3.connect(file)) as connection:
        try:
            selected = _selected(connection, table, columns)
            query = f"SELECT rowid, {selected} FROM {table} WHERE rowid > ? ORDER BY 1 LIMIT 1"
            connection.execute(f"EXPLAIN {query}", (0,)).fetchall()
        except UNREADABLE:  # the table itself cannot be found, so none of its rows can
            return [], False
        while failures < _SEARCHED_ON:
            last += 1
            try:
                if (found := connection.execute(query, (last - 1,)).fetchone()) is None:
                    break
                last, failures = max(last, found[0]), 0
                row = dict(zip(columns, found[1:], strict=True))
                written = row.get("created", row.get("finished", "2000-01-01"))
                time = datetime.fromisoformat(written).timestamp()
                identity = (row.get("profile"), time, TABLES[table](row))
                records.append(Record(file, found[0], identity, time))
            except UNREADABLE:
                is_sound, failures = False, failures + 1
    return records, is_sound


def _selected(connection: sqlite3.Connection, table: str, columns: list[str]) -> str:
    """A store or a backup of version 1 names no sensors."""
    there = {row[1] for row in connection.execute(f"PRAGMA table_info({table})")}
    return ", ".join("''" if name == "sensor" and name not in there else name for name in columns)
