"""Profiles, and each one's recordings, models and history."""

import json
import sqlite3
import unicodedata
import uuid
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from datetime import date, datetime
from itertools import chain, count
from pathlib import Path
from typing import Self

from calibration.profiles import deleting, fields, safekeeping
from calibration.profiles.history import History
from calibration.profiles.lines import IN_LINE, Line, TypingStore
from calibration.profiles.records import Arm, Calibration, Pace, Profile, Reason, StoredModel
from calibration.storage.database import StoreError, encoded
from calibration.storage.location import data_folder
from gestures.libraries import MissingLibraryError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording

MAX_NAME_LENGTH = 40


def local_now() -> datetime:
    return datetime.now().astimezone()


class Store:
    """Every method saves at once and atomically.

    A profile has a line of models for the simulator, and one for each kind of sensor, so that no
    calibration replaces another's. `sensor` names the line (see `sensors.py`). Where it may be
    None, that stands for the line that was used last.
    """

    def __init__(self, folder: Path | None = None, now: Callable[[], datetime] = local_now) -> None:
        self.database = safekeeping.open_store(folder or data_folder(), now().date())
        self.now = now
        with ExitStack() as on_failure:
            on_failure.enter_context(self.database)
            deleting.finish_deleting(self.database, now().date())
            on_failure.pop_all()

    def close(self) -> None:
        safekeeping.close_store(self.database, self.now().date())

    def back_up(self) -> None:
        """If there is anything new. Closing does so too."""
        safekeeping.keep_safe(self.database, self.now().date())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def setting(self, key: str) -> str | None:
        rows = self.database.rows("SELECT value FROM settings WHERE key = ?", key)
        return rows[0]["value"] if rows else None

    def set_setting(self, key: str, value: str) -> None:
        self.database.rows("REPLACE INTO settings VALUES (?, ?)", key, value)

    def profiles(self) -> list[Profile]:
        rows = self.database.rows("SELECT * FROM profiles ORDER BY name_key")
        return [self._profile(row) for row in rows]

    def profile_named(self, name: str) -> Profile:
        profiles = self.profiles()
        for profile in profiles:
            if profile.name.casefold() == normalise_name(name).casefold():
                return profile
        known = f"There are: {', '.join(p.name for p in profiles)}. " if profiles else ""
        raise StoreError(f"There is no profile {name!r}. {known}Run `flexbeat` to make one.")

    def reloaded(self, profile: Profile) -> Profile:
        """As it is stored now, whatever another program has changed since."""
        if not (rows := self.database.rows("SELECT * FROM profiles WHERE id = ?", profile.id)):
            raise StoreError(f"{profile.name} has been deleted meanwhile. Choose a player again.")
        return self._profile(rows[0])

    def identity(self, profile: Profile) -> str:
        return self.database.rows("SELECT identity FROM profiles WHERE id = ?", profile.id)[0][0]

    def create_profile(self, name: str, arm: Arm = Arm.RIGHT) -> Profile:
        with self.database.transaction():
            profile = self.add_profile(Profile(0, name, Arm.RIGHT), uuid.uuid4().hex)
            return self.change_profile(profile, arm=arm)

    def add_profile(self, profile: Profile, identity: str) -> Profile:
        """`identity` is the same in every copy of this person's profile, on any computer."""
        name = self.free_name(profile.name)
        self.database.insert(
            "profiles",
            identity=identity,
            place=uuid.uuid4().hex,
            created=self.now().isoformat(),
            name=name,
            name_key=name.casefold(),
            choices=encoded(profile.changed(name=name)),
        )
        return self.profile_named(name)

    def change_profile(self, profile: Profile, **changes: object) -> Profile:
        """Save these, and leave all else as it is stored."""
        with self.database.transaction():
            return self.save_profile(self.reloaded(profile).changed(**changes))

    def save_profile(self, profile: Profile, before: Profile | None = None) -> Profile:
        """With `before`, only what differs from that is saved, since the rest may be stale."""
        with self.database.transaction():
            stored = self.reloaded(profile)
            if before is not None:
                profile = stored.with_changes(before, profile)
            was, values = fields.of_profile(stored), fields.of_profile(profile)
            if changed := {name: value for name, value in values.items() if value != was[name]}:
                self.history(profile).edit(changed)
            return self.write_profile(profile)

    def write_profile(self, profile: Profile) -> Profile:
        """As it is, with no edit: for a merge, which brings its own."""
        name = self.free_name(profile.name, profile.id)
        query = "UPDATE profiles SET name = ?, name_key = ?, choices = ? WHERE id = ?"
        choices = encoded(profile.changed(name=name))
        self.database.rows(query, name, name.casefold(), choices, profile.id)
        return self.reloaded(profile)

    def work_folder(self, profile: Profile) -> Path:
        """For files about one player that outlast a run, such as a training's checkpoint."""
        return deleting.work_folder(self.database.path.parent, profile.id)

    def delete_profile(self, profile: Profile) -> None:
        """From the backups too, with every file in the data folder that may hold their data."""
        deleting.delete_player(self.database, profile.id, self.now().date())

    def begin_calibration(
        self,
        profile: Profile,
        gestures: Sequence[str],
        pace: Pace,
        *,
        simulated: bool,
        sensor: str = "",
    ) -> Calibration:
        line = self._line(profile, simulated, sensor)
        number = line.insert("calibrations", gestures=json.dumps(list(gestures)), pace=pace)
        (row,) = self.database.rows("SELECT * FROM calibrations WHERE id = ?", number)
        return Calibration(_key_of(row), tuple(gestures), pace)

    def save_calibration(self, calibration: Calibration) -> None:
        """Save its gestures and rounds as they are now. It counts as unfinished until trained."""
        with self.database.transaction():
            query = "SELECT id FROM calibrations WHERE (profile, stamp, created) = (?, ?, ?)"
            if not (rows := self.database.rows(query, *calibration.key)):
                raise StoreError("This player has been deleted meanwhile. Choose a player again.")
            query = "UPDATE calibrations SET gestures = ?, finished = 0 WHERE id = ?"
            self.database.rows(query, json.dumps(calibration.gestures), number := rows[0][0])
            self.database.rows("DELETE FROM recordings WHERE calibration = ?", number)
            self.add_rounds(number, (each.to_bytes() for each in calibration.rounds))

    def add_rounds(self, calibration: int, rounds: Iterable[bytes]) -> None:
        query = (
            "INSERT INTO recordings (profile, calibration, simulated, sensor, created, stamp, "
            "data) SELECT profile, id, simulated, sensor, created, stamp, ? "
            "FROM calibrations WHERE id = ?"
        )
        for data in rounds:
            self.database.rows(query, data, calibration)

    def unfinished_calibration(
        self, profile: Profile, *, simulated: bool, sensor: str = ""
    ) -> Calibration | None:
        """The newest calibration, if it was cut short with something recorded."""
        line = self._line(profile, simulated, sensor)
        rows = line.rows(f"SELECT * FROM calibrations WHERE {IN_LINE} ORDER BY id DESC LIMIT 1")
        if not rows or rows[0]["finished"]:
            return None
        (row,) = rows
        rounds = self._rounds(row["id"])
        gestures = tuple(json.loads(row["gestures"]))
        return Calibration(_key_of(row), gestures, Pace(row["pace"]), rounds) if rounds else None

    def recordings(self, profile: Profile, *, simulated: bool) -> list[tuple[date, Recording]]:
        """Every round of calibration and recalibration with its day, oldest first."""
        query = f"SELECT created, data FROM recordings WHERE {IN_LINE} ORDER BY stamp, id"
        rows = self._line(profile, simulated, None).rows(query)
        return [(date.fromisoformat(row["created"][:10]), self._recording(row)) for row in rows]

    def training_rounds(
        self, profile: Profile, most: int, *, simulated: bool, sensor: str | None = None
    ) -> tuple[list[Recording], list[Recording]]:
        """The rounds of the calibration that is in use, and the `most` latest quick ones since."""
        line = self._line(profile, simulated, sensor)
        rows = line.rows(
            f"SELECT id, stamp FROM calibrations AS c WHERE {IN_LINE} "
            "AND id IN (SELECT calibration FROM recordings) AND stamp <= (SELECT max(stamp) "
            "FROM models WHERE (profile, simulated, sensor) = (c.profile, c.simulated, c.sensor) "
            "AND reason = ? AND NOT undone) ORDER BY id DESC LIMIT 1",
            Reason.CALIBRATION,
        )
        if not rows:
            return [], []
        query = (
            f"SELECT data FROM (SELECT * FROM recordings WHERE {IN_LINE} AND calibration IS NULL "
            "AND stamp >= ? ORDER BY id DESC LIMIT ?) ORDER BY stamp, id"
        )
        since = line.rows(query, rows[0]["stamp"], most)
        return self._rounds(rows[0]["id"]), list(map(self._recording, since))

    def add_recording(
        self, profile: Profile, recording: Recording, *, simulated: bool, sensor: str = ""
    ) -> None:
        self._line(profile, simulated, sensor).insert("recordings", data=recording.to_bytes())

    def add_model(
        self, profile: Profile, model: Model, reason: Reason, *, simulated: bool, sensor: str = ""
    ) -> None:
        """Make `model` the current one."""
        line = self._line(profile, simulated, sensor)
        with self.database.transaction():
            line.insert("models", reason=reason, data=model.to_bytes())
            if reason is Reason.CALIBRATION:
                line.rows(f"UPDATE calibrations SET finished = 1 WHERE {IN_LINE}")
            line.prune_models()

    def prune_models(self, profile: Profile) -> None:
        """As adding one does, for those that a merge has brought."""
        lines = "SELECT DISTINCT simulated, sensor FROM {} WHERE profile = ?"
        for simulated, sensor in self.database.rows(lines.format("models"), profile.id):
            self._line(profile, simulated, sensor).prune_models()
        for simulated, sensor in self.database.rows(lines.format("typing"), profile.id):
            self.typing(profile, simulated=simulated, sensor=sensor).prune_models()

    def calibrated(self, profile: Profile, *, simulated: bool, sensor: str) -> str:
        """When the full calibration that is in use was made, as text that only tells it apart."""
        query = (
            f"SELECT created FROM models WHERE {IN_LINE} AND reason = ? AND NOT undone ORDER BY id"
        )
        rows = self._line(profile, simulated, sensor).rows(query, Reason.CALIBRATION)
        return rows[-1][0] if rows else ""

    def current_model(
        self, profile: Profile, *, simulated: bool, aligned: bool = True, sensor: str | None = None
    ) -> StoredModel | None:
        """The newest model. With `aligned` off, the newest that is more than a band check's:
        aligning starts from that one, so that the errors of daily checks never add up."""
        query = (
            f"SELECT * FROM models WHERE {IN_LINE} AND data IS NOT NULL "
            "AND (? OR reason != ?) ORDER BY id DESC LIMIT 1"
        )
        rows = self._line(profile, simulated, sensor).rows(query, aligned, Reason.ALIGNMENT)
        if not rows:
            return None
        (row,) = rows
        created = datetime.fromisoformat(row["created"])
        try:
            model, lack = self.database.unpacked(row["data"], Model.from_bytes), ""
        except MissingLibraryError as error:
            model, lack = Model.from_bytes(row["data"], as_default=True), str(error)
        return StoredModel(row["id"], model, Reason(row["reason"]), created, row["sensor"], lack)

    def revise_models(
        self,
        profile: Profile,
        revise: Callable[[Model], Model],
        *,
        simulated: bool,
        sensor: str | None = None,
    ) -> None:
        """Change the models in use where they stand, so that there is no step to undo."""
        with self.database.transaction():
            found = (
                self.current_model(profile, simulated=simulated, aligned=a, sensor=sensor)
                for a in (True, False)
            )
            models = {each.id: each.model for each in found if each and not each.lack}
            for number, model in models.items():
                data = revise(model).to_bytes()
                self.database.rows("UPDATE models SET data = ? WHERE id = ?", data, number)

    def undo_model(self, profile: Profile, *, simulated: bool, sensor: str | None = None) -> None:
        """Go back to the model before the last thing learnt."""
        with self.database.transaction():
            line = self._line(profile, simulated, sensor)
            learnt = line.rows(
                f"SELECT id, reason FROM models WHERE {IN_LINE} "
                "AND data IS NOT NULL AND reason != ? ORDER BY id DESC LIMIT 2",
                Reason.ALIGNMENT,
            )
            if len(learnt) < 2:
                raise StoreError(f"{profile.name} has no earlier model to go back to.")
            query = f"UPDATE models SET undone = 1, data = NULL WHERE {IN_LINE} AND id >= ?"
            line.rows(query, learnt[0]["id"])
            if learnt[0]["reason"] not in (Reason.CLASSIFIER, Reason.CALIBRATION):
                return
            earlier = self.current_model(profile, simulated=simulated, sensor=line.sensor)
            assert earlier is not None
            if learnt[0]["reason"] == Reason.CLASSIFIER:  # or it would be trained again at once
                name = earlier.model.classifier.name
                self.save_profile(profile.choosing(name, simulated=simulated), before=profile)
            else:
                self.change_profile(profile, gestures=earlier.model.gestures)

    def history(self, profile: Profile) -> History:
        return History(self.database, profile.id, self.now)

    def typing(self, profile: Profile, *, simulated: bool, sensor: str = "") -> TypingStore:
        return TypingStore(self._line(profile, simulated, sensor))

    def sensors(self, profile: Profile, *, simulated: bool = False) -> list[str]:
        """The lines that have a model. That which was used last comes first."""
        query = (
            "SELECT sensor FROM models WHERE profile = ? AND simulated = ? AND data IS NOT NULL "
            "GROUP BY sensor ORDER BY max(id) DESC"
        )
        return [row[0] for row in self.database.rows(query, profile.id, simulated)]

    def _line(self, profile: Profile, simulated: bool, sensor: str | None) -> Line:
        if sensor is None:
            sensor = next(iter(self.sensors(profile, simulated=simulated)), "")
        return Line(self.database, self.now, profile.id, simulated, sensor)

    def _rounds(self, calibration: int) -> list[Recording]:
        query = "SELECT data FROM recordings WHERE calibration = ? ORDER BY stamp, id"
        return list(map(self._recording, self.database.rows(query, calibration)))

    def _recording(self, row: sqlite3.Row) -> Recording:
        return self.database.unpacked(row["data"], Recording.from_bytes)

    def _profile(self, row: sqlite3.Row) -> Profile:
        profile = self.database.decoded(row["choices"], Profile)
        return profile.changed(id=row["id"], name=row["name"])

    def free_name(self, name: str, own_id: int | None = None) -> str:
        """The name as it would be stored, or an error that says why it cannot be."""
        name = normalise_name(name)
        if not name:
            raise StoreError("The name is empty. Type a name or a nickname.")
        if len(name) > MAX_NAME_LENGTH:
            raise StoreError(f"The name is too long. Use at most {MAX_NAME_LENGTH} letters.")
        if any(p.name.casefold() == name.casefold() and p.id != own_id for p in self.profiles()):
            raise StoreError(f"There is already a player called {name}. Choose another name.")
        return name


def _key_of(calibration: sqlite3.Row) -> tuple[object, ...]:
    return calibration["profile"], calibration["stamp"], calibration["created"]


def normalise_name(name: str) -> str:
    words = " ".join(name.split())
    kept = "".join(c for c in words if unicodedata.category(c) not in ("Cc", "Cs"))
    return unicodedata.normalize("NFC", kept).strip()


def unused_name(name: str, taken: set[str]) -> str:
    """Two people can share a name. Those that are `taken` are case-folded."""
    numbered = (normalise_name(f"{name[: MAX_NAME_LENGTH - 6]} ({n})") for n in count(2))
    return next(each for each in chain([name], numbered) if each.casefold() not in taken)
