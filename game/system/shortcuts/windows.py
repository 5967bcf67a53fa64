"""A .lnk file, written by the shell's own IShellLinkW."""

import ctypes
import io
import os
import subprocess
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from PIL import Image

from calibration.storage.location import run_in_cmd

_NAME, _ABOUT = "Flexbeat.lnk", "Make music with your hand"
_SHELL_LINK, _I_SHELL_LINK, _I_PERSIST_FILE = (
    uuid.UUID(f"{start}-0000-0000-c000-000000000046").bytes_le
    for start in ("00021401", "000214f9", "0000010b")
)
# Places in the interfaces' tables of methods.
_QUERY, _RELEASE, _SAVE = 0, 2, 6
_SET_DESCRIPTION, _SET_FOLDER, _SET_ARGUMENTS, _SET_ICON, _SET_PATH = 7, 9, 11, 17, 20
_IN_PROCESS = 1
_windows: Any = ctypes  # its Windows part exists only there


def places(desktop: Path) -> tuple[Path, Path]:
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
    return roaming / "Microsoft" / "Windows" / "Start Menu" / "Programs" / _NAME, desktop / _NAME


def is_ours(path: Path) -> bool:
    """A shortcut of this name holds nothing that could be lost."""
    return path.is_file()


def write(path: Path, command: list[str], png: bytes, icons: Path) -> None:
    Image.open(io.BytesIO(png)).save(icon := icons.absolute() / "flexbeat.ico")
    with ThreadPoolExecutor(1) as thread:  # so that the window's thread keeps its own use of COM
        thread.submit(_write_link, link := icon.with_name(_NAME), command, icon).result()
    # What the Microsoft Store's Python itself writes into the Start menu, nobody else sees.
    path.unlink(missing_ok=True)
    if not run_in_cmd("move /y {0} {1}", link, path.absolute()):
        raise OSError(f"Windows refused to write {path}")


def _write_link(path: Path, command: list[str], icon: Path) -> None:
    ole = _windows.OleDLL("ole32")
    with ExitStack() as stack:
        ole.CoInitialize(None)
        stack.callback(_windows.WinDLL("ole32").CoUninitialize)
        link, file = (stack.enter_context(_interface()) for _ in range(2))
        ole.CoCreateInstance(_SHELL_LINK, None, _IN_PROCESS, _I_SHELL_LINK, ctypes.byref(link))
        _call(link, _SET_PATH, command[0])
        _call(link, _SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
        _call(link, _SET_FOLDER, str(Path.home()))
        _call(link, _SET_DESCRIPTION, _ABOUT)
        _call(link, _SET_ICON, str(icon), 0)
        _call(link, _QUERY, _I_PERSIST_FILE, ctypes.byref(file))
        _call(file, _SAVE, str(path), 1)


@contextmanager
def _interface() -> Iterator[ctypes.c_void_p]:
    pointer = ctypes.c_void_p()
    try:
        yield pointer
    finally:
        if pointer:
            _call(pointer, _RELEASE)


def _call(interface: ctypes.c_void_p, method: int, *arguments: Any) -> None:
    """Raises `OSError` if it fails."""
    table = ctypes.cast(interface, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p)))[0]
    kinds = [
        {str: ctypes.c_wchar_p, int: ctypes.c_int}.get(type(each), ctypes.c_void_p)
        for each in arguments
    ]
    _windows.WINFUNCTYPE(_windows.HRESULT, ctypes.c_void_p, *kinds)(table[method])(
        interface, *arguments
    )
