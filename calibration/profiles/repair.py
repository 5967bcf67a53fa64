"""Rebuilding the store, with each record from the newest file in which it is sound."""

import shutil
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from functools import cache
from pathlib import Path

from calibration.profiles import seals
from calibration.profiles.records import Arm, Profile
from calibration.profiles.safekeeping import back_up, check, is_behind, is_sound_copy, open_store
from calibration.profiles.salvage import Listing, Record, Salvaged
from calibration.profiles.seals import Row
from calibration.profiles.store import Store, local_now, unused_name
from calibration.storage import backups
from calibration.storage.database import (
    BACKUP_NAME,
    FILE_NAME,
    DamagedStoreError,
    Database,
    StoreError,
    encoded,
)

_NOTES = {"revisions": "token, day", "settings": "key, value", "deletions": "player"}


def repair(folder: Path) -> str:
    """The damaged file is kept beside the new one. Returns what happened, in words."""
    if _is_sound(folder):
        with Store(folder) as store:
            if not (folder / BACKUP_NAME).exists() or is_sound_copy(folder / BACKUP_NAME):
                return "Nothing is damaged, and nothing was changed."
            with backups.locked(folder):
                back_up(store.database, store.now().date())
        return "The store is sound. Its backup was not, so a new one was made."
    with backups.locked(folder):
        path, aside = folder / FILE_NAME, backups.unused_damaged_name(folder)
        try:
            lost = _replace(path, aside)
        except OSError as error:
            raise StoreError(
                f"Cannot repair {path}: {error.strerror}. Make room, and close other copies."
            ) from error
    with Store(folder) as store:
        players = store.profiles()
        results = sum(store.history(player).count() for player in players)
    words = [f"Repaired. Players: {len(players)}. Results: {results}."]
    if lost:
        words.append(f"Records that were sound in no backup, and are lost: {lost}.")
    words.append("Anything saved since Flexbeat last closed may be missing.")
    if aside.exists():
        words.append(f"The old file is kept as {aside.name}.")
    return " ".join(words)


def _is_sound(folder: Path) -> bool:
    """A newer or a read-only store is refused here."""
    with suppress(DamagedStoreError), open_store(folder, local_now().date()) as db:
        check(db)
        return True
    return False


def _replace(path: Path, aside: Path) -> int:
    """The new store takes the place of the old in one step. Returns how many records are lost."""
    folder, generations = path.parent, backups.generations(path.parent)
    for left_over in folder.glob(".repair-*"):
        shutil.rmtree(left_over)
    for newest in generations[:1]:
        with suppress(DamagedStoreError), Database(newest) as backup:
            backup.version()  # a newer one is refused
    with tempfile.TemporaryDirectory(dir=folder, prefix=".repair-") as name:
        scratch, before = Path(name), _size_and_time(path)
        with ExitStack() as stack:
            opened = cache(lambda file: stack.enter_context(closing(Salvaged(file, scratch))))
            new = stack.enter_context(Database(scratch / FILE_NAME, create=True))
            new.migrate()
            with new.transaction():
                lost = _Rebuilding(new, path, opened).run()
                seals.seal(new)
            check(new)
        if before:
            shutil.copyfile(path, scratch / aside.name)
            backups.put_in_place(scratch / aside.name, aside)
        if _size_and_time(path) != before:
            raise StoreError("Another Flexbeat is using the store. Close it, and repair again.")
        path.with_name(f"{FILE_NAME}-journal").unlink(missing_ok=True)
        backups.put_in_place(new.path, path)
    return lost


def _size_and_time(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.exists() else None


class _Rebuilding:
    """The newest complete list says which records there are, so what was removed stays gone.
    An older file is read only if those before it leave something open."""

    def __init__(self, new: Database, store: Path, opened: Callable[[Path], Salvaged]) -> None:
        self._new, self._opened = new, opened
        generations = backups.generations(store.parent)
        self._files, self._strangers = [store, *generations], set[Path]()
        if _is_out_of_order(store):
            self._files = sorted([*generations, store], key=lambda f: -len(opened(f).tokens()))
            # A file that went its own way has records of which the newest never heard.
            known = set(opened(self._files[0]).tokens())
            self._strangers = {f for f in self._files if not set(opened(f).tokens()) <= known}
            if not opened(store).tokens():
                self._strangers.add(store)
        self._numbers: dict[str, int] = {}  # of each player in the new store, by identity
        self._calibrations: dict[int, int] = {}  # the new number of each, by its key
        self._listing = cache(self._list)

    def run(self) -> int:
        """Returns how many records are lost."""
        for file in self._files:
            if file in self._files[:2] or not self._descends_from(file):
                self._copy_notes(self._opened(file).db)
        backups.add_revision(self._new, local_now().date())
        return sum(
            not self._restored(table, key) for table in seals.KINDS for key in self._wanted(table)
        )

    def _descends_from(self, file: Path) -> bool:
        with suppress(DamagedStoreError), Database(file) as db:
            token = backups.last_token(db)
            return token is not None and backups.knows(self._new, token)
        return False

    def _copy_notes(self, db: Database) -> None:
        """The tables that hold no records of players. What a newer file gave stays."""
        for table, columns in _NOTES.items():
            for row in db.rows(f"SELECT {columns} FROM {table}"):
                marks = ", ".join("?" * len(row))
                self._new.rows(f"INSERT OR IGNORE INTO {table} ({columns}) VALUES ({marks})", *row)

    def _list(self, file: Path, table: str) -> Listing:
        # Where a player's own row is lost from a file, their number tells whose the others are.
        players = {number: identity for identity, number in self._numbers.items()}
        return self._opened(file).listing(table, players | self._opened(file).players)

    def _wanted(self, table: str) -> list[int]:
        """The keys, in their order. No clock is asked: each follows what it followed before."""
        after: dict[int | None, int | None] = {None: None}
        is_complete = False
        for file in self._files:
            if is_complete and file not in self._strangers:
                continue
            listing, previous = self._listing(file, table), None
            for key, record in listing.records.items():
                if key not in after:
                    if file in self._strangers and record and self._is_deleted(record.player):
                        continue
                    after[key], after[previous] = after[previous], key
                previous = key
            is_complete |= listing.is_complete
        keys, following = [], after[None]
        while following is not None:
            keys.append(following)
            following = after[following]
        return keys

    def _is_deleted(self, identity: str) -> bool:
        """They are gone from every backup, but an old copy of the store may have been put back."""
        query = "SELECT 1 FROM deletions WHERE player = ?"
        was_deleted = bool(self._new.rows(query, seals.digest(identity)))
        return was_deleted and identity not in self._opened(self._files[0]).players.values()

    def _restored(self, table: str, key: int) -> bool:
        """With no sound copy, one that can still be used is better than none."""
        doubtful = []
        for file in self._files:
            if record := self._listing(file, table).records.get(key):
                if record.is_sound:
                    return self._added(table, key, file, record)
                doubtful.append((file, record))
        return any(self._added(table, key, file, record) for file, record in doubtful)

    def _added(self, table: str, key: int, file: Path, record: Record) -> bool:
        row = record.read(table)
        if table == "profiles":
            return self._added_player(row)
        is_usable = record.is_sound or seals.is_readable(table, row)
        if not is_usable or record.player not in self._numbers:
            return False
        del row["id"]  # the new numbers keep the order
        row["profile"] = self._numbers[record.player]
        if row.get("calibration") is not None:
            row["calibration"] = self._calibration(file, row["calibration"])
        number = self._new.insert(table, **row)
        self._new.rows("INSERT INTO seals VALUES (?, ?, ?, NULL)", table, number, key)
        if table == "calibrations":
            self._calibrations[key] = number
        return True

    def _calibration(self, file: Path, number: int) -> int | None:
        """A round whose calibration is lost stays as a recording by itself."""
        key = self._listing(file, "calibrations").keys.get(number)
        return None if key is None else self._calibrations.get(key)

    def _added_player(self, row: Row) -> bool:
        """They keep their number and name, unless a player from another store has those."""
        if row["identity"] in self._numbers:
            return True
        if not seals.is_readable("profiles", row):  # their settings go, and all else stays
            row["choices"] = encoded(Profile(0, str(row["name"]), Arm.RIGHT))
            row["created"] = local_now().isoformat()
        if row["id"] in self._numbers.values():
            del row["id"]
        taken = {each[0] for each in self._new.rows("SELECT name_key FROM profiles")}
        row["name"] = unused_name(str(row["name"]), taken)
        row["name_key"] = row["name"].casefold()
        self._numbers[row["identity"]] = self._new.insert("profiles", **row)
        return True


def _is_out_of_order(store: Path) -> bool:
    with suppress(DamagedStoreError):
        if store.exists():
            with Database(store) as db:
                return is_behind(db)
    return False  # whatever can be read of a damaged store is the newest
