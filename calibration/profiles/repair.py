"""Rebuilding a damaged store from what can still be read of it, and from its backup."""

import json
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

import msgspec

from calibration.profiles.plan import Plan
from calibration.profiles.plays import Play
from calibration.profiles.records import Profile, Reason, TypingKind
from calibration.storage.database import (
    BACKUP_NAME,
    FILE_NAME,
    DamagedStoreError,
    Database,
    StoreError,
)
from gestures.errors import FlexbeatError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

Row = dict[str, Any]

# Each raises unless the row can be used. A table comes after those that it refers to.
_CHECKS: dict[str, Callable[[Row], object]] = {
    "settings": lambda row: None,
    "profiles": lambda row: msgspec.json.decode(row["choices"], type=Profile),
    "calibrations": lambda row: json.loads(row["gestures"]),
    "recordings": lambda row: Recording.from_bytes(row["data"]),
    "models": lambda row: Reason(row["reason"]) and row["data"] and Model.from_bytes(row["data"]),
    "plays": lambda row: msgspec.json.decode(row["data"], type=Play),
    "plans": lambda row: msgspec.json.decode(row["data"], type=Plan),
    "typing": lambda row: (
        TypingModel if row["kind"] == TypingKind.MODEL else Recording
    ).from_bytes(row["data"]),
}
_UNREADABLE = (sqlite3.Error, FlexbeatError, KeyError, TypeError, ValueError, msgspec.DecodeError)
_SEARCHED_ON = 10_000  # rows past an unreadable page, before a table counts as ended


def repair(folder: Path) -> str:
    """The damaged file is kept beside the new one. Returns what happened, in words."""
    path, backup = folder / FILE_NAME, folder / BACKUP_NAME
    with suppress(DamagedStoreError):  # a newer or read-only store is refused here
        Database(folder).close()
    names = (folder / f"damaged-{number}.sqlite3" for number in count(1))
    aside = next(name for name in names if not name.exists())
    try:
        with tempfile.TemporaryDirectory(dir=folder, prefix=".repair-") as scratch:
            with closing(Database(Path(scratch))) as new, new.transaction():
                is_whole = _refill(new, path, backup)
                players, results = (
                    new.rows(f"SELECT count(*) FROM {table}")[0][0]
                    for table in ("profiles", "plays")
                )
            if is_whole:
                return "Nothing is damaged, and nothing was changed."
            shutil.copyfile(path, aside)
            path.with_name(f"{FILE_NAME}-journal").unlink(missing_ok=True)
            new.path.replace(path)
    except OSError as error:
        raise StoreError(
            f"Cannot repair {path}: {error.strerror}. Make room, and close other copies."
        ) from error
    return (
        f"Repaired. Players: {players}. Results: {results}. The very latest may be missing. "
        f"The damaged file is kept as {aside.name}."
    )


def _refill(new: Database, path: Path, backup: Path) -> bool:
    """Whether all was sound. The backup serves only damaged tables, so deleted rows stay gone."""
    is_whole = False
    with suppress(*_UNREADABLE), closing(sqlite3.connect(path)) as old:
        is_whole = old.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    for table in _CHECKS:
        if not _copy(table, path, new):
            is_whole = False
            if backup.exists():
                _copy(table, backup, new)
    return is_whole


def _copy(table: str, file: Path, new: Database) -> bool:
    """Row by row, so that a bad page costs only its own. Returns whether every row was sound."""
    columns = [row["name"] for row in new.rows(f"PRAGMA table_info({table})")]
    query = f"SELECT rowid, {', '.join(columns)} FROM {table} WHERE rowid > ? ORDER BY 1 LIMIT 1"
    is_sound, last, failures = True, 0, 0
    with closing(sqlite3.connect(file)) as old:
        while failures < _SEARCHED_ON:
            last += 1
            try:
                if (found := old.execute(query, (last - 1,)).fetchone()) is None:
                    break
                last, failures = max(last, found[0]), 0
                _add(table, dict(zip(columns, found[1:], strict=True)), new)
            except _UNREADABLE as error:
                if isinstance(error, StoreError) and not _is_conflict(error):
                    raise  # the new file cannot be written
                is_sound, failures = False, failures + 1
    return is_sound


def _add(table: str, row: Row, new: Database) -> None:
    _CHECKS[table](row)
    if "created" in row:
        datetime.fromisoformat(row["created"])
    new.insert(table, **row)


def _is_conflict(error: StoreError) -> bool:
    """The row is there already, or belongs to a profile that is not."""
    return isinstance(error.__cause__, sqlite3.IntegrityError)
