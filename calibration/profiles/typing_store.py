"""One person's typing: what they taught, and the models made from it."""

from collections.abc import Callable
from datetime import datetime

from calibration.profiles.records import TypingKind
from calibration.storage.database import Database, StoreError
from calibration.storage.stamps import next_stamp
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

KEPT_MODELS = 3


class TypingStore:
    """The simulator and each kind of sensor have their own. What names no sensor serves any."""

    def __init__(
        self,
        database: Database,
        profile_id: int,
        now: Callable[[], datetime],
        *,
        simulated: bool,
        sensor: str = "",
    ) -> None:
        self._db, self._now, self._line = database, now, (profile_id, simulated, sensor)

    def recordings(self, kind: TypingKind) -> list[Recording]:
        return [self._db.unpacked(data, Recording.from_bytes) for data in self._data(kind)[::-1]]

    def add_recording(self, kind: TypingKind, recording: Recording) -> None:
        self._add(kind, recording.to_bytes())

    def model(self) -> TypingModel | None:
        found = self._data(TypingKind.MODEL)
        return self._db.unpacked(found[0], TypingModel.from_bytes) if found else None

    def add_model(self, model: TypingModel) -> None:
        with self._db.transaction():
            self._add(TypingKind.MODEL, model.to_bytes())
            self._db.rows(
                "DELETE FROM typing WHERE id IN (SELECT id FROM typing WHERE profile = ? "
                "AND simulated = ? AND sensor = ? AND kind = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                *(*self._line, TypingKind.MODEL, KEPT_MODELS),
            )

    def undo_model(self) -> TypingModel:
        """Remove the newest model, and return the one before."""
        with self._db.transaction():
            if len(found := self._data(TypingKind.MODEL)) < 2:
                raise StoreError("There is no earlier typing model to go back to.")
            self._db.rows(
                "DELETE FROM typing WHERE id = (SELECT max(id) FROM typing WHERE profile = ? "
                "AND simulated = ? AND sensor = ? AND kind = ?)",
                *(*self._line, TypingKind.MODEL),
            )
            return self._db.unpacked(found[1], TypingModel.from_bytes)

    def _add(self, kind: TypingKind, data: bytes) -> None:
        profile, simulated, sensor = self._line
        now = self._now()
        self._db.insert(
            "typing",
            profile=profile,
            simulated=simulated,
            sensor=sensor,
            kind=kind,
            created=now.isoformat(),
            stamp=next_stamp(self._db.rows, profile, now),
            data=data,
        )

    def _data(self, kind: TypingKind) -> list[bytes]:
        """Newest first."""
        query = (
            "SELECT data FROM typing WHERE profile = ? AND simulated = ? AND sensor IN (?, '') "
            "AND kind = ? ORDER BY id DESC"
        )
        return [row[0] for row in self._db.rows(query, *self._line, kind)]
