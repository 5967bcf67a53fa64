"""Where reports and exported profiles go, and what they are called."""

import os
import sys
from contextlib import suppress
from datetime import date
from pathlib import Path

import platformdirs

from calibration.storage.location import data_folder
from gestures.errors import FlexbeatError
from gestures.io.files import unused
from gestures.io.text import is_in_word


def output_folder() -> Path:
    """Made if it is not there."""
    return make_folder(_output_folder())


def existing_output_folder() -> Path | None:
    with suppress(FlexbeatError):
        return output_folder()
    return None


def new_output_file(player: str, day: date, suffix: str, *, simulated: bool = False) -> Path:
    mark = " simulated" if simulated else ""
    return unused(output_folder() / f"{file_name(player, day)}{mark}{suffix}")


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FlexbeatError(
            f"Cannot make the folder {folder}: {error.strerror}. Check that its place is writable."
        ) from error
    return folder


def import_folders() -> list[Path]:
    return [_output_folder(), platformdirs.user_downloads_path(), platformdirs.user_desktop_path()]


def starting_places() -> dict[str, Path]:
    """Where a file chooser can start, by name: the usual folders that exist, and other disks."""
    places = {
        "Music": platformdirs.user_music_path(),
        "Documents": platformdirs.user_documents_path(),
        "Downloads": platformdirs.user_downloads_path(),
        "Desktop": platformdirs.user_desktop_path(),
        "Home": Path.home(),
    }
    if sys.platform == "win32":
        places |= {f"Drive {letter}": Path(f"{letter}:/") for letter in "CDEFGH"}
    else:
        for disks in map(Path, ("/media", "/run/media", "/Volumes")):
            if any(disks.glob("*")):
                places["Other disks"] = disks
    found = {name: place for name, place in places.items() if os.path.isdir(place)}  # noqa: PTH112
    return found or {"Computer": Path(os.sep)}


def file_name(player: str, day: date) -> str:
    """Safe on every system, whatever the player is called."""
    words = "".join(letter if is_in_word(letter) else " " for letter in player).split()
    return "-".join(["flexbeat", *words, day.isoformat()])


def _output_folder() -> Path:
    if os.environ.get("FLEXBEAT_HOME"):
        return data_folder() / "exports"
    return platformdirs.user_documents_path() / "Flexbeat"
