"""A strict model of the Myo, written from its protocol and not from the product's constants.

It is silent in the wrong mode, refuses malformed commands, falls asleep unless told not to, and
forgets everything at a disconnect. It says nothing about radio, Windows or macOS.
"""

import time

import numpy as np

from gestures.sources.simulator.anatomy import TypicalArm
from gestures.sources.simulator.arm import Condition, SimulatedArm
from gestures.sources.simulator.player import ArmPosture, SimulatedPlayer, Skill


def vendor(short):
    return f"d506{short}-a904-deb9-4748-2c7f4a124842"


def standard(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


FIRMWARE, COMMAND, BATTERY = vendor("0201"), vendor("0401"), standard("2a19")
MOTION = vendor("0402")
EMG = [vendor(short) for short in ("0105", "0205", "0305", "0405")]
# Service -> its characteristics as (handle, uuid, flags).
GATT = {
    standard("180f"): [(0x10, BATTERY, ["read", "notify"])],
    vendor("0001"): [(0x16, FIRMWARE, ["read"]), (0x18, COMMAND, ["write"])],
    vendor("0002"): [(0x1B, MOTION, ["notify"])],
    vendor("0004"): [(0x26, vendor("0104"), ["notify"])],
    vendor("0005"): [(0x2A + 3 * i, uuid, ["notify"]) for i, uuid in enumerate(EMG)],
}
PAYLOAD_LENGTHS = {0x01: 3, 0x03: 1, 0x04: 0, 0x06: 6, 0x07: 18, 0x09: 1, 0x0A: 1, 0x0B: 1}
MOTION_SCALES = np.array([16384] * 4 + [2048] * 3 + [16] * 3)
SLEEPS_AFTER_SECONDS = 1.0


class RefusedError(Exception):
    pass


class VirtualMyo:
    def __init__(self, address, name="Myo", strength=-50, firmware="01000500b2070200", seed=0):
        self.address, self.name, self.strength = address, name, strength
        self.advertised = [vendor("0001")]
        self.gatt = dict(GATT)
        self.values = {FIRMWARE: bytes.fromhex(firmware), BATTERY: bytes([83])}
        self.in_range = True
        self.stalled = False
        self.loss = self.swaps = self.malformed = 0.0  # shares of the packets
        self._faults = np.random.default_rng(seed)
        self.connections = 0
        self.commands = []
        self.refused = []
        self.sent = []
        self.arm = SimulatedArm(TypicalArm(), Condition(), np.random.default_rng(seed))
        self.wearer = SimulatedPlayer(Skill(slips=0), np.random.default_rng(seed))
        self.posture = ArmPosture()
        self.disconnect()

    def connect(self):
        self.connected, self._connected_at = True, time.perf_counter()
        self.connections += 1

    def disconnect(self):
        self.connected = self.never_sleep = self.stalled = False
        self.emg_mode = self.motion_mode = 0
        self.subscribed = set()

    def write(self, uuid, value, with_response):
        well_formed = (
            len(value) >= 2 and PAYLOAD_LENGTHS.get(value[0]) == value[1] == len(value) - 2
        )
        if uuid != COMMAND or not with_response or not well_formed:
            self.refused.append(value)
            raise RefusedError
        self.commands.append(value.hex())
        if value[0] == 0x01:
            self.emg_mode, self.motion_mode = value[2:4]
            self._next_packet, self._slot = time.perf_counter(), 0
        elif value[0] == 0x09:
            self.never_sleep = value[2] == 1

    @property
    def falls_asleep(self):
        idle = self.connected and not self.never_sleep and self.emg_mode
        return idle and time.perf_counter() - self._connected_at > SLEEPS_AFTER_SECONDS

    def notifications(self):
        """The (uuid, payload) pairs that have come due."""
        due = []
        while self.emg_mode in (2, 3) and self._next_packet <= time.perf_counter():
            samples = self.arm.step(*self.wearer.intent(self._next_packet)).astype(np.int8)
            uuid = EMG[self._slot % 4]
            lost, swapped, malformed = self._faults.random(3) < (
                self.loss,
                self.swaps,
                self.malformed,
            )
            if uuid in self.subscribed and not (self.stalled or lost):
                due.insert(len(due) - int(swapped), (uuid, samples.tobytes()))
                due += [(uuid, samples.tobytes()[:6])] * int(malformed)
                self.sent.append(samples)
            if self.motion_mode in (1, 3) and MOTION in self.subscribed and self._slot % 2:
                values = self.posture.step(self._next_packet) * MOTION_SCALES
                due += [(MOTION, values.round().astype("<i2").tobytes())] * (not self.stalled)
            self._slot += 1
            self._next_packet += 0.01
        return due
