"""One player's records for one kind of sensor, and their typing among those."""

import sqlite3
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from calibration.profiles.records import Reason, TypingKind
from calibration.storage.database import Database, StoreError
from calibration.storage.stamps import next_stamp
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

KEPT_MODELS = 10  # besides full calibrations; of older ones only the date is kept
KEPT_LARGE_MODELS, LARGE_MODEL_BYTES = 2, 4_000_000
KEPT_TYPING_MODELS = 3
IN_LINE = "profile = ? AND simulated = ? AND sensor = ?"


@dataclass(frozen=True)
class Line:
    db: Database
    now: Callable[[], datetime]
    profile: int
    simulated: bool
    sensor: str

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        """The query's first three values are those of `IN_LINE`."""
        return self.db.rows(query, self.profile, self.simulated, self.sensor, *values)

    def insert(self, table: str, **values: object) -> int:
        now = self.now()
        return self.db.insert(
            table,
            profile=self.profile,
            simulated=self.simulated,
            sensor=self.sensor,
            created=now.isoformat(),
            stamp=next_stamp(self.db.rows, self.profile, now),
            **values,
        )

    def prune_models(self) -> None:
        """Alignments are pruned apart, so that a run of them cannot push out what they align."""
        prune = (
            "UPDATE models SET data = NULL WHERE id IN (SELECT id FROM models "
            f"WHERE {IN_LINE} AND reason != ? AND (reason = ?) = ? "
            "AND length(data) > ? ORDER BY id DESC LIMIT -1 OFFSET ?)"
        )
        for is_alignment in (False, True):
            for size, kept in ((0, KEPT_MODELS), (LARGE_MODEL_BYTES, KEPT_LARGE_MODELS)):
                self.rows(prune, Reason.CALIBRATION, Reason.ALIGNMENT, is_alignment, size, kept)


class TypingStore:
    """What was taught, and the models made from it. What names no sensor serves any."""

    def __init__(self, line: Line) -> None:
        self._line, self._db = line, line.db

    def recordings(self, kind: TypingKind) -> list[Recording]:
        return [self._db.unpacked(data, Recording.from_bytes) for data in self._data(kind)[::-1]]

    def add_recording(self, kind: TypingKind, recording: Recording) -> None:
        self._line.insert("typing", kind=kind, data=recording.to_bytes())

    def model(self) -> TypingModel | None:
        found = self._data(TypingKind.MODEL)
        return self._db.unpacked(found[0], TypingModel.from_bytes) if found else None

    def add_model(self, model: TypingModel) -> None:
        with self._db.transaction():
            self._line.insert("typing", kind=TypingKind.MODEL, data=model.to_bytes())
            self.prune_models()

    def prune_models(self) -> None:
        self._remove_models(after=KEPT_TYPING_MODELS)

    def undo_model(self) -> TypingModel:
        """Remove the newest model, and return the one before."""
        with self._db.transaction():
            if len(found := self._data(TypingKind.MODEL)) < 2:
                raise StoreError("There is no earlier typing model to go back to.")
            # Saved anew, it stays the newest if another computer sends the undone one back.
            self._line.insert("typing", kind=TypingKind.MODEL, data=found[1])
            self._remove_models(after=1, most=2)
            return self._db.unpacked(found[1], TypingModel.from_bytes)

    def _remove_models(self, *, after: int = 0, most: int = -1) -> None:
        """Counted from the newest."""
        query = (
            f"DELETE FROM typing WHERE id IN (SELECT id FROM typing WHERE {IN_LINE} "
            "AND kind = ? ORDER BY id DESC LIMIT ? OFFSET ?)"
        )
        self._line.rows(query, TypingKind.MODEL, most, after)

    def _data(self, kind: TypingKind) -> list[bytes]:
        """Newest first."""
        query = (
            "SELECT data FROM typing WHERE profile = ? AND simulated = ? AND sensor IN (?, '') "
            "AND kind = ? ORDER BY id DESC"
        )
        return [row[0] for row in self._line.rows(query, kind)]
