"""Profiles, and each one's recordings, models and history."""

import json
import sqlite3
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import asdict, fields
from datetime import datetime
from pathlib import Path
from typing import Self

from calibration.cues import Pace
from calibration.database import Database, StoreError, data_folder
from calibration.records import Arm, Calibration, Play, Profile, Reason, StoredModel
from gestures.model import Model
from gestures.recordings.recording import Recording

MAX_NAME_LENGTH = 40
KEPT_MODELS = 10  # besides full calibrations; of older ones only the date is kept


def local_now() -> datetime:
    return datetime.now().astimezone()


class Store:
    """Every method saves at once and atomically.

    A profile has two lines of models, so trying the simulator never replaces a real calibration.
    """

    def __init__(self, folder: Path | None = None, now: Callable[[], datetime] = local_now) -> None:
        self._db = Database(folder or data_folder())
        self.now = now

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def setting(self, key: str) -> str | None:
        rows = self._db.rows("SELECT value FROM settings WHERE key = ?", key)
        return rows[0]["value"] if rows else None

    def set_setting(self, key: str, value: str) -> None:
        self._db.rows("REPLACE INTO settings VALUES (?, ?)", key, value)

    def profiles(self) -> list[Profile]:
        return [_profile(row) for row in self._db.rows("SELECT * FROM profiles ORDER BY name_key")]

    def profile_named(self, name: str) -> Profile:
        profiles = self.profiles()
        for profile in profiles:
            if profile.name.casefold() == _tidied(name).casefold():
                return profile
        known = f"There are: {', '.join(p.name for p in profiles)}. " if profiles else ""
        raise StoreError(f"There is no profile {name!r}. {known}Run `flexbeat` to make one.")

    def create_profile(self, name: str, arm: Arm = Arm.RIGHT) -> Profile:
        with self._db.transaction():
            name = self._free_name(name, None)
            self._insert("profiles", name=name, name_key=name.casefold(), arm=arm, choices="{}")
        return self.profile_named(name)

    def save_profile(self, profile: Profile) -> Profile:
        """Save a changed name, arm or choice."""
        choices = {k: v for k, v in asdict(profile).items() if k not in ("id", "name", "arm")}
        with self._db.transaction():
            name = self._free_name(profile.name, profile.id)
            self._db.rows(
                "UPDATE profiles SET name = ?, name_key = ?, arm = ?, choices = ? WHERE id = ?",
                *(name, name.casefold(), profile.arm, json.dumps(choices), profile.id),
            )
        return self.profile_named(name)

    def delete_profile(self, profile: Profile) -> None:
        self._db.rows("DELETE FROM profiles WHERE id = ?", profile.id)

    def begin_calibration(
        self, profile: Profile, gestures: Sequence[str], pace: Pace, *, simulated: bool
    ) -> Calibration:
        number = self._insert(
            "calibrations",
            profile=profile.id,
            simulated=simulated,
            gestures=json.dumps(list(gestures)),
            pace=pace,
        )
        return Calibration(number, tuple(gestures), pace)

    def save_calibration(self, calibration: Calibration) -> None:
        """Save its gestures and rounds as they are now. It counts as unfinished until trained."""
        with self._db.transaction():
            self._db.rows(
                "UPDATE calibrations SET gestures = ?, finished = 0 WHERE id = ?",
                *(json.dumps(calibration.gestures), calibration.id),
            )
            self._db.rows("DELETE FROM recordings WHERE calibration = ?", calibration.id)
            for recording in calibration.rounds:
                self._db.rows(
                    "INSERT INTO recordings (profile, calibration, simulated, created, data) "
                    "SELECT profile, id, simulated, created, ? FROM calibrations WHERE id = ?",
                    *(recording.to_bytes(), calibration.id),
                )

    def unfinished_calibration(self, profile: Profile, *, simulated: bool) -> Calibration | None:
        """The newest calibration, if it was cut short with something recorded."""
        rows = self._db.rows(
            "SELECT * FROM calibrations WHERE profile = ? AND simulated = ? "
            "ORDER BY id DESC LIMIT 1",
            *(profile.id, simulated),
        )
        if not rows or rows[0]["finished"]:
            return None
        (row,) = rows
        rounds = self._recordings("calibration = ?", row["id"])
        gestures = tuple(json.loads(row["gestures"]))
        return Calibration(row["id"], gestures, Pace(row["pace"]), rounds) if rounds else None

    def recordings(self, profile: Profile, *, simulated: bool) -> list[Recording]:
        """Every round of calibration and recalibration, oldest first."""
        return self._recordings("profile = ? AND simulated = ?", profile.id, simulated)

    def add_recording(self, profile: Profile, recording: Recording, *, simulated: bool) -> None:
        self._insert(
            "recordings", profile=profile.id, simulated=simulated, data=recording.to_bytes()
        )

    def add_model(self, profile: Profile, model: Model, reason: Reason, *, simulated: bool) -> None:
        """Make `model` the current one."""
        line = (profile.id, simulated)
        with self._db.transaction():
            self._insert(
                "models",
                profile=profile.id,
                simulated=simulated,
                reason=reason,
                data=model.to_bytes(),
            )
            if reason is Reason.CALIBRATION:
                self._db.rows(
                    "UPDATE calibrations SET finished = 1 WHERE profile = ? AND simulated = ?",
                    *line,
                )
            # Alignments are pruned apart, so that a run of them cannot push out what they align.
            self._db.rows(
                "UPDATE models SET data = NULL WHERE id IN (SELECT id FROM models "
                "WHERE profile = ? AND simulated = ? AND reason != ? AND (reason = ?) = ? "
                "AND data IS NOT NULL ORDER BY id DESC LIMIT -1 OFFSET ?)",
                *(*line, Reason.CALIBRATION, Reason.ALIGNMENT, reason is Reason.ALIGNMENT),
                KEPT_MODELS,
            )

    def current_model(
        self, profile: Profile, *, simulated: bool, aligned: bool = True
    ) -> StoredModel | None:
        """The newest model. With `aligned` off, the newest that is more than a band check's:
        aligning starts from that one, so that the errors of daily checks never add up."""
        rows = self._db.rows(
            "SELECT * FROM models WHERE profile = ? AND simulated = ? AND data IS NOT NULL "
            "AND (? OR reason != ?) ORDER BY id DESC LIMIT 1",
            *(profile.id, simulated, aligned, Reason.ALIGNMENT),
        )
        if not rows:
            return None
        (row,) = rows
        created = datetime.fromisoformat(row["created"])
        return StoredModel(row["id"], Model.from_bytes(row["data"]), Reason(row["reason"]), created)

    def undo_model(self, profile: Profile, *, simulated: bool) -> None:
        """Go back to the model before the last thing learnt."""
        with self._db.transaction():
            learnt = self._db.rows(
                "SELECT id FROM models WHERE profile = ? AND simulated = ? AND data IS NOT NULL "
                "AND reason != ? ORDER BY id DESC LIMIT 2",
                *(profile.id, simulated, Reason.ALIGNMENT),
            )
            if len(learnt) < 2:
                raise StoreError(f"{profile.name} has no earlier model to go back to.")
            self._db.rows(
                "UPDATE models SET undone = 1, data = NULL "
                "WHERE profile = ? AND simulated = ? AND id >= ?",
                *(profile.id, simulated, learnt[0]["id"]),
            )

    def add_play(self, profile: Profile, play: Play) -> None:
        values = {"finished": play.finished.isoformat(), "details": json.dumps(play.details)}
        self._insert_row("plays", {"profile": profile.id, **asdict(play), **values})

    def plays(self, profile: Profile, limit: int = -1) -> list[Play]:
        """The history, newest first."""
        query = "SELECT * FROM plays WHERE profile = ? ORDER BY id DESC LIMIT ?"
        return [_play(row) for row in self._db.rows(query, profile.id, limit)]

    def best_score(self, profile: Profile, level: str, source: str) -> int | None:
        query = "SELECT max(score) FROM plays WHERE profile = ? AND level = ? AND source = ?"
        return self._db.rows(query, profile.id, level, source)[0][0]

    def _recordings(self, condition: str, *values: object) -> list[Recording]:
        rows = self._db.rows(f"SELECT data FROM recordings WHERE {condition} ORDER BY id", *values)
        return [Recording.from_bytes(row["data"], "A stored recording") for row in rows]

    def _insert(self, table: str, **values: object) -> int:
        return self._insert_row(table, {**values, "created": self.now().isoformat()})

    def _insert_row(self, table: str, values: dict[str, object]) -> int:
        marks = ", ".join("?" * len(values))
        self._db.rows(
            f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", *values.values()
        )
        return self._db.rows("SELECT last_insert_rowid()")[0][0]

    def _free_name(self, name: str, own_id: int | None) -> str:
        name = _tidied(name)
        if not name:
            raise StoreError("The name is empty. Type a name or a nickname.")
        if len(name) > MAX_NAME_LENGTH:
            raise StoreError(f"The name is too long. Use at most {MAX_NAME_LENGTH} letters.")
        if any(p.name.casefold() == name.casefold() and p.id != own_id for p in self.profiles()):
            raise StoreError(f"There is already a player called {name}. Choose another name.")
        return name


def _tidied(name: str) -> str:
    words = " ".join(name.split())
    kept = "".join(c for c in words if unicodedata.category(c) not in ("Cc", "Cs"))
    return unicodedata.normalize("NFC", kept).strip()


def _profile(row: sqlite3.Row) -> Profile:
    choices = json.loads(row["choices"])
    choices["gestures"] = tuple(choices.get("gestures", ()))
    choices["pace"] = Pace(choices.get("pace", Pace.SLOW))
    return Profile(row["id"], row["name"], Arm(row["arm"]), **choices)


def _play(row: sqlite3.Row) -> Play:
    values = {field.name: row[field.name] for field in fields(Play)}
    values["finished"] = datetime.fromisoformat(row["finished"])
    values["details"] = json.loads(row["details"])
    return Play(**values)
