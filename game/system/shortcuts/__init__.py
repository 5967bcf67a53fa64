"""A shortcut to Flexbeat on the desktop and in the system's menu, which opens no terminal."""

import shutil
import sys
from importlib import import_module
from pathlib import Path
from typing import Protocol

import platformdirs

from calibration.storage.location import data_folder
from game.system.folders import make_folder
from gestures.errors import FlexbeatError
from gestures.libraries import is_download

DOWNLOAD_NAME = "Flexbeat"


class _System(Protocol):
    def places(self, desktop: Path) -> tuple[Path, Path]:
        """The menu's shortcut, and the desktop's."""

    def is_ours(self, path: Path) -> bool: ...

    def write(self, path: Path, command: list[str], png: bytes, icons: Path) -> None:
        """`icons` is a folder that stays, for a system that keeps the icon outside the shortcut."""


def game_command() -> list[str]:
    """The Python is not resolved, as an environment's own is a link to one without Flexbeat."""
    program = Path(sys.executable)
    if is_download():
        return [str(program.with_stem(DOWNLOAD_NAME))]
    if sys.platform == "win32" and program.with_name("pythonw.exe").exists():
        program = program.with_name("pythonw.exe")
    return [str(program), "-P", "-m", "game"]


def make_shortcuts(png: bytes) -> list[Path]:
    """Returns where they are. Earlier ones are replaced, and nothing else is."""
    system, desktop = _system(), platformdirs.user_desktop_path()
    in_menu, on_desktop = system.places(desktop)
    paths = [in_menu, on_desktop] if desktop.is_dir() else [in_menu]
    try:
        for path in paths:
            if path.exists() and not system.is_ours(path):
                raise FlexbeatError(
                    f"{path} is something else, and would be lost. Rename it first."
                )
        for path in paths:
            make_folder(path.parent)
            system.write(path, game_command(), png, make_folder(data_folder()))
    except OSError as error:
        raise FlexbeatError(
            f"The shortcut cannot be made: {error}. Check that its folder is writable."
        ) from error
    return paths


def remove_shortcuts() -> list[Path]:
    """Returns where they were."""
    system = _system()
    try:
        places = system.places(platformdirs.user_desktop_path())
        paths = [path for path in places if path.exists() and system.is_ours(path)]
        for path in paths:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    except OSError as error:
        raise FlexbeatError(
            f"The shortcut cannot be removed: {error}. Delete it yourself."
        ) from error
    return paths


def _system() -> _System:
    name = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    return import_module(f"{__name__}.{name}")
