"""Merging what the others have put into the folder, and putting in what is new here.

Every step can be repeated, and a file goes only once a newer one holds all that it did. So a kill
loses nothing.
"""

from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

from calibration.link.folder import LinkFile, LinkFolder, Parcel, UnreadableError
from calibration.link.parts import PARTS, RESULTS
from calibration.profiles.links import Peer, Role, Sent, Trouble
from calibration.profiles.merge import Changes, merged
from calibration.profiles.profile_file import ProfileFile
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.profiles.transfer import read_player, take_in
from calibration.storage import backups
from calibration.storage.stamps import stamp_after
from gestures.errors import FlexbeatError

ADVICE = {
    Trouble.NO_FOLDER: "The folder {folder} cannot be reached. Plug it in, or connect to it.",
    Trouble.CANNOT_WRITE: "Nothing can be saved in {folder}. Check that it has room, and that you "
    "may write there.",
    Trouble.NEWER_RELEASE: "The other computer has a newer Flexbeat. Upgrade this one to read what "
    "it sent.",
    Trouble.INCOMPLETE_FILE: "A file has not fully arrived in the folder. It will be tried again.",
    Trouble.UNLINKED_AT_HOME: "The family has unlinked. Their code still works.",
    Trouble.ENDED_BY_CLINIC: "The clinic has ended this link. To link again, ask for a new code.",
}
_SLACK = timedelta(hours=12)  # two clocks that differ by less are both taken to be right


@dataclass(frozen=True)
class Synced:
    """`changes` are None if nothing came."""

    name: str
    folder: str
    trouble: Trouble | None
    changes: Changes | None = None
    has_sent: bool = False

    @property
    def plays(self) -> int:
        return self.changes.plays if self.changes else 0

    def sentences(self) -> list[str]:
        said = {0: [], 1: ["1 result has come."]}.get(
            self.plays, [f"{self.plays} results have come."]
        )
        said += self.changes.sentences() if self.changes else []
        if self.trouble:
            said.append(ADVICE[self.trouble].format(folder=self.folder))
        return said or ["All is in the folder, and no new results have come."]


@dataclass
class Arrivals:
    """What some files hold together. `marks` are of those that opened."""

    content: ProfileFile | None = None
    parcels: list[Parcel] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    unreadable: dict[LinkFile, Trouble] = field(default_factory=dict)

    def read(self, folder: LinkFolder, file: LinkFile) -> None:
        try:
            parcel, content = folder.read(file)
        except UnreadableError as error:
            self.unreadable[file] = error.trouble
            return
        self.parcels.append(parcel)
        self.marks.append(file.mark)
        if content is not None:
            self.content = merged(self.content, content) if self.content else content

    def has_clinics_farewell(self) -> bool:
        return any(each.is_farewell and each.role is Role.CLINIC for each in self.parcels)

    def trouble(self) -> Trouble | None:
        """A bad copy of a file that has been read is none."""
        read = {mark.split()[0] for mark in self.marks}
        found = [t for f, t in self.unreadable.items() if f.name not in read and not f.is_ours]
        return min(found, key=list(Trouble).index, default=None)


def sync_all(store: Store) -> list[Synced]:
    """Of every linked player."""
    done = []
    for profile in store.profiles():
        with syncing(store):  # another program may unlink one meanwhile
            if store.history(profile).link():
                done.append(Exchange(store, profile).run())
    return done


def sync(store: Store, profile: Profile) -> Synced:
    """Trouble with the folder is told, and never raised."""
    with syncing(store):
        return Exchange(store, profile).run()


def syncing(store: Store) -> AbstractContextManager[None]:
    """Two syncs at once would tidy away each other's files."""
    return backups.locked(store.database.path.parent, ".sync.lock")


class Exchange:
    """One visit to the folder, by someone who is `syncing`."""

    def __init__(self, store: Store, profile: Profile) -> None:
        self._store, self._profile, self._history = store, profile, store.history(profile)
        if (link := self._history.link()) is None:
            raise FlexbeatError(f"{profile.name} is not linked on this computer.")
        self.link = link
        self._folder = LinkFolder(Path(link.folder), link.secret, self._history.place())
        self._arrivals = Arrivals()
        self._changes: Changes | None = None
        self._is_farewell = False

    def run(self, *, is_farewell: bool = False) -> Synced:
        """A farewell ends the link here, whether or not it got into the folder."""
        before, self._is_farewell = self.link, is_farewell
        if before.is_live:
            trouble = self._visit()
            self.link = replace(self.link, trouble=trouble)
        if self._is_farewell:
            self._history.set_link(None)
        elif self.link != before:  # a store that has not changed needs no backup
            with self._store.database.transaction():
                if self._history.link():  # or the player was joined to another meanwhile
                    self._history.set_link(self.link)
        link = self.link
        has_sent = link.number != before.number
        return Synced(self._profile.name, link.folder, link.trouble, self._changes, has_sent)

    def _visit(self) -> Trouble | None:
        try:
            files = self._folder.files()
        except OSError:
            return Trouble.NO_FOLDER
        self._receive(files)
        others = self.link.peers.values()
        have_left = bool(others) and all(peer.has_left for peer in others)
        if have_left and self.link.role is Role.HOME:
            self._tidy(files, kept=[])
            return Trouble.ENDED_BY_CLINIC
        # A store that was put back, or killed while unlinking, must not bring an old code to life.
        has_ended = self.link.role is Role.CLINIC and self._arrivals.has_clinics_farewell()
        self._is_farewell |= has_ended
        try:
            self._bid_farewell() if self._is_farewell else self._send()
        except OSError:
            return Trouble.CANNOT_WRITE
        self._tidy(files, kept=[sent.name for sent in self.link.sent.values()])
        self.link = replace(self.link, synced=self._store.now().date())
        if has_ended:
            return Trouble.ENDED_BY_CLINIC
        return Trouble.UNLINKED_AT_HOME if have_left else self._arrivals.trouble()

    def _receive(self, files: list[LinkFile]) -> None:
        """Our own too, if they are not as we left them: a restored store may know less."""
        arrivals, link, now = self._arrivals, self.link, self._store.now()
        for file in files:
            if file.mark in link.taken:
                arrivals.marks.append(file.mark)
            else:
                arrivals.read(self._folder, file)
            if file in arrivals.unreadable and not file.is_ours:  # it may have been read before
                arrivals.marks += {mark for mark in link.taken if mark.startswith(file.name)}
        if arrivals.content is not None:
            with self._store.database.transaction():
                self._changes = take_in(self._store, arrivals.content, self._profile).changes
                self._store.prune_models(self._profile)
        peers, number = dict(link.peers), link.number
        for parcel in sorted(arrivals.parcels, key=lambda each: -each.number):
            known = peers.get(parcel.computer, Peer(0, link.began))
            if parcel.computer == self._folder.computer:
                number = max(number, parcel.number)
            elif parcel.role is not link.role and parcel.number > known.number:
                heard = _heard(parcel.written, known.heard, now)
                slow = round((heard - parcel.written) / timedelta(days=1))
                peers[parcel.computer] = Peer(parcel.number, heard, parcel.is_farewell, slow)
        self.link = replace(link, peers=peers, number=number, taken=frozenset(arrivals.marks))
        if self._changes and self._changes.plays:
            self.link = replace(self.link, plays_came=self.link.heard)

    def _send(self) -> None:
        there = {mark.split()[0] for mark in self.link.taken}
        # Home writes each day that it is opened, so that no play can be told from no sync.
        today = self._store.now().date() if self.link.role is Role.HOME else None
        digests = {
            name: part.digest(self._store.database, self._profile.id, name == RESULTS and today)
            for name, part in PARTS.items()
        }
        for name, digest in digests.items():
            sent = self.link.sent.get(name)
            if sent is None or sent.digest != digest or sent.name not in there:
                self._write(name, PARTS[name].of(self._whole, self.link.role), digest)

    def _bid_farewell(self) -> None:
        """Home leaves its last results. The clinic leaves nothing that the old code could open."""
        role, self.link = self.link.role, replace(self.link, sent={})
        content = PARTS[RESULTS].of(self._whole, role) if role is Role.HOME else None
        self._write(RESULTS, content, 0, is_farewell=True)

    @cached_property
    def _whole(self) -> ProfileFile:
        return read_player(self._store, self._profile)

    def _write(
        self, part: str, content: ProfileFile | None, digest: int, *, is_farewell: bool = False
    ) -> None:
        link, now = self.link, self._store.now()
        number = stamp_after(link.number, now)
        parcel = Parcel(self._folder.computer, link.role, number, now, part, is_farewell)
        file = self._folder.write(parcel, content)
        sent = link.sent | {part: Sent(file.name, digest)}
        self.link = replace(link, number=number, sent=sent, taken=link.taken | {file.mark})

    def _tidy(self, files: list[LinkFile], kept: list[str]) -> None:
        """One whole copy of each that is `kept` stays, and all that a newer release wrote here."""
        for file in sorted(files, key=lambda each: len(str(each.path))):
            trouble = self._arrivals.unreadable.get(file)
            if file.name in kept and not trouble:
                kept.remove(file.name)
            elif file.is_ours and trouble is not Trouble.NEWER_RELEASE:
                with suppress(OSError):  # a sync program has it open, so it goes next time
                    file.path.unlink()


def _heard(written: datetime, before: datetime, now: datetime) -> datetime:
    """A file can travel for days on a stick, so its own time counts if that can be right."""
    if now < before - _SLACK:  # it is our own clock that has gone back
        return written if before <= written else now
    return min(now, max(before, written)) if before - _SLACK <= written else now
