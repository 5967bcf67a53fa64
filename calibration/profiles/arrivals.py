"""Joining a second data folder to the first: see `calibration/storage/location.py`."""

import filecmp
import shutil
from pathlib import Path

from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.transfer import SUFFIX, export_profile, import_profile
from calibration.storage.database import StoreError
from gestures.errors import FlexbeatError
from gestures.io.files import unused

_SPENT = ".spent"


def bring_in(store: Store, arrived: Path) -> None:
    """Its players, songs and levels. Every step can be repeated, so a kill loses nothing."""
    try:
        if arrived.suffix != _SPENT:
            _copy_players(store, arrived)
            for each in [*arrived.glob("songs/*"), *arrived.glob("levels/*")]:
                _move(each, arrived.parent / each.relative_to(arrived))
            arrived = arrived.rename(arrived.with_suffix(_SPENT))  # half of it would look damaged
        shutil.rmtree(arrived)
    except (FlexbeatError, OSError) as error:
        raise StoreError(
            f"The players in {arrived} cannot be brought in. To go on without them, move that "
            f"folder elsewhere. {error}"
        ) from error


def _copy_players(store: Store, arrived: Path) -> None:
    if not any(arrived.rglob("*.sqlite3")):
        return
    repair(arrived)
    with Store(arrived) as other:
        for profile in other.profiles():
            (file := arrived / f"player{SUFFIX}").unlink(missing_ok=True)
            export_profile(other, profile, file)
            import_profile(store, file)


def _move(source: Path, target: Path) -> None:
    """Never over another. A song is named after its sound, so one of that name is the same."""
    target.parent.mkdir(exist_ok=True)
    is_there = target.exists() and (source.is_dir() or filecmp.cmp(source, target, shallow=False))
    if not is_there:
        source.rename(unused(target))
