"""The SQLite file behind the store: its schema and its transactions.

Recordings and models are blobs in the same file, so one transaction covers all that a step
saves, and a killed process leaves either all of it or none.
"""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Self, TypeVar
from urllib.parse import quote

import msgspec

from calibration.storage.migrations import MIGRATIONS
from gestures.errors import FlexbeatError
from gestures.libraries import MissingLibraryError

FILE_NAME, BACKUP_NAME = "flexbeat.sqlite3", "backup.sqlite3"
REPAIR_ADVICE = "`flexbeat profiles repair` keeps all that can be read, and mends from the backups."
_BUSY_SECONDS = 10.0
_SIGNS_OF_DAMAGE = (
    "no such ",
    "Could not decode",
    "unsupported file format",
    "malformed JSON",
    "has no column named",
    "duplicate column",
    "already exists",
)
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
    """The store, or a copy of it. Opening changes nothing in it."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path, self.is_damaged, self._backed_up_changes = path, False, 0
        self.before_commit: Callable[[Database], None] = lambda _: None
        address = f"file:{quote(os.fsencode(path))}?mode={'rwc' if create else 'rw'}"
        with self.explained():
            self._connection = sqlite3.connect(
                address, _BUSY_SECONDS, isolation_level=None, uri=True
            )
        self._connection.row_factory = sqlite3.Row
        self.rows("PRAGMA foreign_keys = ON")
        self.rows("PRAGMA secure_delete = ON")  # deleted means gone

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def is_changed(self) -> bool:
        """Through this connection, since it was opened or backed up."""
        return self._connection.total_changes > self._backed_up_changes

    @property
    def changes(self) -> int:
        """It grows with each change through this connection."""
        return self._connection.total_changes

    def note_backup(self) -> None:
        self._backed_up_changes = self._connection.total_changes

    def damaged(self, cause: object) -> DamagedStoreError:
        self.is_damaged = True
        return DamagedStoreError(f"{self.path} is damaged ({cause}). {REPAIR_ADVICE}")

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self.explained():
            return self._connection.execute(query, values).fetchall()

    def each(self, query: str, *values: object) -> Iterator[sqlite3.Row]:
        """As `rows`, with one in memory at a time."""
        # A cursor that an error keeps alive would hold the file open, which stops its repair.
        with self.explained(), closing(self._connection.execute(query, values)) as cursor:
            while (row := cursor.fetchone()) is not None:
                yield row

    def insert(self, table: str, **values: object) -> int:
        """Add a row, and return its id. The names come from the program, never from a user."""
        marks = ", ".join("?" * len(values))
        self.rows(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", *values.values())
        return self.rows("SELECT last_insert_rowid()")[0][0]

    def decoded(self, text: str, kind: type[_Record]) -> _Record:
        """A record that was stored as JSON."""
        with self.explained():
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
        with self.explained(), self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield
            self.before_commit(self)

    def tables(self) -> list[str]:
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        return [row[0] for row in self.rows(query)]

    def is_intact(self, table: str = "") -> bool:
        """Whether the pages and indexes are, of one table or of all. Records may still be wrong."""
        query = f"PRAGMA integrity_check({table})" if table else "PRAGMA integrity_check"
        try:
            return self.rows(query)[0][0] == "ok"
        except DamagedStoreError:
            return False

    def migrate(self, version: int | None = None) -> None:
        """Up to `version`, or to the newest."""
        steps = MIGRATIONS[:version]
        if self.version() == len(steps):
            return
        with self.transaction():
            for statements in steps[self.version() :]:  # another copy may have been first
                for statement in statements:
                    try:
                        statement(self.rows) if callable(statement) else self.rows(statement)
                    except (AttributeError, KeyError, TypeError, ValueError) as error:
                        raise self.damaged("a record is garbled") from error
            if "seals" in self.tables():  # a new column changes every checksum
                self.rows("UPDATE seals SET checksum = NULL")
            self.rows(f"PRAGMA user_version = {len(steps)}")

    def version(self) -> int:
        version: int = self.rows("PRAGMA user_version")[0][0]
        if version > len(MIGRATIONS):
            raise UnusableStoreError(
                f"{self.path} was saved by a newer Flexbeat. "
                "Upgrade Flexbeat to open it; nothing has been changed."
            )
        return version

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turns a fault of the file or the disk into an error that says what to do."""
        try:
            yield
        except (UnicodeDecodeError, msgspec.DecodeError) as error:
            raise self.damaged("a record is garbled") from error
        except (OSError, sqlite3.Error) as error:
            if _is_damage(error):
                raise self.damaged(str(error)[:60]) from error
            raise unusable(self.path, error) from error


def unusable(path: Path, error: Exception) -> UnusableStoreError:
    return UnusableStoreError(f"Cannot use {path}: {error}. {_remedy(error)}")


def _is_damage(error: Exception) -> bool:
    name = getattr(error, "sqlite_errorname", "")
    is_named = name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))
    return is_named or (
        isinstance(error, sqlite3.Error) and any(sign in str(error) for sign in _SIGNS_OF_DAMAGE)
    )


def _remedy(error: Exception) -> str:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith("SQLITE_FULL"):
        return "Make room on the disk and try again. All that was saved before is kept."
    if name.startswith("SQLITE_BUSY"):
        return "Close other copies of Flexbeat and try again."
    if name.startswith("SQLITE_CONSTRAINT"):
        return "The profile may have been deleted meanwhile. Choose a player again."
    if name == "SQLITE_READONLY_DBMOVED":
        return "It was repaired or removed meanwhile. Close Flexbeat and start it again."
    return "Check that the folder is writable and has room, or set FLEXBEAT_HOME to another."
