"""Each system's way to press a key, one a file."""

import os
import sys
from importlib import import_module
from typing import Protocol

from game.system.key_output.keyboard import Output, OutputError

_ROUTES = ("x11", "uinput", "windows", "macos")


class SystemOutput(Output, Protocol):
    route: str

    def repeat(self, key: str) -> None:
        """Strike a held key again as a keyboard does, unless the system sees to that."""

    def close(self) -> None: ...


def route_here() -> str:
    if chosen := os.environ.get("FLEXBEAT_OUTPUT"):
        if chosen not in _ROUTES:
            raise OutputError(
                f"FLEXBEAT_OUTPUT is not known. Set it to one of: {', '.join(_ROUTES)}."
            )
        return chosen
    # Under Wayland, X11's way reaches only the old programs, and fails in silence for the rest.
    is_wayland = os.getenv("XDG_SESSION_TYPE") == "wayland" or os.getenv("WAYLAND_DISPLAY")
    on_linux = "uinput" if is_wayland else "x11"
    return {"win32": "windows", "darwin": "macos"}.get(sys.platform, on_linux)


def open_output() -> SystemOutput:
    return import_module(f"{__name__}.{route_here()}").open_output()
