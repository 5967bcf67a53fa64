"""Carrying a profile between computers, or from a second data folder (see `location.py`)."""

import filecmp
import json
import shutil
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from calibration.profiles.merge import Changes, changes_between, merged
from calibration.profiles.plays import Play
from calibration.profiles.profile_file import (
    ProfileFile,
    ProfileFileError,
    SavedCalibration,
    SavedModel,
    SavedPlay,
    SavedRecording,
    SavedTyping,
    identity_in,
)
from calibration.profiles.records import Profile
from calibration.profiles.repair import repair
from calibration.profiles.seals import as_dict, require_sound
from calibration.profiles.store import Store, normalise_name, unused_name
from calibration.storage.database import StoreError
from calibration.storage.stamps import STAMPED_TABLES
from gestures.errors import FlexbeatError
from gestures.io.files import read_at_most, require_replaceable, unused, write_atomically
from gestures.recordings.read import SUFFIXES

SUFFIX = ".flexbeat"
MAX_FILE_BYTES = 2**30  # ten years of daily recalibration come to about a seventh of this
_SPENT = ".spent"


@dataclass(frozen=True)
class ImportedProfile:
    """`merged` if the player was here already."""

    profile: Profile
    merged: bool
    changes: Changes

    def sentences(self) -> list[str]:
        name, plays, others = self.profile.name, self.changes.plays, self.changes.sentences()
        results = "1 result" if plays == 1 else f"{plays} results"
        if not self.merged:
            conflicts = [f"Conflict: {each.sentence()}" for each in self.changes.conflicts]
            return [f"{name} was added, with {results}.", *conflicts]
        if not plays and not others:
            return [f"{name} is up to date. The file held nothing new."]
        return [f"{name}'s file was merged, with {results} added.", *others]


def export_profile(store: Store, profile: Profile, path: Path) -> None:
    """Only an earlier export of the same player is replaced."""
    with store.database.transaction():
        content = _read(store, store.reloaded(profile))
    require_replaceable(path, "profile")
    if path.exists() and (data := _bytes_of(path)) and identity_in(data) != content.identity:
        raise ProfileFileError(
            f"{path} holds another player's profile, which would be lost. Choose another name."
        )
    write_atomically(path, content.to_bytes())


def import_profile(store: Store, path: Path) -> ImportedProfile:
    """Add the person, or merge with the copy of them that is here. All or nothing."""
    if path.suffix.lower() in SUFFIXES or path.is_dir():
        raise ProfileFileError(
            f"{path.name} is not a {SUFFIX} profile. Recordings are imported with "
            "`flexbeat profiles import FILE --into NAME`."
        )
    return take_in(store, ProfileFile.from_bytes(_bytes_of(path), path.name))


def take_in(store: Store, content: ProfileFile) -> ImportedProfile:
    db = store.database
    with db.transaction():
        known = db.rows("SELECT name FROM profiles WHERE identity = ?", content.identity)
        if known:
            profile = store.profile_named(known[0]["name"])
        else:
            taken = {each.name.casefold() for each in store.profiles()}
            name = unused_name(normalise_name(content.profile.name), taken)
            profile = store.add_profile(content.profile.changed(name=name), content.identity)
        before = _read(store, profile)
        after = merged(before, content)
        with store.history(profile).plan_changing(by_hand=False):
            for table in (*STAMPED_TABLES, "edits", "goals", "casebook"):
                db.rows(f"DELETE FROM {table} WHERE profile = ?", profile.id)
            _write(store, profile, after)
        profile = store.write_profile(after.profile)
    return ImportedProfile(profile, bool(known), changes_between(before, after))


def _bytes_of(path: Path) -> bytes:
    too_large = f"{path.name} is too large to be a profile. Choose a {SUFFIX} file."
    return read_at_most(path, MAX_FILE_BYTES, ProfileFileError, too_large)


def _read(store: Store, profile: Profile) -> ProfileFile:
    """A saved record's fields are named as its columns are."""
    db, history = store.database, store.history(profile)
    require_sound(db)  # or damage would be written anew, and pass for sound
    query = "SELECT * FROM {} WHERE profile = ? ORDER BY id"
    calibrations, recordings, models, typing, plays = (
        list(map(as_dict, db.rows(query.format(table), profile.id))) for table in STAMPED_TABLES
    )
    for row in calibrations:
        row["gestures"] = json.loads(row["gestures"])
        row["rounds"] = [each["data"] for each in recordings if each["calibration"] == row["id"]]
    recordings = [row for row in recordings if row["calibration"] is None]
    return ProfileFile(
        store.identity(profile),
        profile,
        msgspec.convert(calibrations, list[SavedCalibration], strict=False),
        msgspec.convert(recordings, list[SavedRecording], strict=False),
        msgspec.convert(models, list[SavedModel], strict=False),
        [SavedPlay(**vars(db.decoded(row["data"], Play)), stamp=row["stamp"]) for row in plays],
        msgspec.convert(typing, list[SavedTyping], strict=False),
        history.edits(),
        history.day_goals(),
        history.casebook.items(),
    )


def _write(store: Store, profile: Profile, content: ProfileFile) -> None:
    def insert(table: str, created: datetime, **values: object) -> int:
        return store.database.insert(
            table, profile=profile.id, created=created.isoformat(), **values
        )

    for each in content.calibrations:
        values: dict[str, Any] = vars(each) | {"gestures": json.dumps(each.gestures)}
        del values["rounds"]
        store.add_rounds(insert("calibrations", **values), each.rounds)
    for recording in content.recordings:
        insert("recordings", **vars(recording))
    for model in content.models:
        insert("models", **vars(model))
    for typed in content.typing:
        insert("typing", **vars(typed))
    history = store.history(profile)
    for play in content.plays:
        values = dict(vars(play))
        stamp = values.pop("stamp")
        history.insert_play(Play(**values), stamp)
    history.insert(content.edits, content.goals)
    history.casebook.insert(content.casebook)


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
