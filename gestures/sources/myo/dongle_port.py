"""The BLED112 dongle that came with every Myo. It is a serial port, not a Bluetooth adapter.

A frame of its protocol, BGAPI, is a type, a length, a class, an id and a payload.
"""

import struct
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Self
from uuid import UUID

from gestures.sources.device import LinkError
from gestures.sources.myo import advice
from gestures.sources.myo.protocol import CONTROL_SERVICE
from gestures.sources.myo.scan import Armband
from gestures.sources.ports import why_not_open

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

REPLY_SECONDS = 2.0
_POLL_SECONDS = 0.05
_CONNECTIONS = 3
_KEPT_FRAMES = 64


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


class Dongle:
    """One command at a time. `on_value` hears every value, also while a reply is awaited."""

    def __init__(self, port: str, on_value: Callable[[int, bytes], None] | None = None) -> None:
        import serial

        try:
            self._serial = serial.Serial(
                port, timeout=_POLL_SECONDS, write_timeout=REPLY_SECONDS, exclusive=True
            )
        except (OSError, ValueError) as error:
            raise LinkError(why_not_open(port, error, "dongle", "Myo Connect")) from error
        self._on_value = on_value
        self._deframe = Deframer()
        self._frames: deque[Frame] = deque(maxlen=_KEPT_FRAMES)
        self._connection: bytes | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        with suppress(LinkError):
            if self._connection is not None:
                self._ask(DISCONNECT, self._connection)
        self._serial.close()

    def reset(self) -> None:
        """Clear what an earlier program left. Most of these are refused, which is as well."""
        self._ask(END_PROCEDURE)
        for connection in range(_CONNECTIONS):
            self._ask(DISCONNECT, bytes([connection]))

    def scan(self, seconds: float, enough: Callable[[list[Armband]], bool]) -> list[Armband]:
        """Nearest first."""
        self._ask(DISCOVER, b"\x01")
        names: dict[str, str] = {}
        strengths: dict[str, int] = {}
        found: list[Armband] = []
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not enough(found):
            self.listen()
            while self._frames:
                frame = self._frames.popleft()
                is_advert = frame.is_event and frame.kind == SCAN_RESULT
                if is_advert and (advert := parse_advert(frame.payload)):
                    names[advert.address] = advert.name or names.get(advert.address, "Myo")
                    if advert.is_myo:
                        strengths[advert.address] = advert.strength
            found = [Armband(address, names[address], dbm) for address, dbm in strengths.items()]
        self._ask(END_PROCEDURE)
        return sorted(found, key=lambda armband: -armband.strength)

    def connect(self, address: str) -> None:
        reply = self._ask(CONNECT, address_bytes(address) + CONNECTION_TERMS)
        if reply[:2] != b"\0\0":
            raise LinkError(advice.NOT_FOUND)
        try:
            self._await(CONNECTED, advice.NOT_FOUND)
        except LinkError:
            self._ask(END_PROCEDURE)  # or the dongle would take the armband later, unseen
            raise
        self._connection = reply[2:3]

    def read(self, handle: int) -> bytes:
        self._ask_armband(READ, handle)
        while True:
            own, value = parse_value(self._await(VALUE))
            if own == handle:
                return value

    def write(self, handle: int, value: bytes) -> None:
        self._ask_armband(WRITE, handle, bytes([len(value)]) + value)
        if self._await(COMPLETED)[1:3] != b"\0\0":
            raise LinkError(advice.LINK_LOST)

    def listen(self) -> None:
        """Take all that has come, waiting a moment if nothing has."""
        try:
            data = self._serial.read(self._serial.in_waiting or 1)
        except OSError as error:
            raise LinkError(advice.DONGLE_GONE) from error
        for frame in self._deframe(data):
            if frame.is_event and frame.kind == VALUE:
                if self._on_value is not None:
                    self._on_value(*parse_value(frame.payload))
                if frame.payload[3:4] != b"\0":  # a notification, which nobody awaits
                    continue
            if frame.is_event and frame.kind == DISCONNECTED and self._connection:
                self._connection = None
                raise LinkError(advice.LINK_LOST)
            self._frames.append(frame)

    def _ask_armband(self, kind: Kind, handle: int, tail: bytes = b"") -> None:
        payload = (self._connection or b"\0") + handle.to_bytes(2, "little") + tail
        if self._ask(kind, payload)[1:3] != b"\0\0":
            raise LinkError(advice.LINK_LOST)

    def _ask(self, kind: Kind, payload: bytes = b"") -> bytes:
        self._frames.clear()
        try:
            self._serial.write(bytes([_RESPONSE, len(payload), *kind]) + payload)
        except OSError as error:
            raise LinkError(advice.DONGLE_GONE) from error
        return self._await(kind, advice.DONGLE_SILENT, is_event=False)

    def _await(
        self, kind: Kind, failure: str = advice.LINK_LOST, *, is_event: bool = True
    ) -> bytes:
        deadline = time.monotonic() + REPLY_SECONDS
        while True:
            for frame in self._frames:
                if (frame.is_event, frame.kind) == (is_event, kind):
                    self._frames.remove(frame)
                    return frame.payload
            if time.monotonic() > deadline:
                raise LinkError(failure)
            self.listen()
