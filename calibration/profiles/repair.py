"""Rebuilding a damaged store from what can still be read of it, and from its backup."""

import shutil
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Hashable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from calibration.profiles.salvage import TABLES, UNREADABLE, Record, Row, readable_records
from calibration.storage.database import (
    BACKUP_NAME,
    FILE_NAME,
    DamagedStoreError,
    Database,
    StoreError,
)

_Calibrations = dict[Hashable, int]
"""A calibration's new number, by its file and old number, and by its player and time."""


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
    with suppress(*UNREADABLE), closing(sqlite3.connect(path)) as old:
        is_whole = old.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    calibrations = _Calibrations()
    for table in TABLES:
        columns = [row["name"] for row in new.rows(f"PRAGMA table_info({table})")]
        records, is_sound = readable_records(path, table, columns)
        if not is_sound and backup.exists():
            records = _merged(records, readable_records(backup, table, columns)[0])
        for record in records:
            try:
                _add(new, table, record.read(table, columns), record.file, calibrations)
            except (sqlite3.Error, TypeError):
                is_sound = False  # its page is damaged in a way that the search stepped over
            except StoreError as error:
                if not isinstance(error.__cause__, sqlite3.IntegrityError):
                    raise  # the new file cannot be written
                is_sound = False  # it belongs to a player or a calibration that is lost
        is_whole &= is_sound
    return is_whole


def _merged(current: list[Record], backed_up: list[Record]) -> list[Record]:
    """Each record once, oldest first.

    Rows are matched by what they hold, because importing a profile gives them new numbers.
    """
    unmatched = defaultdict[Hashable, list[Record]](list)
    for record in reversed(current):
        unmatched[record.identity].append(record)
    restored, old_numbers = [], {}
    for record in backed_up:
        if twins := unmatched[record.identity]:
            old_numbers[twins.pop().number] = record.number
        else:
            restored.append(record)
    if not restored or all(now == before for now, before in old_numbers.items()):
        return sorted(current + restored, key=lambda record: record.number)
    places = [(r.time, old_numbers.get(r.number, r.number)) for r in current]
    places += [(r.time, r.number) for r in restored]
    ordered = sorted(zip(places, current + restored, strict=True), key=lambda pair: pair[0])
    return [record for _, record in ordered]


def _add(new: Database, table: str, row: Row, file: Path, calibrations: _Calibrations) -> None:
    """Players keep their numbers, which other files use. All else is numbered in its new order."""
    number = None if table == "profiles" else row.pop("id", None)
    # A round carries its calibration's time, which finds it under any number.
    when = (row.get("profile"), row.get("simulated"), row.get("created"))
    if row.get("calibration") is not None:
        row["calibration"] = calibrations.get((file, row["calibration"])) or calibrations.get(
            when, -1
        )
    added = new.insert(table, **row)
    if table == "calibrations":
        calibrations[file, number] = calibrations[when] = added
