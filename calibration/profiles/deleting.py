"""Taking a player out of every file in the data folder, and leaving the others in.

A note of the deletion is written first and removed last, and each step between can be done twice.
So the next start finishes what a killed run began.
"""

import logging
import shutil
import tempfile
from contextlib import closing, suppress
from datetime import date
from pathlib import Path

from calibration.profiles import seals
from calibration.profiles.safekeeping import back_up, require_newest
from calibration.profiles.salvage import Salvaged
from calibration.storage import backups
from calibration.storage.database import DamagedStoreError, Database, StoreError

_NOTES = ".deleting-*"
# One player cannot be taken out of these, and nothing that was saved depends on them.
_UNFINISHED = (".*.partial*", "exports/.*.partial", ".*.flexbeat", ".repair-*")
_MAY_HOLD_ANYONE = ("damaged-*.sqlite3", "errors.log", "studies", *_UNFINISHED)


def work_folder(folder: Path, number: int) -> Path:
    return folder / "work" / str(number)


def delete_player(store: Database, number: int, today: date) -> None:
    with backups.locked(store.path.parent):
        for (identity,) in store.rows("SELECT identity FROM profiles WHERE id = ?", number):
            store.path.with_name(_note(number, identity)).touch()
        _finish(store, today)


def finish_deleting(store: Database, today: date) -> None:
    """A file that is still in use keeps nobody from playing."""
    if not any(store.path.parent.glob(_NOTES)):
        return
    try:
        with backups.locked(store.path.parent):
            _finish(store, today)
    except DamagedStoreError:
        raise
    except StoreError as error:
        logging.getLogger(__name__).warning("Warning: %s", error)


def _note(number: int, identity: str) -> str:
    """A number alone could be another player's, in a store that was put here meanwhile."""
    return f".deleting-{number}-{seals.digest(identity) % 2**64:x}"


def _finish(store: Database, today: date) -> None:
    folder = store.path.parent
    if not (notes := list(folder.glob(_NOTES))):
        return
    require_newest(store)
    with store.transaction():
        for number, identity in store.rows("SELECT id, identity FROM profiles"):
            if folder / _note(number, identity) in notes:
                store.rows("DELETE FROM profiles WHERE id = ?", number)
                store.rows("REPLACE INTO deletions VALUES (?)", seals.digest(identity))
        seals.require_sound(store, ["profiles"])  # it decides who stays in the backups
        staying = dict(map(tuple, store.rows("SELECT id, identity FROM profiles")))
    files = [path for pattern in _MAY_HOLD_ANYONE for path in folder.glob(pattern)]
    for number in {int(note.name.split("-")[1]) for note in notes} - set(staying):
        files += [work_folder(folder, number), folder / f"typing-{number}.partial"]
    stuck = [path for path in files if not _removed(path)]
    store.rows("VACUUM")  # a page can keep a stray copy of a row that once moved
    stuck += [path for path in backups.generations(folder) if not _purged(path, staying)]
    if stuck:
        raise StoreError(
            f"A deleted player may still be in {stuck[0]}, which is in use. Close the program that "
            "has it open. Flexbeat finishes deleting when it next starts."
        )
    for note in notes:
        note.unlink()
    with suppress(OSError, StoreError):  # closing the store tries again, and tells
        back_up(store, today)


def _purged(backup: Path, staying: dict[int, str]) -> bool:
    """It is built anew from its rows, so that nothing lingers in a damaged page either."""
    with tempfile.TemporaryDirectory(dir=backup.parent, prefix=".repair-") as scratch:
        with closing(Salvaged(backup, Path(scratch))) as copy:
            db = copy.db
            # Where a player's own row is garbled, their number tells whose the others are.
            players = staying | copy.players
            kept = ", ".join(str(n) for n, who in players.items() if who in staying.values())
            with db.transaction():
                for table in seals.KINDS:
                    owner = "id" if table == "profiles" else "profile"
                    theirs = f"FROM {table} WHERE {owner} NOT IN ({kept})"
                    db.rows(
                        f"DELETE FROM seals WHERE kind = ? AND number IN (SELECT id {theirs})",
                        table,
                    )
                    db.rows(f"DELETE {theirs}")
            clean = Path(scratch) / backup.name
            db.rows("VACUUM INTO ?", str(clean))
        try:
            backups.put_in_place(clean, backup)
        except PermissionError:
            return False
    return True


def _removed(path: Path) -> bool:
    with suppress(OSError):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    return not path.exists()
