"""Reading what is left of a damaged store or backup, of any version."""

import json
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from calibration.profiles import seals
from calibration.profiles.safekeeping import check
from calibration.profiles.seals import Row
from calibration.storage.database import DamagedStoreError, Database, UnusableStoreError
from calibration.storage.migrations import MIGRATIONS

_SEARCHED_ON = 10_000  # rows past an unreadable page, before a table counts as ended
_COLUMNS = (
    "SELECT t.name, c.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c "
    "WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'"
)


@dataclass(frozen=True)
class Record:
    """Row `number` of a salvaged file. `player` is its owner's identity."""

    db: Database
    number: int
    player: str
    is_sound: bool

    def read(self, table: str) -> Row:
        return dict(self.db.rows(f"SELECT * FROM {table} WHERE id = ?", self.number)[0])


@dataclass(frozen=True)
class Listing:
    """One table of one file: by key, oldest first, and None for a record that is lost from it.
    If it `is_complete`, a record that it does not name was removed on purpose."""

    records: dict[int, Record | None]
    keys: dict[int, int]
    """Of each row's number."""
    is_complete: bool


class Salvaged:
    """The readable rows of `file`, copied to a new file in `scratch` and migrated there."""

    def __init__(self, file: Path, scratch: Path) -> None:
        path = scratch / uuid.uuid4().hex
        is_sound = file.exists() and _copied_whole(file, path)
        self.db = Database(path, create=True)
        self._intact, self._doubtful = set[str](), set[str]()
        try:
            self.db.rows("PRAGMA synchronous = OFF")
            self.db.rows("PRAGMA foreign_keys = OFF")  # another file may have the player
            if is_sound:
                self._intact = set(self.db.tables())
            elif file.exists():
                with suppress(DamagedStoreError), Database(file) as source:
                    self._copy(source)
            self.db.migrate()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.db.close()

    def tokens(self) -> list[int]:
        return [row[0] for row in self.db.rows("SELECT token FROM revisions ORDER BY id")]

    @cached_property
    def players(self) -> dict[int, str]:
        """The identity of each number whose row is sound."""
        records = self.listing("profiles", {}).records.values()
        return {each.number: each.player for each in records if each and each.is_sound}

    def listing(self, table: str, players: dict[int, str]) -> Listing:
        query = "SELECT number, key, checksum FROM seals WHERE kind = ?"
        sealed = {number: (key, checksum) for number, key, checksum in self.db.rows(query, table)}
        places: dict[int, tuple[int, Record | None]] = {n: (s[0], None) for n, s in sealed.items()}
        present = (row[0] for row in self.db.rows(f"SELECT id FROM {table}"))
        keys = seals.Keys(table, {sealed[n][0] for n in present if n in sealed}.__contains__)
        is_whole = table in self._intact
        for row in map(seals.as_dict, self.db.each(f"SELECT * FROM {table} ORDER BY id")):
            player = row["identity"] if table == "profiles" else players.get(row["profile"])
            if player is None:
                is_whole = False
                continue
            key, checksum = sealed.get(row["id"]) or (keys.new(player, row), None)
            is_sound = table not in self._doubtful and seals.is_sound(table, row, key, checksum)
            places[row["id"]] = key, Record(self.db, row["id"], player, is_sound)
        records = dict(places[number] for number in sorted(places))
        is_whole &= all(each and each.is_sound for each in records.values())
        is_listed = "seals" in self._intact and bool(self.tokens())
        return Listing(records, {n: key for n, (key, _) in places.items()}, is_whole or is_listed)

    def _copy(self, source: Database) -> None:
        source.rows("PRAGMA writable_schema = ON")  # or a file that is cut short gives nothing
        found = set(map(tuple, source.rows(_COLUMNS)))
        # By its columns, as the version in its header may be the very thing that is damaged.
        version = min(range(len(MIGRATIONS), 0, -1), key=lambda v: len(_columns(v) ^ found))
        self.db.migrate(version)
        tables = set(self.db.tables())
        with self.db.transaction():
            intact = {t for t in tables & set(source.tables()) if self._copied(source, t)}
            if "seals" in tables - intact:  # half a list would mislead
                self.db.rows("DELETE FROM seals")
        intact -= self._migrate(tables)
        derived = set(self.db.tables()) - tables - {"seals"}
        if intact == tables:
            self._intact = intact | derived
        else:  # what a migration worked out from damaged tables gives way to another file's
            self._intact = intact
            is_unowned = version < len(MIGRATIONS) and "profiles" not in intact
            self._doubtful = set(seals.KINDS) - {"profiles"} if is_unowned else derived

    def _copied(self, source: Database, table: str) -> bool:
        """Whether all of it was."""
        columns = [row["name"] for row in self.db.rows(f"PRAGMA table_info({table})")]
        added = [row and self._added(table, row) for row in _rows(source, table, columns)]
        return all(added) and source.is_intact(table)

    def _added(self, table: str, row: Row) -> bool:
        """What a migration would stumble over is left out."""
        is_whole = _is_json(row.get("choices", "{}"))
        if not is_whole:
            row["choices"] = "{}"
        if isinstance(row.get("data"), str) and not _is_json(row["data"]):
            return False
        if not seals.has_readable_dates(row):
            return False
        try:
            self.db.insert(table, **row)
        except UnusableStoreError as error:
            if not isinstance(error.__cause__, sqlite3.IntegrityError):
                raise
            return False
        return is_whole

    def _migrate(self, tables: set[str]) -> set[str]:
        """Returns the tables that had to be emptied for that. Other files must supply them."""
        for emptied in (set[str](), *({table} for table in sorted(tables)), tables):
            with suppress(DamagedStoreError), self.db.transaction():
                for table in emptied:
                    self.db.rows(f"DELETE FROM {table}")
                self.db.migrate()
                break
        return emptied


def _copied_whole(file: Path, copy: Path) -> bool:
    """The quick way, for a sound file of today's version."""
    with suppress(DamagedStoreError), Database(file) as source:
        is_current = source.rows("PRAGMA user_version")[0][0] == len(MIGRATIONS)
        if is_current and set(map(tuple, source.rows(_COLUMNS))) == _columns(len(MIGRATIONS)):
            check(source)
            source.rows("VACUUM INTO ?", str(copy))
            return True
    return False


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (TypeError, ValueError):
        return False
    return True


@cache
def _columns(version: int) -> set[tuple[str, ...]]:
    with Database(Path(":memory:"), create=True) as db:
        db.migrate(version)
        return set(map(tuple, db.rows(_COLUMNS)))


def _rows(source: Database, table: str, columns: list[str]) -> Iterator[Row | None]:
    """One by one, so that a bad page costs only its own. None stands for what cannot be read."""
    query = f"SELECT rowid, {', '.join(columns)} FROM {table} WHERE rowid > ? ORDER BY 1 LIMIT 1"
    last, failures = 0, 0
    while failures < _SEARCHED_ON:
        try:
            if not (found := source.rows(query, last)):
                return
        except DamagedStoreError:
            last, failures = last + 1, failures + 1
            yield None
        else:
            last, failures = max(last + 1, found[0][0]), 0
            yield dict(zip(columns, found[0][1:], strict=True))
