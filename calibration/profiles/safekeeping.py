"""Opening the store only if it is the one that was backed up, and backing it up when it closes."""

import logging
import uuid
from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path

from calibration.profiles import seals
from calibration.storage import backups
from calibration.storage.database import (
    BACKUP_NAME,
    FILE_NAME,
    REPAIR_ADVICE,
    DamagedStoreError,
    Database,
    StoreError,
    UnusableStoreError,
    unusable,
)

_SUSPECT = ".needs-repair"  # damage was found while closing, when nobody could be asked
# Of these, releases before version 3 of the store removed nothing but with its player.
_LASTING = (
    "SELECT identity FROM profiles",
    "SELECT identity, finished FROM plays JOIN profiles AS p ON p.id = profile",
    "SELECT identity, m.created FROM models AS m JOIN profiles AS p ON p.id = profile",
    "SELECT identity, c.created FROM calibrations AS c JOIN profiles AS p ON p.id = profile",
    "SELECT identity, r.created FROM recordings AS r JOIN profiles AS p ON p.id = profile "
    "WHERE calibration IS NULL",
)


def open_store(folder: Path, today: date) -> Database:
    """A new one is begun only where there is no backup. Raises if it needs repair."""
    path = folder / FILE_NAME
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        is_backed_up = bool(backups.generations(folder))
        if is_backed_up and not path.exists():
            raise DamagedStoreError(f"{path} is missing, but it has a backup. {REPAIR_ADVICE}")
    except OSError as error:
        raise unusable(path, error) from error
    with ExitStack() as on_failure:
        db = on_failure.enter_context(Database(path, create=not is_backed_up))
        if not db.version() and is_backed_up:
            raise db.damaged("it is empty")
        db.migrate()
        require_newest(db)
        seals.require_listed(db)
        seals.follow_changes(db)
        if is_backed_up and backups.last_token(db) is None:
            with db.transaction():  # it has all that the old backup has, and may shrink from now on
                backups.add_revision(db, today)
        if (folder / _SUSPECT).exists():
            check(db)
            with suppress(OSError):
                (folder / _SUSPECT).unlink()
        on_failure.pop_all()
    return db


def require_newest(store: Database) -> None:
    if is_behind(store):
        raise store.damaged("it holds less than its backup")


def is_behind(store: Database) -> bool:
    """Whether a backup has something that the store never had: it is an older copy, or another."""
    is_first, is_empty = backups.last_token(store) is None, not store.rows(_LASTING[0])
    for path in backups.generations(store.path.parent):
        try:
            with Database(path) as backup:
                if (token := backups.last_token(backup)) is not None:
                    if not backups.knows(store, token):
                        return True
                elif is_first and any(_found(backup, q) - _found(store, q) for q in _LASTING):
                    return True
        except UnusableStoreError:  # it is damaged, or another Flexbeat is renaming it
            if store.is_damaged:
                raise
            if is_first and is_empty:
                return True
    return False


def _found(db: Database, query: str) -> set[tuple[object, ...]]:
    return set(map(tuple, db.rows(query)))


def check(db: Database) -> None:
    """Raises unless every page and every record is sound."""
    with db.transaction():
        if not db.is_intact():
            raise db.damaged("some of its pages are garbled")
        seals.require_sound(db)
        for table in set(db.tables()) - {"seals", *seals.KINDS}:
            db.rows(f"SELECT * FROM {table}")


def back_up(store: Database, today: date) -> None:
    """The caller holds the backups' lock. If this raises, the earlier backups stay."""
    folder = store.path.parent
    require_newest(store)
    if not store.is_intact():  # a copy would hide a damaged index
        raise store.damaged("some of its pages are garbled")
    with store.transaction():
        seals.seal(store)
        backups.add_revision(store, today)
    for left_over in folder.glob(".backup-*.partial*"):
        left_over.unlink()
    partial = folder / f".backup-{uuid.uuid4().hex}.partial"
    try:
        store.rows("VACUUM INTO ?", str(partial))
        if not is_sound_copy(partial):
            check(store)
            raise UnusableStoreError(f"A copy of {store.path} came out wrong. Check the disk.")
        backups.add_generation(partial)
        store.note_backup()
    finally:
        partial.unlink(missing_ok=True)


def is_sound_copy(path: Path) -> bool:
    try:
        with Database(path) as copy:
            if "seals" not in copy.tables():  # it is from an earlier release
                return bool(copy.tables()) and copy.is_intact()
            check(copy)
    except DamagedStoreError:
        return False
    return True


def keep_safe(store: Database, today: date) -> None:
    """Back it up, if there is anything new. Only damage raises: what was saved is there anyway."""
    try:
        if store.is_damaged or store.is_changed or not _is_backed_up(store):
            with backups.locked(store.path.parent):
                back_up(store, today)
    except DamagedStoreError:
        with suppress(OSError):
            store.path.with_name(_SUSPECT).touch()
        raise
    except StoreError as error:
        _warn(error)


def close_store(store: Database, today: date) -> None:
    with store:
        was_told = store.is_damaged
        try:
            keep_safe(store, today)
        except DamagedStoreError as error:
            if not was_told:
                _warn(error)


def _warn(error: StoreError) -> None:
    logging.getLogger(__name__).warning("Warning: No backup was made. %s", error)


def _is_backed_up(store: Database) -> bool:
    if seals.has_unsealed(store):
        return False
    if (token := backups.last_token(store)) is None:
        return True  # there is nothing in it yet
    with suppress(UnusableStoreError), Database(store.path.with_name(BACKUP_NAME)) as newest:
        return backups.last_token(newest) == token
    return False
