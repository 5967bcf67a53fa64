"""The serial protocol of the BLED112 dongle: type, length, class, id and payload."""

import struct
from dataclasses import dataclass
from uuid import UUID

from gestures.sources.myo.protocol import CONTROL_SERVICE

Kind = tuple[int, int]  # class and id

END_PROCEDURE, DISCOVER, CONNECT = (6, 4), (6, 2), (6, 3)
DISCONNECT, READ, WRITE = (3, 0), (4, 4), (4, 5)
SCAN_RESULT, CONNECTED, DISCONNECTED, COMPLETED, VALUE = (6, 0), (3, 0), (3, 4), (4, 1), (4, 5)

# A public address, an interval of 7.5 ms, a timeout of 640 ms, and no latency.
CONNECTION_TERMS = struct.pack("<B4H", 0, 6, 6, 64, 0)
_RESPONSE, _EVENT = 0x00, 0x80
_LONGEST_PAYLOAD = 64
_CLASSES = range(10)
_MYO_SERVICE = UUID(CONTROL_SERVICE).bytes[::-1]
_NAME_RECORDS = (0x08, 0x09)


@dataclass(frozen=True)
class Frame:
    is_event: bool
    kind: Kind
    payload: bytes


@dataclass(frozen=True)
class Advert:
    address: str
    strength: int
    name: str
    is_myo: bool


def command(kind: Kind, payload: bytes = b"") -> bytes:
    return bytes([_RESPONSE, len(payload), *kind]) + payload


class Deframer:
    """Bytes in any pieces -> frames.

    There is no sync byte and no checksum, so it drops bytes until a header makes sense.
    """

    def __init__(self) -> None:
        self._held = bytearray()

    def __call__(self, data: bytes) -> list[Frame]:
        held, frames = self._held, []
        held += data
        while len(held) >= 4:
            first, length, group, number = held[:4]
            if first not in (_RESPONSE, _EVENT) or not (
                0 < length <= _LONGEST_PAYLOAD and group in _CLASSES
            ):
                del held[0]
            elif len(held) >= 4 + length:
                frames.append(Frame(first == _EVENT, (group, number), bytes(held[4 : 4 + length])))
                del held[: 4 + length]
            else:
                break
        return frames


def address_bytes(address: str) -> bytes:
    """Raises `ValueError` unless it is like D0:12:34:56:78:9A."""
    raw = bytes.fromhex(address.replace(":", ""))
    if len(raw) != 6:
        raise ValueError(address)
    return raw[::-1]


def parse_advert(payload: bytes) -> Advert | None:
    if len(payload) < 11:
        return None
    name, is_myo, records = "", False, payload[11:]
    while len(records) > 1 and records[0]:
        kind, body, records = records[1], records[2 : 1 + records[0]], records[1 + records[0] :]
        name = body.decode(errors="replace") if kind in _NAME_RECORDS else name
        is_myo |= body == _MYO_SERVICE
    strength = int.from_bytes(payload[:1], signed=True)
    return Advert(payload[2:8][::-1].hex(":").upper(), strength, name, is_myo)


def parse_value(payload: bytes) -> tuple[int, bytes]:
    """The handle, and its value."""
    return int.from_bytes(payload[1:3], "little"), payload[5:]
