"""Telling a sound record from a damaged or a missing one.

The table `seals` lists the records that the store must hold. Each has a key, which is the same in
every copy of the store whatever the row's number, and a checksum. A record that Flexbeat removes
takes its seal along. A changed one loses its checksum, until it has been read through and sealed.
"""

import hashlib
import json
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from operator import itemgetter
from typing import Any, TypeVar

import msgspec

from calibration.profiles.casebook import AnyItem
from calibration.profiles.edits import Edit
from calibration.profiles.links import Link
from calibration.profiles.plan import DayGoal
from calibration.profiles.plays import Play
from calibration.profiles.records import Pace, Profile, Reason, TypingKind
from calibration.storage.database import Database
from gestures.errors import FlexbeatError
from gestures.libraries import MissingLibraryError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

Row = dict[str, Any]
_Record = TypeVar("_Record")
_UNREADABLE = (FlexbeatError, KeyError, TypeError, ValueError, msgspec.DecodeError)


@dataclass(frozen=True)
class Kind:
    """`read` raises unless the record can be used. `marks` never change, and tell one player's
    records apart."""

    read: Callable[[Row], object]
    marks: Callable[[Row], object]


def _json(kind: type[_Record], column: str = "data") -> Callable[[Row], _Record]:
    return lambda row: msgspec.json.decode(row[column], type=kind)


def _calibration(row: Row) -> object:
    return json.loads(row["gestures"]), Pace(row["pace"])


def _model(row: Row) -> object:
    return Reason(row["reason"]), row["data"] is None or Model.from_bytes(row["data"])


def _typing(row: Row) -> object:
    is_model = TypingKind(row["kind"]) is TypingKind.MODEL
    return (TypingModel if is_model else Recording).from_bytes(row["data"])


def _goal_marks(row: Row) -> object:
    goal = _json(DayGoal)(row)
    return goal.day, goal.place, goal.simulated, goal.number


def _item(row: Row) -> AnyItem:
    return msgspec.json.decode(row["data"], type=AnyItem)


_MADE = ("created", "simulated", "sensor")
# A table comes after those that it refers to.
KINDS = {
    "profiles": Kind(_json(Profile, "choices"), itemgetter("identity")),
    "calibrations": Kind(_calibration, itemgetter(*_MADE)),
    "recordings": Kind(lambda row: Recording.from_bytes(row["data"]), itemgetter(*_MADE)),
    "models": Kind(_model, itemgetter(*_MADE, "reason")),
    "plays": Kind(_json(Play), itemgetter("finished", "activity", "level")),
    "edits": Kind(_json(Edit), lambda row: _json(Edit)(row).id),
    "goals": Kind(_json(DayGoal), _goal_marks),
    "typing": Kind(_typing, itemgetter(*_MADE, "kind")),
    "casebook": Kind(_item, lambda row: _item(row).id),
    "links": Kind(_json(Link), lambda _: None),
}


def digest(*parts: object) -> int:
    """A number for SQLite, from which the parts cannot be read back."""
    hashed = hashlib.blake2b(msgspec.msgpack.encode(parts), digest_size=8)
    return int.from_bytes(hashed.digest(), signed=True)


def is_readable(table: str, row: Row) -> bool:
    try:
        KINDS[table].read(row)
    except MissingLibraryError:  # that is no damage
        pass
    except _UNREADABLE:
        return False
    return has_readable_dates(row)


def has_readable_dates(row: Row) -> bool:
    try:
        for column in ("created", "finished", "day"):
            if isinstance(row.get(column), str | bytes):
                datetime.fromisoformat(row[column])
    except _UNREADABLE:
        return False
    return True


def is_sound(table: str, row: Row, key: int, checksum: int | None) -> bool:
    return is_readable(table, row) if checksum is None else checksum == _checksum(row, key)


def _checksum(row: Row, key: int) -> int:
    return zlib.crc32(msgspec.msgpack.encode((key, row)))


class Keys:
    """Makes the keys of one table's rows. Rows with the same marks are numbered in their order."""

    def __init__(self, table: str, is_taken: Callable[[int], object]) -> None:
        self._table, self._is_taken = table, is_taken
        self._twins = defaultdict[int, Iterator[int]](count)

    def new(self, identity: str, row: Row) -> int:
        try:
            marks = digest(self._table, identity, KINDS[self._table].marks(row))
        except _UNREADABLE:
            marks = digest(self._table, identity)
        keys = (digest(marks, twin) for twin in self._twins[marks])
        return next(key for key in keys if not self._is_taken(key))


def follow_changes(db: Database) -> None:
    """Only on this connection, so that what anything else removes is missed."""
    db.rows("PRAGMA temp_store = MEMORY")  # or players' data could be left in another folder
    for table in KINDS:
        db.rows(
            f"CREATE TEMP TRIGGER {table}_removed AFTER DELETE ON {table} "
            f"BEGIN DELETE FROM seals WHERE kind = '{table}' AND number = OLD.id; END"
        )
    db.before_commit = _list_new  # an import replaces rows, which must never be off the list


def _list_new(db: Database) -> None:
    players = dict(map(tuple, db.rows("SELECT id, identity FROM profiles")))
    for table in KINDS:
        keys = Keys(table, lambda key: db.rows("SELECT 1 FROM seals WHERE key = ?", key))
        ((last,),) = db.rows("SELECT coalesce(max(number), 0) FROM seals WHERE kind = ?", table)
        for row in map(as_dict, db.each(f"SELECT * FROM {table} WHERE id > ? ORDER BY id", last)):
            if (player := players.get(row.get("profile", row["id"]))) is None:
                raise db.damaged(f"one of its {table} belongs to no player")
            key = keys.new(player, row)
            db.rows("INSERT INTO seals VALUES (?, ?, ?, NULL)", table, row["id"], key)


def seal(db: Database) -> None:
    """Read each new or changed record through, and note its checksum."""
    with db.transaction():
        _list_new(db)
        for table in KINDS:
            query = "SELECT number, key FROM seals WHERE kind = ? AND checksum IS NULL"
            for number, key in db.rows(query, table):
                found = db.rows(f"SELECT * FROM {table} WHERE id = ?", number)
                if not found or not is_readable(table, row := dict(found[0])):
                    raise db.damaged(f"one of its {table} cannot be read")
                db.rows("UPDATE seals SET checksum = ? WHERE key = ?", _checksum(row, key), key)


def has_unsealed(db: Database) -> bool:
    """As after a run that was killed."""
    ((sealed,),) = db.rows("SELECT count(checksum) FROM seals")
    return sealed != sum(db.rows(f"SELECT count(*) FROM {table}")[0][0] for table in KINDS)


def require_listed(db: Database) -> None:
    """A quick count, which reads no record."""
    for table in KINDS:
        query = f"SELECT (SELECT count(*) FROM {table}) < count(*) FROM seals WHERE kind = ?"
        if db.rows(query, table)[0][0]:
            raise db.damaged(f"some of its {table} are missing")


def require_sound(db: Database, tables: Iterable[str] = KINDS) -> None:
    """Every record is there, and is as it was written."""
    for table in tables:
        query = "SELECT number, key, checksum FROM seals WHERE kind = ?"
        seals = {number: (key, checksum) for number, key, checksum in db.rows(query, table)}
        last = max(seals, default=0)
        for row in map(as_dict, db.each(f"SELECT * FROM {table}")):
            is_listed = row["id"] in seals or row["id"] > last
            if not is_listed or not is_sound(table, row, *seals.pop(row["id"], (0, None))):
                raise db.damaged(f"one of its {table} is garbled")
        if seals:
            raise db.damaged(f"some of its {table} are missing")


def sound_rows(db: Database, table: str, player: int) -> list[Row]:
    """One player's, oldest first. Damage raises, or it would be written anew and pass for sound."""
    owner = "id" if table == "profiles" else "profile"
    query = (
        f"SELECT t.*, key, checksum FROM {table} AS t LEFT JOIN seals "
        f"ON seals.kind = '{table}' AND number = t.id WHERE t.{owner} = ? ORDER BY t.id"
    )
    rows = list(map(as_dict, db.rows(query, player)))
    if not all(is_sound(table, row, row.pop("key"), row.pop("checksum")) for row in rows):
        raise db.damaged(f"one of its {table} is garbled")
    return rows


def as_dict(row: sqlite3.Row) -> Row:
    return dict(zip(row.keys(), row, strict=True))
