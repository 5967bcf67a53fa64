"""The generations of backup beside the store: their files, and which of them are kept.

Before each backup the store notes a revision, with a random token. So a store that lacks a backup's
last token is not the one that was backed up, whatever any clock says.
"""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date
from itertools import count
from pathlib import Path

from calibration.storage.database import (
    BACKUP_NAME,
    DamagedStoreError,
    Database,
    StoreError,
    unusable,
)

OLDER_BYTES = 500_000_000  # for the older generations together
ALWAYS_KEPT = 2  # older generations, however large
_LAST_AGE_GROUP = 7  # 64 days and more
_LOCK_NAME, _LOCK_SECONDS = ".backups.lock", 30.0


def generations(folder: Path) -> list[Path]:
    """Newest first."""
    older = sorted(folder.glob(f"backup-{'[0-9]' * 6}.sqlite3"), reverse=True)
    return [folder / BACKUP_NAME, *older] if (folder / BACKUP_NAME).exists() else older


@contextmanager
def locked(folder: Path, name: str = _LOCK_NAME) -> Iterator[None]:
    """One Flexbeat at a time backs up, repairs or deletes. A killed one lets go."""
    try:
        with closing(sqlite3.connect(folder / name, _LOCK_SECONDS)) as lock:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
            yield
    except (OSError, sqlite3.Error) as error:
        raise unusable(folder, error) from error


def add_revision(store: Database, today: date) -> None:
    store.insert("revisions", token=secrets.randbits(63), day=today.isoformat())


def last_token(db: Database) -> int | None:
    """None if it was never backed up, or is from a release that noted no revisions."""
    if "revisions" not in db.tables():
        if not db.tables():
            raise db.damaged("it is empty")
        return None
    rows = db.rows("SELECT token FROM revisions ORDER BY id DESC LIMIT 1")
    return rows[0][0] if rows else None


def knows(db: Database, token: int) -> bool:
    return bool(db.rows("SELECT 1 FROM revisions WHERE token = ?", token))


def put_in_place(file: Path, place: Path) -> None:
    with file.open("r+b") as written:
        os.fsync(written.fileno())
    file.replace(place)


def unused_damaged_name(folder: Path) -> Path:
    names = (folder / f"damaged-{number}.sqlite3" for number in count(1))
    return next(name for name in names if not name.exists())


def add_generation(checked: Path) -> None:
    """The file becomes the newest backup. Only then is any older one given up."""
    folder = checked.parent
    newest = folder / BACKUP_NAME
    if newest.exists():
        numbers = [int(path.stem[-6:]) for path in generations(folder)[1:]]
        newest.rename(folder / f"backup-{max(numbers, default=0) + 1:06}.sqlite3")
    put_in_place(checked, newest)
    with suppress(OSError, StoreError):  # one that is in use goes the next time
        _thin(folder)


def _thin(folder: Path) -> None:
    """Keep the one before the newest, and the oldest of each age: 0, 1, 2-3, 4-7 days and so on.

    Age counts the different dates on which a backup was made. So no burst of runs and no leap of
    the clock makes more than one day pass, and the very first backup stays in any case.
    """
    newest, *older = generations(folder)
    today, readable, oldest_of = _days(newest), [], {}
    for path in older:
        try:
            age = max(0, today - _days(path))
        except DamagedStoreError:
            path.rename(unused_damaged_name(folder))
        else:
            readable.append(path)
            oldest_of[min(age.bit_length(), _LAST_AGE_GROUP)] = path
    kept = [path for path in readable if path == readable[0] or path in oldest_of.values()]
    while len(kept) > ALWAYS_KEPT and sum(path.stat().st_size for path in kept) > OLDER_BYTES:
        del kept[0]  # the youngest differs least from the newest
    for path in set(readable) - set(kept):
        path.unlink()


def _days(path: Path) -> int:
    with Database(path) as db:
        if last_token(db) is None:
            return 0
        return db.rows("SELECT count(DISTINCT day) FROM revisions")[0][0]
