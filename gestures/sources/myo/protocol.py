"""The Myo's identifiers, commands and payloads. Every number is little-endian."""

import struct

import numpy as np

from gestures.arrays import Floats
from gestures.signal.myo import CHANNELS

SAMPLES_PER_PACKET = 2


def _vendor_uuid(short: str) -> str:
    return f"d506{short}-a904-deb9-4748-2c7f4a124842"


CONTROL_SERVICE = _vendor_uuid("0001")  # the one that is advertised
FIRMWARE = _vendor_uuid("0201")
COMMAND = _vendor_uuid("0401")
# Successive time slots, not groups of channels: with fewer than all four the rate drops.
EMG = tuple(_vendor_uuid(f"0{slot}05") for slot in (1, 2, 3, 4))
MOTION = _vendor_uuid("0402")
BATTERY = "00002a19-0000-1000-8000-00805f9b34fb"

STREAM = bytes([0x01, 3, 0x02, 0x01, 0x00])  # EMG at 200 Hz, mains filtered; motion; no poses
STOP_STREAMING = bytes([0x01, 3, 0x00, 0x00, 0x00])
NEVER_SLEEP = bytes([0x09, 1, 0x01])  # else it nods off on a player who holds still
NORMAL_SLEEP = bytes([0x09, 1, 0x00])
SHORT_VIBRATION = bytes([0x03, 1, 0x01])
LONG_VIBRATION = bytes([0x03, 1, 0x03])
_MOTION_SCALES = np.repeat([16384.0, 2048.0, 16.0], [4, 3, 3])  # to unit length, g and degrees/s


class PayloadError(ValueError):
    """A payload has the wrong length."""


def parse_emg(payload: bytes) -> Floats:
    """One notification -> `(2, 8)` samples, the earlier first."""
    _require_length(payload, SAMPLES_PER_PACKET * CHANNELS)
    return np.frombuffer(payload, np.int8).reshape(SAMPLES_PER_PACKET, CHANNELS).astype(np.float32)


def parse_motion(payload: bytes) -> Floats:
    """One notification -> `(10,)`: orientation, acceleration and rotation."""
    _require_length(payload, 2 * len(_MOTION_SCALES))
    return np.frombuffer(payload, "<i2") / _MOTION_SCALES


def parse_firmware(payload: bytes) -> tuple[int, ...]:
    """The major, minor and patch numbers."""
    _require_length(payload, 8)
    return struct.unpack_from("<3H", payload)


def parse_battery(payload: bytes) -> int:
    _require_length(payload, 1)
    return min(payload[0], 100)


def _require_length(payload: bytes, length: int) -> None:
    if len(payload) != length:
        raise PayloadError(f"expected {length} bytes, got {len(payload)}")
