"""Beginning, moving and ending a link."""

import os
import secrets
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from calibration.link.code import code_of, secret_in
from calibration.link.folder import LinkFolder
from calibration.link.parts import RESULTS
from calibration.link.sync import ADVICE, Arrivals, Exchange, syncing
from calibration.profiles.joining import overruled
from calibration.profiles.links import SECRET_BYTES, UNREACHED, Link, Role, Trouble
from calibration.profiles.profile_file import ProfileFile
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.profiles.transfer import ImportedProfile, player_in, take_in
from gestures.errors import FlexbeatError


class LinkError(FlexbeatError):
    """The link is as it was."""


def link_at_clinic(store: Store, profile: Profile, folder: Path, new_code: bool = False) -> str:
    """Returns the code. A player who is linked already keeps theirs, unless `new_code`."""
    folder, history = _existing(folder), store.history(profile)
    with syncing(store):
        old = history.link()
        if old and old.role is Role.HOME and old.is_live:
            raise LinkError(
                f"{profile.name} is linked to a clinic on this computer, so it cannot give a code. "
                "Unlink first."
            )
        if old and old.is_live and not new_code:
            _begin(store, profile, replace(old, folder=str(folder)))
            if history.link():  # or the folder has shown that this code was ended
                return code_of(old.secret)
        _require_writable(folder)
        link = Link(Role.CLINIC, secrets.token_bytes(SECRET_BYTES), str(folder), store.now())
        if (old := history.link()) and old.role is Role.CLINIC:
            old = _end_code(store, profile, old, folder)
            # What was heard is kept, or a silence would pass for a stop.
            began = link.began if old.latest else old.began
            link = replace(link, began=began, earlier=old.latest, plays_came=old.plays_came)
        _begin(store, profile, link)
    return code_of(link.secret)


def link_at_home(store: Store, code: str, folder: Path) -> ImportedProfile:
    """Brings the player, or merges with the copy that is here. The clinic's plan then applies."""
    secret = secret_in(code)
    folder = _holding(secret, _existing(folder))
    content = _brought(LinkFolder(folder, secret))
    with syncing(store):
        known = player_in(store, content)
        old = store.history(known).link() if known else None
        if known and old and old.role is Role.CLINIC:
            raise LinkError(
                f"This computer is the clinic's for {known.name}. Use the code at home."
            )
        if known and old and old.secret != secret:
            _end(store, known)
        with store.database.transaction():
            if known and not (old and old.is_live and old.secret == secret):
                own = store.history(known).edits()
                content = replace(content, edits=overruled(own, content.edits, store.now()))
            imported = take_in(store, content)
            link = Link(Role.HOME, secret, str(folder), store.now())
            store.history(imported.profile).set_link(link)
        Exchange(store, imported.profile).run()
    return imported


def move_link(store: Store, profile: Profile, folder: Path) -> None:
    """As when a stick has another letter. Home can move only to where the link's files are."""
    with syncing(store):
        if (link := store.history(profile).link()) is None or not link.is_live:
            raise LinkError(f"{profile.name} is not linked on this computer.")
        folder = _existing(folder)
        folder = _holding(link.secret, folder) if link.role is Role.HOME else folder
        _begin(store, profile, replace(link, folder=str(folder)))


def unlink(store: Store, profile: Profile) -> bool:
    """Returns whether the other side can learn of it. Both keep all that they have."""
    with syncing(store):
        if store.history(profile).link() is None:
            raise LinkError(f"{profile.name} is not linked on this computer.")
        return _end(store, profile)


def _begin(store: Store, profile: Profile, link: Link) -> None:
    history = store.history(profile)
    before = history.link()
    history.set_link(link)
    if (trouble := Exchange(store, profile).run().trouble) in UNREACHED:
        history.set_link(before)
        raise LinkError(ADVICE[trouble].format(folder=link.folder))


def _end(store: Store, profile: Profile) -> bool:
    return Exchange(store, profile).run(is_farewell=True).trouble not in UNREACHED


def _end_code(store: Store, profile: Profile, old: Link, new_folder: Path) -> Link:
    """Returns the link as it last was. A folder that is gone for good is no obstacle."""
    history = store.history(profile)
    if not os.path.isdir(old.folder):  # noqa: PTH112
        with suppress(LinkError):  # its files may be on a stick with another letter
            history.set_link(replace(old, folder=str(_holding(old.secret, new_folder))))
    ending = Exchange(store, profile)
    if ending.run(is_farewell=True).trouble is Trouble.CANNOT_WRITE:
        history.set_link(ending.link)
        raise LinkError(
            f"The old code cannot be ended, as nothing can be saved in {ending.link.folder}. "
            "Make room, or allow writing. To go on without that, unlink first."
        )
    return ending.link


def _existing(folder: Path) -> Path:
    """It is never made, since a slip would make one that nobody shares."""
    if not os.path.isdir(folder):  # noqa: PTH112 - it raises nothing
        raise LinkError(f"There is no folder {folder}. Choose one that both computers can reach.")
    if (path := str(folder.absolute())) != path.encode(errors="ignore").decode():
        raise LinkError("That folder's path has a letter that cannot be read. Rename it.")
    return Path(path)


def _require_writable(folder: Path) -> None:
    if not os.access(folder, os.W_OK):
        raise LinkError(ADVICE[Trouble.CANNOT_WRITE].format(folder=folder))


def _holding(secret: bytes, folder: Path) -> Path:
    """`folder`, or the one just inside it that has the link's files."""
    with suppress(OSError):
        for each in [folder, *sorted(folder.iterdir())]:
            with suppress(OSError):
                if LinkFolder(each, secret).files():
                    return each
    raise LinkError(
        f"The code is typed correctly, but {folder} holds nothing for it. Choose the folder that "
        "the clinic shared, and wait until it has synced. Or ask whether this is the right sheet."
    )


def _brought(folder: LinkFolder) -> ProfileFile:
    arrivals = Arrivals()
    with suppress(OSError):
        for file in folder.files():
            arrivals.read(folder, file)
    if arrivals.has_clinics_farewell():
        raise LinkError("The clinic has ended or replaced this code. Ask for a new sheet.")
    if arrivals.trouble() is Trouble.NEWER_RELEASE:
        raise LinkError(ADVICE[Trouble.NEWER_RELEASE])
    sent = {parcel.part for parcel in arrivals.parcels if parcel.role is Role.CLINIC}
    if arrivals.content is None or RESULTS not in sent:
        raise LinkError("The clinic's files have not fully arrived in the folder. Try again soon.")
    return arrivals.content
