"""Keys through Windows' SendInput, as scan codes, because games ignore virtual keys."""

import ctypes
from ctypes import c_int32, c_size_t, c_uint16, c_uint32
from typing import Any

from game.system.key_output.actions import CLICKS
from game.system.key_output.backends.scan_codes import EXTENDED, PLAIN

_MOUSE, _KEYBOARD = 0, 1
_EXTENDED_KEY, _KEY_UP, _SCAN_CODE = 0x1, 0x2, 0x8
_MOVE = 0x1
_BUTTON_DOWN = dict(zip(CLICKS, (0x02, 0x08, 0x20), strict=True))  # each one's up is twice that


class _Mouse(ctypes.Structure):
    _fields_ = (
        *(("dx", c_int32), ("dy", c_int32), ("data", c_uint32)),
        *(("flags", c_uint32), ("time", c_uint32), ("extra", c_size_t)),
    )


class _Key(ctypes.Structure):
    _fields_ = (
        *(("virtual", c_uint16), ("scan", c_uint16)),
        *(("flags", c_uint32), ("time", c_uint32), ("extra", c_size_t)),
    )


class _Either(ctypes.Union):
    _fields_ = (("mouse", _Mouse), ("key", _Key))


class _Input(ctypes.Structure):
    _fields_ = (("kind", c_uint32), ("value", _Either))


class Windows:
    route = "SendInput"

    def __init__(self, user32: Any) -> None:
        self._user32 = user32

    def set_key(self, key: str, down: bool) -> None:
        if key in _BUTTON_DOWN:
            self._send(_MOUSE, mouse=_Mouse(flags=_BUTTON_DOWN[key] * (1 if down else 2)))
            return
        scan, flags = (EXTENDED[key][0], _EXTENDED_KEY) if key in EXTENDED else (PLAIN[key], 0)
        self._send(_KEYBOARD, key=_Key(scan=scan, flags=flags | _SCAN_CODE | _KEY_UP * (not down)))

    def move(self, right: int, down: int) -> None:
        self._send(_MOUSE, mouse=_Mouse(dx=right, dy=down, flags=_MOVE))

    def close(self) -> None:
        pass

    def _send(self, kind: int, **value: ctypes.Structure) -> None:
        """It is refused while the screen is locked, which is no reason to stop."""
        event = _Input(kind, _Either(**value))
        self._user32.SendInput(1, ctypes.byref(event), ctypes.sizeof(event))


def open_output() -> Windows:
    return Windows(ctypes.WinDLL("user32"))  # type: ignore[attr-defined,unused-ignore]
