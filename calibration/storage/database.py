"""The SQLite file behind the store: its schema and its transactions.

Recordings and models are blobs in the same file, so one transaction covers all that a step
saves, and a killed process leaves either all of it or none.
"""

import os
import sqlite3
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from calibration.storage.migrations import MIGRATIONS
from gestures.errors import FlexbeatError
from gestures.libraries import MissingLibraryError

FILE_NAME, BACKUP_NAME = "flexbeat.sqlite3", "backup.sqlite3"
REPAIR_ADVICE = "`flexbeat profiles repair` keeps all that can be read, and mends from the backup."
_LARGE_BYTES, _LARGE_BACKUP_SECONDS = 20_000_000, 12 * 3600  # a large store is slow to copy
_BUSY_SECONDS = 10.0
_Record = TypeVar("_Record")


class StoreError(FlexbeatError):
    """The store cannot be opened or changed as asked."""


class UnusableStoreError(StoreError):
    """The fault lies with the file or the disk, and not with what was asked."""


class DamagedStoreError(UnusableStoreError):
    """The store needs repair."""


def encoded(record: object) -> str:
    return msgspec.json.encode(record).decode()


class Database:
    def __init__(self, folder: Path) -> None:
        self.path, self._is_damaged = folder / FILE_NAME, False
        with self._explained():
            if (
                self.path.is_file()
                and not self.path.stat().st_size
                and (folder / BACKUP_NAME).exists()
            ):
                raise self.damaged("it is empty")  # starting afresh would soon replace the backup
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._connection = sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None)
        try:
            with self._explained():
                self._connection.execute("PRAGMA foreign_keys = ON")
                self._connection.execute("PRAGMA secure_delete = ON")  # deleted means gone
            self._connection.row_factory = sqlite3.Row
            self._migrate()
        except StoreError:
            self._connection.close()
            raise

    def close(self) -> None:
        with suppress(OSError, sqlite3.Error):
            if self._connection.total_changes and not self._is_damaged and self._backup_is_due():
                self.back_up()
        self._connection.close()

    def back_up(self) -> None:
        """If the disk is full or the store is damaged, the earlier backup stays."""
        partial = self.path.with_name(f".backup-{uuid.uuid4().hex}.partial")
        with suppress(OSError, sqlite3.Error):
            for left_over in self.path.parent.glob(".backup-*.partial"):
                left_over.unlink(missing_ok=True)
            try:
                self._connection.execute("VACUUM INTO ?", (str(partial),))
                with partial.open("r+b") as file:
                    os.fsync(file.fileno())
                partial.replace(self.path.with_name(BACKUP_NAME))
            finally:
                partial.unlink(missing_ok=True)

    def _backup_is_due(self) -> bool:
        backup = self.path.with_name(BACKUP_NAME)
        if not backup.exists() or backup.stat().st_size < _LARGE_BYTES:
            return True
        return abs(time.time() - backup.stat().st_mtime) > _LARGE_BACKUP_SECONDS

    def damaged(self, cause: object) -> DamagedStoreError:
        self._is_damaged = True
        return DamagedStoreError(f"{self.path} is damaged ({cause}). {REPAIR_ADVICE}")

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self._explained():
            return self._connection.execute(query, values).fetchall()

    def insert(self, table: str, **values: object) -> int:
        """Add a row, and return its id. The names come from the program, never from a user."""
        marks = ", ".join("?" * len(values))
        self.rows(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", *values.values())
        return self.rows("SELECT last_insert_rowid()")[0][0]

    def decoded(self, text: str, kind: type[_Record]) -> _Record:
        """A record that was stored as JSON."""
        with self._explained():
            return msgspec.json.decode(text, type=kind)

    def unpacked(self, data: bytes, from_bytes: Callable[[bytes], _Record]) -> _Record:
        """A model or a recording that was stored as a blob."""
        try:
            return from_bytes(data)
        except MissingLibraryError:
            raise
        except FlexbeatError as error:
            raise self.damaged("a model or a recording cannot be read") from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All that `rows` does inside is saved together, or not at all. They may nest."""
        if self._connection.in_transaction:
            yield
            return
        with self._explained(), self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield

    def _migrate(self) -> None:
        if self._version() == len(MIGRATIONS):
            return
        with self.transaction():
            for statements in MIGRATIONS[self._version() :]:  # another copy may have been first
                for statement in statements:
                    try:
                        statement(self.rows) if callable(statement) else self.rows(statement)
                    except (AttributeError, KeyError, TypeError, ValueError) as error:
                        raise self.damaged("a record is garbled") from error
            self.rows(f"PRAGMA user_version = {len(MIGRATIONS)}")

    def _version(self) -> int:
        version: int = self.rows("PRAGMA user_version")[0][0]
        if version > len(MIGRATIONS):
            raise UnusableStoreError(
                f"{self.path} was saved by a newer Flexbeat. "
                "Upgrade Flexbeat to open it; nothing has been changed."
            )
        return version

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (UnicodeDecodeError, msgspec.DecodeError) as error:
            raise self.damaged("a record is garbled") from error
        except (OSError, sqlite3.Error) as error:
            if _is_damage(error):
                raise self.damaged(str(error)[:60]) from error
            raise UnusableStoreError(
                f"Cannot use {self.path}: {error}. {_remedy(error)}"
            ) from error


def _is_damage(error: Exception) -> bool:
    name = getattr(error, "sqlite_errorname", "")
    signs = ("no such ", "Could not decode", "unsupported file format")
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")) or str(error).startswith(signs)


def _remedy(error: Exception) -> str:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith("SQLITE_FULL"):
        return "Make room on the disk and try again. All that was saved before is kept."
    if name.startswith("SQLITE_BUSY"):
        return "Close other copies of Flexbeat and try again."
    if name.startswith("SQLITE_CONSTRAINT"):
        return "The profile may have been deleted meanwhile. Choose a player again."
    return "Check that the folder is writable and has room, or set FLEXBEAT_HOME to another."
