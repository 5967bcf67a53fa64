"""Keys through Windows' SendInput, as scan codes, because games ignore virtual keys."""

import ctypes
from ctypes import c_int16, c_int32, c_size_t, c_uint16, c_uint32, c_void_p
from typing import Any

from game.system.key_output.actions import CLICKS, MEDIA_KEYS
from game.system.key_output.backends.held_keys import HeldKeys
from game.system.key_output.backends.scan_codes import EXTENDED, PLAIN

_MOUSE, _KEYBOARD = 0, 1
_EXTENDED_KEY, _KEY_UP, _UNICODE, _SCAN_CODE = 0x1, 0x2, 0x4, 0x8
_MOVE, _WHEEL, _SIDEWAYS_WHEEL, _ABSOLUTE = 0x1, 0x800, 0x1000, 0x8000
_NOTCH, _MIDDLE = 120, 32768
_E0 = 0xE000  # marks an extended scan code
_ALT_GR = _E0 | PLAIN["alt"]
# By the shift state that Windows gives for a character. Ctrl with Alt is AltGr.
_MODIFIERS = {0: [], 1: [PLAIN["shift"]], 6: [_ALT_GR], 7: [_ALT_GR, PLAIN["shift"]]}
_BUTTON_DOWN = dict(zip(CLICKS, (0x02, 0x08, 0x20), strict=True))  # each one's up is twice that
# Media keys are known by their virtual keys, and no game reads them.
_VIRTUAL_KEYS = {
    _E0 | EXTENDED[key][0]: virtual
    for key, virtual in zip(MEDIA_KEYS, (0xB3, 0xB1, 0xB0, 0xAD, 0xAE, 0xAF), strict=True)
}


class _Mouse(ctypes.Structure):
    _fields_ = (
        ("dx", c_int32),
        ("dy", c_int32),
        ("data", c_int32),
        ("flags", c_uint32),
        ("time", c_uint32),
        ("extra", c_size_t),
    )


class _Key(ctypes.Structure):
    _fields_ = (
        ("virtual", c_uint16),
        ("scan", c_uint16),
        ("flags", c_uint32),
        ("time", c_uint32),
        ("extra", c_size_t),
    )


class _Either(ctypes.Union):
    _fields_ = (("mouse", _Mouse), ("key", _Key))


class _Input(ctypes.Structure):
    _fields_ = (("kind", c_uint32), ("value", _Either))


class SendInput:
    route = "SendInput"

    def __init__(self, user32: Any) -> None:
        self._user32 = user32
        user32.GetForegroundWindow.restype = user32.GetKeyboardLayout.restype = c_void_p
        user32.VkKeyScanExW.restype = c_int16
        self._keys = HeldKeys(self._codes_of, self._send_key)

    def set_key(self, key: str, down: bool) -> None:
        if key in _BUTTON_DOWN:
            self._send(_MOUSE, mouse=_Mouse(flags=_BUTTON_DOWN[key] * (1 if down else 2)))
        else:
            self._keys.set_key(key, down)

    def repeat(self, key: str) -> None:
        self._send_key(self._keys.own_code(key), True)

    def write(self, character: str) -> None:
        for unit in memoryview(character.encode("utf-16-le")).cast("H"):
            for flags in (_UNICODE, _UNICODE | _KEY_UP):
                self._send(_KEYBOARD, key=_Key(scan=unit, flags=flags))

    def move(self, right: int, down: int) -> None:
        self._send(_MOUSE, mouse=_Mouse(dx=right, dy=down, flags=_MOVE))

    def centre(self) -> None:
        self._send(_MOUSE, mouse=_Mouse(dx=_MIDDLE, dy=_MIDDLE, flags=_MOVE | _ABSOLUTE))

    def scroll(self, right: int, down: int) -> None:
        for flags, notches in ((_WHEEL, -down), (_SIDEWAYS_WHEEL, right)):
            if notches:
                self._send(_MOUSE, mouse=_Mouse(data=notches * _NOTCH, flags=flags))

    def close(self) -> None:
        pass

    def _codes_of(self, key: str) -> list[int]:
        """A character's code is negative if no key makes it, and it is sent as text."""
        if len(key) > 1:
            return [_E0 | EXTENDED[key][0] if key in EXTENDED else PLAIN[key]]
        user32 = self._user32  # each window has its own layout
        thread = user32.GetWindowThreadProcessId(c_void_p(user32.GetForegroundWindow()), None)
        layout = c_void_p(user32.GetKeyboardLayout(thread))
        found = user32.VkKeyScanExW(ord(key), layout) if ord(key) <= 0xFFFF else -1
        if found >> 8 in _MODIFIERS and (scan := user32.MapVirtualKeyExW(found & 0xFF, 0, layout)):
            return [*_MODIFIERS[found >> 8], scan]
        # A layout with no Latin letters still has the key in its place, for games and shortcuts.
        return [PLAIN[key] if key in PLAIN and key.isalpha() else -ord(key)]

    def _send_key(self, code: int, down: bool) -> None:
        if code >= 0:
            virtual = _VIRTUAL_KEYS.get(code, 0)
            flags = (0 if down else _KEY_UP) | (_EXTENDED_KEY if code >= _E0 else 0)
            flags |= 0 if virtual else _SCAN_CODE
            self._send(_KEYBOARD, key=_Key(virtual, code & 0xFF, flags))
        elif down:
            self.write(chr(-code))

    def _send(self, kind: int, **value: ctypes.Structure) -> None:
        """It is refused while the screen is locked, which is no reason to stop."""
        event = _Input(kind, _Either(**value))
        self._user32.SendInput(1, ctypes.byref(event), ctypes.sizeof(event))


def open_output() -> SendInput:
    return SendInput(ctypes.WinDLL("user32"))  # type: ignore[attr-defined,unused-ignore]
