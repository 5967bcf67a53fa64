"""A Myo, whichever way it is reached."""

import time

from gestures.errors import SourceError
from gestures.signal import myo
from gestures.signal.sensor import Sensor
from gestures.sources.device import WATCHDOG_SECONDS, Device
from gestures.sources.myo import advice, protocol

_FIRST_WITH_EMG = (1, 1)


class Myo(Device):
    channels = myo.CHANNELS
    rate = myo.RATE
    motion_rate = myo.MOTION_RATE
    full_scale = myo.FULL_SCALE
    low_rate_advice = advice.LOW_RATE
    _last_packet = 0.0
    _vibration: bytes | None = None  # the command, until the link's thread has sent it

    @property
    def sensor(self) -> Sensor:
        return Sensor(myo.FAMILY, self.channels, self.rate)

    def buzz(self, *, long: bool = False) -> None:
        self._vibration = protocol.LONG_VIBRATION if long else protocol.SHORT_VIBRATION

    def _check_firmware(self, payload: bytes) -> None:
        version = protocol.parse_firmware(payload)
        if version < _FIRST_WITH_EMG:
            raise SourceError(
                f"This armband's firmware, {'.'.join(map(str, version))}, is too old to stream "
                "EMG. Update it to 1.5 with Myo Connect."
            )

    def _take(self, characteristic: str, payload: bytes) -> None:
        """In order of arrival. Which EMG slot a packet used is no sure guide to its place."""
        try:
            if characteristic in protocol.EMG:
                self._deliver(protocol.parse_emg(payload))
                self._last_packet = time.monotonic()
            elif characteristic == protocol.MOTION:
                self._sample_queue.put_motion(protocol.parse_motion(payload))
            elif characteristic == protocol.BATTERY:
                self._battery = protocol.parse_battery(payload)
        except protocol.PayloadError:
            self.malformed_packets += 1

    def _is_silent(self) -> bool:
        return time.monotonic() - self._last_packet > WATCHDOG_SECONDS
