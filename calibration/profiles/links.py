"""What one computer knows of a player's link. It is never exported or sent."""

from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from calibration.profiles.plays import Timestamp

SECRET_BYTES = 16


class Role(StrEnum):
    CLINIC = "clinic"
    HOME = "home"


class Trouble(StrEnum):
    """What the latest sync met. All but the last two pass by themselves once the cause has."""

    NO_FOLDER = "no_folder"
    CANNOT_WRITE = "cannot_write"
    NEWER_RELEASE = "newer_release"
    INCOMPLETE_FILE = "incomplete_file"
    UNLINKED_AT_HOME = "unlinked_at_home"
    ENDED_BY_CLINIC = "ended_by_clinic"


UNREACHED = (Trouble.NO_FOLDER, Trouble.CANNOT_WRITE)


@dataclass(frozen=True)
class Peer:
    """A computer on the other side. `number` is that of its newest file."""

    number: int
    heard: Timestamp
    has_left: bool = False
    days_slow: int = 0
    """By how much its clock was then behind ours."""


@dataclass(frozen=True)
class Sent:
    """A file of ours in the folder, and a digest of the records that it was made from."""

    name: str
    digest: int


@dataclass(frozen=True)
class Link:
    """`synced` is when we last reached the folder, and `number` that of our newest file."""

    role: Role
    secret: Annotated[bytes, Meta(min_length=SECRET_BYTES, max_length=SECRET_BYTES)]
    folder: str
    began: Timestamp
    synced: date | None = None
    trouble: Trouble | None = None
    number: int = 0
    peers: dict[str, Peer] = field(default_factory=dict)
    sent: dict[str, Sent] = field(default_factory=dict)
    taken: frozenset[str] = frozenset()
    """The marks of the files in the folder that have been merged."""
    plays_came: Timestamp | None = None
    """What `heard` was when a play last came."""
    earlier: Peer | None = None
    """The computer that last wrote under an earlier code."""

    @property
    def heard(self) -> datetime | None:
        """When the other side last wrote."""
        return max((peer.heard for peer in self.peers.values()), default=None)

    @property
    def latest(self) -> Peer | None:
        """The computer that last wrote, under any code."""
        return max(self.peers.values(), key=lambda peer: peer.heard, default=self.earlier)

    @property
    def is_live(self) -> bool:
        return self.trouble is not Trouble.ENDED_BY_CLINIC
