"""A stand-in for the BLED112 on a pty, written from its protocol and not from the product."""

import os
import random
import select
import threading
import tty
from contextlib import suppress
from pathlib import Path
from uuid import UUID

from tests.support.virtual_myo import (
    BATTERY,
    COMMAND,
    EMG,
    FIRMWARE,
    MOTION,
    RefusedError,
    VirtualMyo,
)

HANDLES = {0x11: BATTERY, 0x17: FIRMWARE, 0x19: COMMAND, 0x1C: MOTION}
HANDLES |= dict(zip((0x2B, 0x2E, 0x31, 0x34), EMG, strict=True))
OK, WRONG_STATE, NOT_CONNECTED = b"\0\0", b"\x81\x01", b"\x86\x01"
LINK = b"\x02"  # not the first number, so that assuming one fails


class VirtualDongle:
    def __init__(self, port):
        self.port, self.myos, self.noise = str(port), [], b""
        self._thread = None

    def __enter__(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        Path(self.port).symlink_to(os.ttyname(self._slave))
        self._linked, self._scanning, self._stopping = None, False, False
        self._thread = threading.Thread(target=self._run)
        self._thread.start()
        return self

    def __exit__(self, *exception):
        """It is pulled out."""
        self._stopping = True
        self._thread.join()
        if self._linked:
            self._linked.disconnect()
        Path(self.port).unlink()
        os.close(self._master)
        os.close(self._slave)

    def add(self, address="D0:00:00:00:00:0A", **options):
        self.myos.append(VirtualMyo(address, **options))
        return self.myos[-1]

    def _send(self, first, group, number, payload):
        with suppress(BlockingIOError):  # nobody is reading
            os.write(self._master, bytes([first, len(payload), group, number]) + payload)

    def _value(self, handle, kind, data):
        self._send(
            0x80, 4, 5, LINK + handle.to_bytes(2, "little") + bytes([kind, len(data)]) + data
        )

    def _run(self):
        held, gaps = b"", random.Random(0)
        while not self._stopping:
            if select.select([self._master], [], [], gaps.uniform(0, 0.03))[0]:
                held += os.read(self._master, 999)
            self._radio()  # so events can come before a command's response
            while len(held) >= 4 and len(held) >= 4 + held[1]:
                frame, held = held[: 4 + held[1]], held[4 + held[1] :]
                self._obey(frame[2], frame[3], frame[4:])

    def _radio(self):
        myo = self._linked
        if self.noise:
            os.write(self._master, self.noise)
            self.noise = b""
        if myo and (myo.falls_asleep or not myo.in_range):
            self._drop()
        elif myo:
            for uuid, payload in myo.notifications():
                self._value(next(h for h, own in HANDLES.items() if own == uuid), 1, payload)
        for myo in self.myos if self._scanning else ():
            if myo.in_range and not myo.connected:
                name = myo.name.encode()
                records = bytes([len(name) + 1, 9]) + name
                records += b"\x11\x06" + UUID(myo.advertised[0]).bytes[::-1]
                head = bytes([myo.strength & 255, 0]) + _raw(myo) + bytes([0, 255, len(records)])
                self._send(0x80, 6, 0, head + records)

    def _drop(self):
        self._linked.disconnect()
        self._linked = None
        self._send(0x80, 3, 4, LINK + b"\x08\x02")

    def _obey(self, group, number, payload):
        def respond(reply):
            self._send(0, group, number, reply)

        linked = self._linked if payload[:1] == LINK else None
        if (group, number) == (6, 4):
            respond(OK if self._scanning else WRONG_STATE)
            self._scanning = False
        elif (group, number, payload) == (6, 2, b"\x01"):
            respond(WRONG_STATE if self._scanning else OK)
            self._scanning = True
        elif (group, number, len(payload)) == (6, 3, 15):
            respond((WRONG_STATE if self._scanning else OK) + LINK)
            for myo in self.myos:
                if _raw(myo) == payload[:6] and myo.in_range and not self._scanning:
                    self._linked = myo
                    myo.connect()
                    self._send(0x80, 3, 0, LINK + b"\x05" + payload[:6] + bytes(8))
        elif linked is None:
            respond(payload[:1] + NOT_CONNECTED)
        else:
            respond(LINK + OK)
            self._on_the_link(linked, (group, number), payload)

    def _on_the_link(self, myo, kind, payload):
        handle = int.from_bytes(payload[1:3], "little")
        if kind == (3, 0):
            self._drop()
        elif kind == (4, 4):
            self._value(handle, 0, myo.values[HANDLES[handle]])
        elif kind == (4, 5):
            result, value = OK, payload[4:]
            try:
                if payload[3] != len(value):
                    raise RefusedError
                if handle - 1 in HANDLES and value == b"\x01\x00":
                    myo.subscribed.add(HANDLES[handle - 1])
                else:
                    myo.write(HANDLES.get(handle), value, True)
            except RefusedError:
                result = b"\x03\x04"
            self._send(0x80, 4, 1, LINK + result + payload[1:3])


def _raw(myo):
    return bytes.fromhex(myo.address.replace(":", ""))[::-1]
