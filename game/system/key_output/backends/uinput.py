"""Keys through a virtual device of the Linux kernel, which Wayland takes for a real one."""

import fcntl
import os
import struct
import time
from contextlib import suppress

from game.system.key_output.actions import CLICKS
from game.system.key_output.backends.held_keys import HeldKeys
from game.system.key_output.backends.scan_codes import LINUX
from game.system.key_output.backends.x11 import KEYCODE_OFFSET, Layout, connect
from game.system.key_output.keyboard import OutputError

DEVICE = "/dev/uinput"
# From linux/uinput.h and linux/input-event-codes.h.
UI_DEV_CREATE, UI_DEV_DESTROY, UI_DEV_SETUP = 0x5501, 0x5502, 0x405C5503
UI_SET_EVBIT, UI_SET_KEYBIT, UI_SET_RELBIT = 0x40045564, 0x40045565, 0x40045566
EV_SYN, EV_KEY, EV_REL, REL_X, REL_Y, BUS_VIRTUAL = 0, 1, 2, 0, 1, 6
REL_HWHEEL, REL_WHEEL = 6, 8
_KEYBOARD = range(1, 128)  # every key that a layout gives a character
CODES = LINUX | dict(zip(CLICKS, (0x110, 0x111, 0x112), strict=True))
_EVENT = struct.Struct("llHHi")
_SETUP = struct.Struct("4H80sI")
_NOTICE_SECONDS = 0.3  # the desktop drops what comes before it has seen the new device


class Uinput:
    """Wayland tells its layout only to windows. Xwayland has the same one, and tells anyone."""

    route = "uinput"

    def __init__(self, descriptor: int, layout: Layout | None = None) -> None:
        self._descriptor, self._layout = descriptor, layout
        self._keys = HeldKeys(self._codes_of, lambda c, down: self._report((EV_KEY, c, int(down))))
        for request, values in (
            (UI_SET_EVBIT, (EV_KEY, EV_REL)),
            (UI_SET_KEYBIT, {*_KEYBOARD, *CODES.values()}),
            (UI_SET_RELBIT, (REL_X, REL_Y, REL_WHEEL, REL_HWHEEL)),
        ):
            for value in values:
                fcntl.ioctl(descriptor, request, value)
        fcntl.ioctl(descriptor, UI_DEV_SETUP, _SETUP.pack(BUS_VIRTUAL, 0, 0, 1, b"Flexbeat", 0))
        fcntl.ioctl(descriptor, UI_DEV_CREATE)
        time.sleep(_NOTICE_SECONDS)

    def set_key(self, key: str, down: bool) -> None:
        self._keys.set_key(key, down)

    def repeat(self, key: str) -> None:
        """Under Wayland each program repeats a held key itself, and a device's repeats are lost."""

    def write(self, character: str) -> None:
        self._keys.tap(self._codes_of(character))

    def move(self, right: int, down: int) -> None:
        self._report((EV_REL, REL_X, right), (EV_REL, REL_Y, down))

    def centre(self) -> None:
        """Wayland lets no program place the pointer."""

    def scroll(self, right: int, down: int) -> None:
        self._report((EV_REL, REL_HWHEEL, right), (EV_REL, REL_WHEEL, -down))

    def close(self) -> None:
        fcntl.ioctl(self._descriptor, UI_DEV_DESTROY)
        os.close(self._descriptor)

    def _codes_of(self, key: str) -> list[int]:
        if len(key) == 1 and self._layout and (strokes := self._layout.strokes(key)):
            return [code - KEYCODE_OFFSET for code in strokes]
        return [CODES[key]] if key in CODES else []

    def _report(self, *events: tuple[int, int, int]) -> None:
        packed = (_EVENT.pack(0, 0, *event) for event in (*events, (EV_SYN, 0, 0)))
        os.write(self._descriptor, b"".join(packed))


def open_output() -> Uinput:
    layout = None
    with suppress(OutputError):
        layout = Layout(connect())
    try:
        return Uinput(os.open(DEVICE, os.O_WRONLY), layout)
    except PermissionError as error:
        raise OutputError(
            f"Under Wayland, keys go through {DEVICE}, which you may not use. Run "
            f"`sudo setfacl -m u:$USER:rw {DEVICE}`, or log in to an X11 session."
        ) from error
    except OSError as error:
        raise OutputError(
            f"Under Wayland, keys go through {DEVICE}, which does not work ({error.strerror}). "
            "Run `sudo modprobe uinput`, or log in to an X11 session."
        ) from error
