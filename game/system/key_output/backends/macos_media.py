"""macOS' media keys. They are system events, which only AppKit can make."""

import ctypes
from ctypes import c_char_p, c_double, c_long, c_short, c_uint32, c_ulong, c_void_p
from typing import Any

from game.system.key_output.actions import MEDIA_KEYS
from game.system.key_output.backends.macos_layout import declare

_FRAMEWORK = "/System/Library/Frameworks/AppKit.framework/AppKit"
MEDIA_CODES = dict(zip(MEDIA_KEYS, (16, 18, 17, 7, 1, 0), strict=True))  # from ev_keymap.h
_SYSTEM_DEFINED, _MEDIA_SUBTYPE, _DOWN, _UP, _HID_TAP = 14, 8, 0xA00, 0xB00, 0
_MAKE_EVENT = (
    b"otherEventWithType:location:modifierFlags:timestamp:windowNumber:context:subtype:data1:data2:"
)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "objc_getClass": (c_void_p, c_char_p),
    "sel_registerName": (c_void_p, c_char_p),
    "objc_autoreleasePoolPush": (c_void_p,),
    "objc_autoreleasePoolPop": (None, c_void_p),
    "CGEventPost": (None, c_uint32, c_void_p),
}


class Point(ctypes.Structure):
    _fields_ = (("x", c_double), ("y", c_double))


def post_media_key(key: str, down: bool) -> None:
    appkit, state = ctypes.CDLL(_FRAMEWORK), _DOWN if down else _UP
    declare(appkit, _SIGNATURES)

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
