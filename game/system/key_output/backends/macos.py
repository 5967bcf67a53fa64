"""Keys through macOS' Quartz events, and which keys of a Mac's keyboard make a character."""

import ctypes
import time
from collections.abc import Mapping, Sequence
from ctypes import (
    byref,
    c_bool,
    c_char_p,
    c_double,
    c_int32,
    c_int64,
    c_long,
    c_short,
    c_size_t,
    c_uint8,
    c_uint16,
    c_uint32,
    c_uint64,
    c_ulong,
    c_void_p,
)
from typing import Any

from game.system.key_output.actions import CLICKS, FUNCTION_KEYS, MEDIA_KEYS, NUMBER_PAD
from game.system.key_output.backends.held_keys import HeldKeys
from game.system.key_output.keyboard import OutputError

_CARBON = "/System/Library/Frameworks/Carbon.framework/Carbon"
SHIFT, OPTION = 0x38, 0x3A
_LEVELS = {0: (), 2: (SHIFT,), 8: (OPTION,), 10: (OPTION, SHIFT)}  # by Carbon's modifier bits
_MAIN_KEYS = range(0x33)
_KEY_DOWN, _MOST_UNITS = 0, 4
_CARBON_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "TISCopyCurrentASCIICapableKeyboardLayoutInputSource": (c_void_p,),
    "TISGetInputSourceProperty": (c_void_p, c_void_p, c_void_p),
    "CFDataGetBytePtr": (c_void_p, c_void_p),
    "CFRelease": (None, c_void_p),
    "LMGetKbdType": (c_uint8,),
    "UCKeyTranslate": (
        c_int32,
        c_void_p,
        c_uint16,
        c_uint16,
        c_uint32,
        c_uint32,
        c_uint32,
        c_void_p,
        c_ulong,
        c_void_p,
        c_void_p,
    ),
}

_APPKIT = "/System/Library/Frameworks/AppKit.framework/AppKit"
MEDIA_CODES = dict(zip(MEDIA_KEYS, (16, 18, 17, 7, 1, 0), strict=True))  # from ev_keymap.h
_SYSTEM_DEFINED, _MEDIA_SUBTYPE, _DOWN, _UP = 14, 8, 0xA00, 0xB00
_MAKE_EVENT = (
    b"otherEventWithType:location:modifierFlags:timestamp:windowNumber:context:subtype:data1:data2:"
)
_APPKIT_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "objc_getClass": (c_void_p, c_char_p),
    "sel_registerName": (c_void_p, c_char_p),
    "objc_autoreleasePoolPush": (c_void_p,),
    "objc_autoreleasePoolPop": (None, c_void_p),
    "CGEventPost": (None, c_uint32, c_void_p),
}

_QUARTZ = "/System/Library/Frameworks/ApplicationServices.framework/ApplicationServices"
# The places of an ANSI keyboard, in the order of their codes. A space is a code that is not used.
_BY_CODE = "asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k; ,/nm."
_PAD_CODES = (82, 83, 84, 85, 86, 87, 88, 89, 91, 92, 65, 69, 78, 67, 75, 76)
CODES = {
    **{letter: code for code, letter in enumerate(_BY_CODE) if letter != " "},
    **dict(
        zip(FUNCTION_KEYS, (122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111), strict=True)
    ),
    "enter": 0x24,
    "tab": 0x30,
    "space": 0x31,
    "backspace": 0x33,
    "escape": 0x35,
    "shift": 0x38,
    "alt": 0x3A,
    "ctrl": 0x3B,
    "home": 0x73,
    "pageup": 0x74,
    "delete": 0x75,
    "end": 0x77,
    "pagedown": 0x79,
    "left": 0x7B,
    "right": 0x7C,
    "down": 0x7D,
    "up": 0x7E,
    **dict(zip(NUMBER_PAD, _PAD_CODES, strict=True)),
    "super": 0x37,
    "insert": 0x72,  # a Mac calls the key in its place Help
}
_MODIFIERS = {"shift": 1 << 17, "ctrl": 1 << 18, "alt": 1 << 19, "super": 1 << 20}
# For each button in turn: the event types of down, up and dragged.
_BUTTONS = dict(zip(CLICKS, ((1, 2, 6), (3, 4, 7), (25, 26, 27)), strict=True))
_MOVED, _HID_TAP, _DELTA_X, _DELTA_Y = 5, 0, 4, 5
_CLICK_COUNT, _AUTOREPEAT, _LINES = 1, 8, 1
_DOUBLE_CLICK_SECONDS = 0.4


def declare(library: Any, signatures: dict[str, tuple[Any, ...]]) -> None:
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments


def read_layout(carbon: Any, data_property: c_void_p) -> dict[str, tuple[int, ...]]:
    """Character -> key codes, modifiers first. A dead key makes nothing, and is left out."""
    declare(carbon, _CARBON_SIGNATURES)
    source = carbon.TISCopyCurrentASCIICapableKeyboardLayoutInputSource()
    if not source:
        return {}
    found: dict[str, tuple[int, ...]] = {}
    data = carbon.TISGetInputSourceProperty(source, data_property)
    for bits, modifiers in _LEVELS.items() if data else ():
        for code in _MAIN_KEYS:
            length, units = c_ulong(), (c_uint16 * _MOST_UNITS)()
            key = (carbon.CFDataGetBytePtr(data), code, _KEY_DOWN, bits, carbon.LMGetKbdType(), 0)
            status = carbon.UCKeyTranslate(
                *key, byref(c_uint32()), _MOST_UNITS, byref(length), units
            )
            if status == 0 and length.value == 1:
                found.setdefault(chr(units[0]), (*modifiers, code))
    carbon.CFRelease(source)
    return found


def current_layout() -> dict[str, tuple[int, ...]]:
    carbon = ctypes.CDLL(_CARBON)
    return read_layout(carbon, c_void_p.in_dll(carbon, "kTISPropertyUnicodeKeyLayoutData"))


class Point(ctypes.Structure):
    _fields_ = (("x", c_double), ("y", c_double))


def post_media_key(key: str, down: bool) -> None:
    """These are system events, which only AppKit can make."""
    appkit, state = ctypes.CDLL(_APPKIT), _DOWN if down else _UP
    declare(appkit, _APPKIT_SIGNATURES)

    def send(receiver: int, selector: bytes, *arguments: Any) -> int:
        types = (c_void_p, c_void_p, c_void_p, *map(type, arguments))
        declare(appkit, {"objc_msgSend": types})
        return appkit.objc_msgSend(receiver, appkit.sel_registerName(selector), *arguments)

    pool = appkit.objc_autoreleasePoolPush()
    event = send(
        appkit.objc_getClass(b"NSEvent"),
        _MAKE_EVENT,
        c_ulong(_SYSTEM_DEFINED),
        Point(),
        c_ulong(state),
        c_double(0),
        c_long(0),
        c_void_p(),
        c_short(_MEDIA_SUBTYPE),
        c_long(MEDIA_CODES[key] << 16 | state),
        c_long(-1),
    )
    appkit.CGEventPost(_HID_TAP, send(event, b"CGEvent"))
    appkit.objc_autoreleasePoolPop(pool)


_QUARTZ_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "AXIsProcessTrusted": (c_bool,),
    "CGEventCreate": (c_void_p, c_void_p),
    "CGEventGetLocation": (Point, c_void_p),
    "CGEventCreateKeyboardEvent": (c_void_p, c_void_p, c_uint16, c_bool),
    "CGEventCreateMouseEvent": (c_void_p, c_void_p, c_uint32, Point, c_uint32),
    "CGEventCreateScrollWheelEvent2": (c_void_p, c_void_p, c_uint32, c_uint32, *[c_int32] * 3),
    "CGEventKeyboardSetUnicodeString": (None, c_void_p, c_size_t, c_void_p),
    "CGMainDisplayID": (c_uint32,),
    "CGDisplayPixelsWide": (c_size_t, c_uint32),
    "CGDisplayPixelsHigh": (c_size_t, c_uint32),
    "CGEventSetFlags": (None, c_void_p, c_uint64),
    "CGEventSetIntegerValueField": (None, c_void_p, c_uint32, c_int64),
    "CGEventPost": (None, c_uint32, c_void_p),
    "CFRelease": (None, c_void_p),
}


class MacOs:
    route = "Quartz"

    def __init__(self, library: Any, layout: Mapping[str, Sequence[int]]) -> None:
        self._library, self._layout = library, layout
        self._held: set[str] = set()
        self._keys = HeldKeys(self._codes_of, self._send_key)
        self._flags, self._clicks, self._clicked_at = 0, 0, float("-inf")
        declare(library, _QUARTZ_SIGNATURES)
        if not library.AXIsProcessTrusted():  # without it, keys vanish with no error
            raise OutputError(
                "macOS does not let this terminal press keys. Allow it under System Settings > "
                "Privacy & Security > Accessibility, and start Flexbeat again."
            )

    def set_key(self, key: str, down: bool) -> None:
        if key in MEDIA_CODES:
            post_media_key(key, down)
            return
        if key not in _BUTTONS:
            self._keys.set_key(key, down)
            return
        self._held = self._held | {key} if down else self._held - {key}
        if down:  # programs are told of a double click, and do not time it themselves
            is_soon = time.monotonic() - self._clicked_at < _DOUBLE_CLICK_SECONDS
            self._clicks, self._clicked_at = self._clicks + 1 if is_soon else 1, time.monotonic()
        self._mouse(_BUTTONS[key][not down], CLICKS.index(key), 0, 0)

    def repeat(self, key: str) -> None:
        if key in MEDIA_CODES:
            post_media_key(key, True)
        elif (code := self._keys.own_code(key)) < 0:
            self.write(key)
        else:
            event = self._library.CGEventCreateKeyboardEvent(None, code, True)
            self._library.CGEventSetIntegerValueField(event, _AUTOREPEAT, 1)
            self._post(event)

    def write(self, character: str) -> None:
        units = character.encode("utf-16-le")
        for down in (True, False):
            event = self._library.CGEventCreateKeyboardEvent(None, 0, down)
            self._library.CGEventKeyboardSetUnicodeString(event, len(units) // 2, units)
            self._post(event)

    def move(self, right: int, down: int) -> None:
        button = next((click for click in CLICKS if click in self._held), None)
        if button is None:
            self._mouse(_MOVED, 0, right, down)
        else:
            self._mouse(_BUTTONS[button][2], CLICKS.index(button), right, down)

    def centre(self) -> None:
        library, at = self._library, self._place()
        screen = library.CGMainDisplayID()
        width, height = library.CGDisplayPixelsWide(screen), library.CGDisplayPixelsHigh(screen)
        self.move(round(width / 2 - at.x), round(height / 2 - at.y))

    def scroll(self, right: int, down: int) -> None:
        self._post(self._library.CGEventCreateScrollWheelEvent2(None, _LINES, 2, -down, -right, 0))

    def close(self) -> None:
        pass

    def _codes_of(self, key: str) -> Sequence[int]:
        """A character's code is negative if no key makes it, and it is sent as text."""
        if len(key) > 1 or (key in CODES and not self._layout):
            return [CODES[key]]
        return self._layout.get(key, [-ord(key)])

    def _send_key(self, code: int, down: bool) -> None:
        if code >= 0:
            flag = sum(flag for key, flag in _MODIFIERS.items() if CODES[key] == code)
            self._flags = self._flags | flag if down else self._flags & ~flag
            self._post(self._library.CGEventCreateKeyboardEvent(None, code, down))
        elif down:
            self.write(chr(-code))

    def _place(self) -> Point:
        probe = self._library.CGEventCreate(None)
        at = self._library.CGEventGetLocation(probe)
        self._library.CFRelease(probe)
        return at

    def _mouse(self, kind: int, button: int, right: int, down: int) -> None:
        library, at = self._library, self._place()
        event = library.CGEventCreateMouseEvent(
            None, kind, Point(at.x + right, at.y + down), button
        )
        library.CGEventSetIntegerValueField(event, _DELTA_X, right)  # games read these
        library.CGEventSetIntegerValueField(event, _DELTA_Y, down)
        library.CGEventSetIntegerValueField(
            event, _CLICK_COUNT, 0 if kind == _MOVED else self._clicks
        )
        self._post(event)

    def _post(self, event: int) -> None:
        self._library.CGEventSetFlags(event, self._flags)
        self._library.CGEventPost(_HID_TAP, event)
        self._library.CFRelease(event)


def open_output() -> MacOs:
    return MacOs(ctypes.CDLL(_QUARTZ), current_layout())
