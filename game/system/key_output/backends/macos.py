"""Keys through macOS' Quartz events."""

import ctypes
from ctypes import c_bool, c_double, c_int64, c_uint16, c_uint32, c_uint64, c_void_p
from typing import Any

from game.system.key_output.actions import CLICKS, FUNCTION_KEYS
from game.system.key_output.keyboard import OutputError

_FRAMEWORK = "/System/Library/Frameworks/ApplicationServices.framework/ApplicationServices"
# The places of an ANSI keyboard, in the order of their codes. A space is a code that is not used.
_BY_CODE = "asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k; ,/nm."
CODES = {
    **{letter: code for code, letter in enumerate(_BY_CODE) if letter != " "},
    **dict(
        zip(FUNCTION_KEYS, (122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111), strict=True)
    ),
    **{"enter": 0x24, "tab": 0x30, "space": 0x31, "backspace": 0x33, "escape": 0x35},
    **{"shift": 0x38, "alt": 0x3A, "ctrl": 0x3B, "home": 0x73, "pageup": 0x74, "delete": 0x75},
    **{"end": 0x77, "pagedown": 0x79, "left": 0x7B, "right": 0x7C, "down": 0x7D, "up": 0x7E},
}
_MODIFIERS = {"shift": 1 << 17, "ctrl": 1 << 18, "alt": 1 << 19}
# For each button in turn: the event types of down, up and dragged.
_BUTTONS = dict(zip(CLICKS, ((1, 2, 6), (3, 4, 7), (25, 26, 27)), strict=True))
_MOVED, _HID_TAP, _DELTA_X, _DELTA_Y = 5, 0, 4, 5


class Point(ctypes.Structure):
    _fields_ = (("x", c_double), ("y", c_double))


_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "AXIsProcessTrusted": (c_bool,),
    "CGEventCreate": (c_void_p, c_void_p),
    "CGEventGetLocation": (Point, c_void_p),
    "CGEventCreateKeyboardEvent": (c_void_p, c_void_p, c_uint16, c_bool),
    "CGEventCreateMouseEvent": (c_void_p, c_void_p, c_uint32, Point, c_uint32),
    "CGEventSetFlags": (None, c_void_p, c_uint64),
    "CGEventSetIntegerValueField": (None, c_void_p, c_uint32, c_int64),
    "CGEventPost": (None, c_uint32, c_void_p),
    "CFRelease": (None, c_void_p),
}


class MacOs:
    route = "Quartz"

    def __init__(self, library: Any) -> None:
        self._library = library
        self._held: set[str] = set()
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
        if not library.AXIsProcessTrusted():  # without it, keys vanish with no error
            raise OutputError(
                "macOS does not let this terminal press keys. Allow it under System Settings > "
                "Privacy & Security > Accessibility, and start Flexbeat again."
            )

    def set_key(self, key: str, down: bool) -> None:
        self._held = self._held | {key} if down else self._held - {key}
        if key in _BUTTONS:
            self._mouse(_BUTTONS[key][not down], CLICKS.index(key), 0, 0)
        else:
            self._post(self._library.CGEventCreateKeyboardEvent(None, CODES[key], down))

    def move(self, right: int, down: int) -> None:
        button = next((click for click in CLICKS if click in self._held), None)
        if button is None:
            self._mouse(_MOVED, 0, right, down)
        else:
            self._mouse(_BUTTONS[button][2], CLICKS.index(button), right, down)

    def close(self) -> None:
        pass

    def _mouse(self, kind: int, button: int, right: int, down: int) -> None:
        library = self._library
        probe = library.CGEventCreate(None)
        at = library.CGEventGetLocation(probe)
        library.CFRelease(probe)
        event = library.CGEventCreateMouseEvent(
            None, kind, Point(at.x + right, at.y + down), button
        )
        library.CGEventSetIntegerValueField(event, _DELTA_X, right)  # games read these
        library.CGEventSetIntegerValueField(event, _DELTA_Y, down)
        self._post(event)

    def _post(self, event: int) -> None:
        self._library.CGEventSetFlags(event, sum(_MODIFIERS.get(key, 0) for key in self._held))
        self._library.CGEventPost(_HID_TAP, event)
        self._library.CFRelease(event)


def open_output() -> MacOs:
    return MacOs(ctypes.CDLL(_FRAMEWORK))
