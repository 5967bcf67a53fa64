"""How a link is doing, in plain words."""

from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from calibration.link.folder import subfolder_name
from calibration.profiles.links import UNREACHED, Link, Role, Trouble

_QUIET_DAYS = 3  # a weekend without the folder is no cause for a word
_BELIEVABLE_DAYS = 730


@dataclass(frozen=True)
class State:
    headline: str
    advice: str
    is_trouble: bool = True


_TROUBLES = {
    Trouble.NO_FOLDER: State(
        "The folder cannot be reached",
        "Plug in the USB stick, or check the network or the sync program. If the folder has "
        "moved, choose Change the folder. Nothing is lost meanwhile.",
    ),
    Trouble.CANNOT_WRITE: State(
        "Nothing can be saved in the folder",
        "It may be full, or shared only for reading. Make room, or have it shared for editing. "
        "Nothing is lost meanwhile.",
    ),
    Trouble.NEWER_RELEASE: State(
        "The other computer has a newer Flexbeat",
        "Update Flexbeat on this computer. What the other one sent will then be read.",
    ),
    Trouble.INCOMPLETE_FILE: State(
        "A file has not fully arrived yet",
        "Flexbeat will try again by itself. If this lasts, set the sync program to keep the "
        "folder's files on this computer, and not only online.",
    ),
    Trouble.UNLINKED_AT_HOME: State(
        "Home has unlinked",
        "Nothing more will arrive. All that came before is kept. The family can link again with "
        "the same sheet, or you can choose Unlink.",
    ),
    Trouble.ENDED_BY_CLINIC: State(
        "The clinic has ended this link",
        "Nothing is sent or received any more. All results are kept, and play goes on as before. "
        "If the clinic gave you a new sheet, choose Type a new code.",
    ),
}
_WAITING = State(
    "Waiting for home",
    "Give the family the sheet, and share the folder with them. Results will arrive once they "
    "have typed the code.",
    is_trouble=False,
)
_WELL = {
    Role.CLINIC: State(
        "Linked with home",
        "Results arrive by themselves. The plan and your messages go home by themselves.",
        is_trouble=False,
    ),
    Role.HOME: State(
        "Linked with the clinic",
        "Results go to the clinic by themselves, and the plan comes back. Nobody watches them as "
        "they arrive, so this is no channel for emergencies.",
        is_trouble=False,
    ),
}


def state_of(link: Link) -> State:
    if link.trouble is not None:
        return _TROUBLES[link.trouble]
    return _WAITING if link.role is Role.CLINIC and link.heard is None else _WELL[link.role]


def summary(link: Link | None) -> str:
    return state_of(link).headline if link else "Not linked"


def where_data_goes(roles: set[Role]) -> str:
    """`roles` are those of this computer's links."""
    if Role.HOME in roles:
        return "A linked player's data goes to their clinic, encrypted, through the linked folder."
    if Role.CLINIC in roles:
        return "A linked player's data goes to their home, encrypted, through the linked folder."
    return "Your data stays on this computer, unless you export it or link a player."


def folder_of(link: Link) -> Path:
    """At the clinic, the one that is to be shared with this family alone."""
    folder, own = Path(link.folder), subfolder_name(link.secret)
    return folder if link.role is Role.HOME or own in folder.name else folder / own


def facts(link: Link, now: datetime) -> dict[str, str]:
    heard = "Last heard from home" if link.role is Role.CLINIC else "Last heard from the clinic"
    day = link.heard and link.heard.astimezone(now.tzinfo).date()
    return {heard: _when(day, now), "Folder last reached": _when(link.synced, now)}


def reminder(link: Link | None, now: datetime) -> str:
    """For a home whose results have not got out for days. Otherwise empty."""
    if link is None or link.role is not Role.HOME or link.trouble not in UNREACHED:
        return ""
    days = (now.date() - (link.synced or link.began.date())).days
    if not _QUIET_DAYS <= days <= _BELIEVABLE_DAYS:
        return ""
    return f"The clinic's folder has not been reached for {days} days."


def _when(day: date | None, now: datetime) -> str:
    if day is None:
        return "Not yet"
    if abs(days := (now.date() - day).days) > _BELIEVABLE_DAYS:
        return "Not known, as a clock may be wrong"
    if days > 1:
        return f"{days} days ago"
    return "Yesterday" if days == 1 else "Today"
