"""Carrying a profile between computers, or from a second data folder (see `location.py`)."""

import filecmp
import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile
from operator import eq
from pathlib import Path
from typing import Any

import msgspec

from calibration.profiles import fields
from calibration.profiles.casebook import Item, Joining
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
from calibration.profiles.seals import KINDS, require_listed, require_sound, sound_rows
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
    require_sound(store.database)  # damage can hide whose a record is
    content = read_player(store, profile)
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
    content = ProfileFile.from_bytes(_bytes_of(path), path.name)
    if (known := player_in(store, content)) and store.history(known).is_locked():
        # The plan comes through the link, so that it is always the clinic's.
        edits = [edit for edit in content.edits if not fields.is_of_plan(edit.field)]
        content = replace(content, edits=edits)
    return take_in(store, content)


def take_in(store: Store, content: ProfileFile, into: Profile | None = None) -> ImportedProfile:
    """Without `into`, the content says whose it is."""
    with store.database.transaction():
        profile = known = into or player_in(store, content)
        if profile is None:
            taken = {each.name.casefold() for each in store.profiles()}
            name = unused_name(normalise_name(content.profile.name), taken)
            profile = store.add_profile(content.profile.changed(name=name), content.identity)
        before = read_player(store, profile)
        after = merged(before, content)
        with store.history(profile).plan_changing(by_hand=False):
            _write(store, profile, _cleared_for(store, before, after))
        profile = store.write_profile(after.profile)
    return ImportedProfile(profile, known is not None, changes_between(before, after))


def player_in(store: Store, content: ProfileFile) -> Profile | None:
    """Who it is on this computer, also if they were joined to another on either."""
    ours = {store.identity(each): each for each in store.profiles()}
    if content.identity in ours:
        return ours[content.identity]
    theirs = _identities(content.identity, content.casebook)
    for identity, profile in ours.items():
        if theirs & _identities(identity, store.history(profile).casebook.of(Joining)):
            return profile
    return None


def _identities(own: str, items: Iterable[Item]) -> set[str]:
    return {own}.union(*(item.identities for item in items if isinstance(item, Joining)))


def _bytes_of(path: Path) -> bytes:
    too_large = f"{path.name} is too large to be a profile. Choose a {SUFFIX} file."
    return read_at_most(path, MAX_FILE_BYTES, ProfileFileError, too_large)


def read_player(store: Store, profile: Profile) -> ProfileFile:
    """A saved record's fields are named as its columns are."""
    db, history = store.database, store.history(profile)
    with db.transaction():
        profile = store.reloaded(profile)
        require_listed(db)
        rows = {table: sound_rows(db, table, profile.id) for table in KINDS}
        calibrations, recordings, models, typing, plays = (rows[each] for each in STAMPED_TABLES)
        for row in calibrations:
            row["gestures"] = json.loads(row["gestures"])
            row["rounds"] = [r["data"] for r in recordings if r["calibration"] == row["id"]]
        recordings = [row for row in recordings if row["calibration"] is None]
        return ProfileFile(
            store.identity(profile),
            profile,
            msgspec.convert(calibrations, list[SavedCalibration], strict=False),
            msgspec.convert(recordings, list[SavedRecording], strict=False),
            msgspec.convert(models, list[SavedModel], strict=False),
            [SavedPlay(**vars(db.decoded(r["data"], Play)), stamp=r["stamp"]) for r in plays],
            msgspec.convert(typing, list[SavedTyping], strict=False),
            history.edits(),
            history.day_goals(),
            history.casebook.items(),
        )


def _cleared_for(store: Store, before: ProfileFile, after: ProfileFile) -> ProfileFile:
    """Rows keep their records' order, so each table goes from its first difference on.

    Returns what is then left to write.
    """
    left = {}
    for table in (*STAMPED_TABLES, "edits", "goals", "casebook"):
        old, new = getattr(before, table), getattr(after, table)
        same = sum(1 for _ in takewhile(bool, map(eq, old, new)))
        whose = "profile = ?" + (" AND calibration IS NULL" if table == "recordings" else "")
        rows = f"SELECT id FROM {table} WHERE {whose} ORDER BY id LIMIT -1 OFFSET ?"
        store.database.rows(f"DELETE FROM {table} WHERE id IN ({rows})", before.profile.id, same)
        left[table] = new[same:]
    return replace(after, **left)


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
