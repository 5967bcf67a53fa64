"""Which keys of a Mac's keyboard make a character."""

import ctypes
from ctypes import byref, c_int32, c_uint8, c_uint16, c_uint32, c_ulong, c_void_p
from typing import Any

FRAMEWORK = "/System/Library/Frameworks/Carbon.framework/Carbon"
SHIFT, OPTION = 0x38, 0x3A
_LEVELS = {0: (), 2: (SHIFT,), 8: (OPTION,), 10: (OPTION, SHIFT)}  # by Carbon's modifier bits
_MAIN_KEYS = range(0x33)
_KEY_DOWN, _MOST_UNITS = 0, 4
_SIGNATURES: dict[str, tuple[Any, ...]] = {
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


def declare(library: Any, signatures: dict[str, tuple[Any, ...]]) -> None:
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments


def read_layout(carbon: Any, data_property: c_void_p) -> dict[str, tuple[int, ...]]:
    """Character -> key codes, modifiers first. A dead key makes nothing, and is left out."""
    declare(carbon, _SIGNATURES)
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
    carbon = ctypes.CDLL(FRAMEWORK)
    return read_layout(carbon, c_void_p.in_dll(carbon, "kTISPropertyUnicodeKeyLayoutData"))
