"""What people say about a player's therapy, beside what the game measures.

An item never changes. It is added or removed, so two copies merge as a union.
"""

import uuid
from collections.abc import Callable, Iterable
from datetime import date, datetime
from enum import IntEnum, StrEnum
from typing import Annotated, Any, ClassVar, TypeVar

import msgspec
from msgspec import Meta

from calibration.profiles.plays import YEARS, Count, Timestamp
from calibration.storage.database import Database, StoreError, encoded

LONGEST_MESSAGE, LONGEST_NOTE, LONGEST_AIM, LONGEST_LABEL = 280, 2000, 200, 60

Id = Annotated[str, Meta(min_length=1, max_length=64)]
Label = Annotated[str, Meta(min_length=1, max_length=LONGEST_LABEL)]


class Item(msgspec.Struct, frozen=True, kw_only=True, tag=True):
    """It is stored under the name of its class. `day` is the one that it is about."""

    is_confidential: ClassVar[bool] = False
    """Whether the clinic keeps it from a linked home."""
    id: Id
    created: Timestamp
    day: date


class Feeling(IntEnum):
    NOT_AT_ALL = 0
    A_LITTLE = 1
    A_LOT = 2


class CheckIn(Item, frozen=True):
    """The player's own answers. One that was skipped is None."""

    simulated: bool
    pain: Feeling | None
    tiredness: Feeling | None


class Fault(StrEnum):
    NO_CONNECTION = "no connection"
    LOST_SIGNAL = "lost signal"
    FAILED_CHECK = "failed check"


class SensorFault(Item, frozen=True):
    simulated: bool
    fault: Fault


class Message(Item, frozen=True):
    """From the therapist to the player."""

    text: Annotated[str, Meta(min_length=1, max_length=LONGEST_MESSAGE)]


class MessageSeen(Item, frozen=True):
    message: Id


class Aim(Item, frozen=True):
    """What the therapy is for, in the therapist's words."""

    is_confidential = True
    text: Annotated[str, Meta(min_length=1, max_length=LONGEST_AIM)]


class Note(Item, frozen=True):
    is_confidential = True
    text: Annotated[str, Meta(min_length=1, max_length=LONGEST_NOTE)]


class PatientNumber(Item, frozen=True):
    is_confidential = True
    text: Label


class OutsideScore(Item, frozen=True):
    """From a test that is not Flexbeat's, such as Box and Block."""

    is_confidential = True
    test: Label
    value: Annotated[float, Meta(ge=-(10**6), le=10**6)]


class FollowUp(Item, frozen=True):
    """The therapist has dealt with the caseload's alerts.

    `items` are the answers and faults that were seen. The alerts in `quiets` rest for some days,
    or else until the player has more plays than `until_plays_pass`.
    """

    is_confidential = True
    items: tuple[Id, ...]
    quiets: tuple[Label, ...]
    until_plays_pass: Count | None = None


class Joining(Item, frozen=True):
    """Two players who were made separately are one person."""

    identities: tuple[Id, Id]


class Removal(Item, frozen=True):
    """It keeps another copy from bringing the item back."""

    item: Id


AnyItem = (
    CheckIn
    | SensorFault
    | Message
    | MessageSeen
    | Aim
    | Note
    | PatientNumber
    | OutsideScore
    | FollowUp
    | Joining
    | Removal
)
_Item = TypeVar("_Item", bound=Item)


def united(ours: list[AnyItem], theirs: list[AnyItem]) -> list[AnyItem]:
    items = {item.id: item for item in ours + theirs}
    removed = {item.item for item in items.values() if isinstance(item, Removal)}
    return [item for item in items.values() if item.id not in removed]


class Casebook:
    """One player's items."""

    def __init__(self, database: Database, profile_id: int, now: Callable[[], datetime]) -> None:
        self._db, self._profile, self._now = database, profile_id, now

    def add(self, kind: type[_Item], day: date | None = None, **values: Any) -> _Item:
        """It is about today, unless `day` is given."""
        now = self._now()
        values |= {"id": uuid.uuid4().hex, "created": now, "day": day or now.date()}
        try:
            item = msgspec.json.decode(msgspec.json.encode(values), type=kind)
        except ValueError as error:
            raise StoreError(f"That is empty, too long or out of range ({error}).") from error
        if item.day.year not in YEARS:
            raise StoreError(f"The year {item.day.year} cannot be right. Check the date.")
        self.insert([item])
        return item

    def insert(self, items: Iterable[Item]) -> None:
        """Save them as they are, wherever they were made."""
        for item in items:
            kind, day = type(item).__name__, item.day.isoformat()
            self._db.insert(
                "casebook", profile=self._profile, kind=kind, day=day, data=encoded(item)
            )

    def remove(self, item: Item) -> None:
        with self._db.transaction():
            query = "DELETE FROM casebook WHERE profile = ? AND json_extract(data, '$.id') = ?"
            self._db.rows(query, self._profile, item.id)
            self.add(Removal, item=item.id)

    def of(self, kind: type[_Item], since: date = date.min) -> list[_Item]:
        """Oldest first."""
        return sorted(self.as_they_came(kind, since), key=lambda item: (item.day, item.created))

    def as_they_came(self, kind: type[_Item], since: date = date.min) -> list[_Item]:
        """No clock upsets this order."""
        query = "SELECT data FROM casebook WHERE profile = ? AND kind = ? AND day >= ? ORDER BY +id"
        rows = self._db.rows(query, self._profile, kind.__name__, since.isoformat())
        return [self._db.decoded(row["data"], kind) for row in rows]

    def pains(self) -> list[CheckIn]:
        """The answers that told of any, oldest first."""
        query = (
            "SELECT data FROM casebook WHERE profile = ? AND kind = ? "
            "AND json_extract(data, '$.pain') > 0 ORDER BY day, id"
        )
        rows = self._db.rows(query, self._profile, CheckIn.__name__)
        return [self._db.decoded(row["data"], CheckIn) for row in rows]

    def painful_days(self, *, simulated: bool) -> set[date]:
        return {each.day for each in self.pains() if each.simulated == simulated}

    def items(self) -> list[AnyItem]:
        """Of every kind, in the order in which they came here."""
        rows = self._db.rows(
            "SELECT data FROM casebook WHERE profile = ? ORDER BY id", self._profile
        )
        with self._db.explained():
            return [msgspec.json.decode(row["data"], type=AnyItem) for row in rows]
