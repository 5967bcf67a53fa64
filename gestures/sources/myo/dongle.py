"""A Myo through its own USB dongle, kept connected for as long as the source runs."""

import time
from contextlib import suppress

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.sources.device import LinkError
from gestures.sources.myo import advice, protocol
from gestures.sources.myo.armband import Myo
from gestures.sources.myo.dongle_port import Dongle, address_bytes
from gestures.sources.myo.scan import Armband
from gestures.sources.ports import dongle_ports

_SEARCH_SECONDS = 4.0
# The dongle knows characteristics by their handles. Notifications are switched on at the next.
_BATTERY, _FIRMWARE, _COMMAND = 0x11, 0x17, 0x19
_NOTIFIED = {_BATTERY: protocol.BATTERY, 0x1C: protocol.MOTION}
_NOTIFIED |= zip((0x2B, 0x2E, 0x31, 0x34), protocol.EMG, strict=True)
_NOTIFY = b"\x01\x00"


class DongleSource(Myo):
    """Connects to `address`, or to the first armband found, and from then on only to that one."""

    kind = "dongle"

    def __init__(
        self, port: str | None = None, address: str | None = None, clock: Clock = time.perf_counter
    ) -> None:
        super().__init__(clock)
        try:
            self.address = address_bytes(address)[::-1].hex(":").upper() if address else None
        except ValueError as error:
            raise SourceError(
                f"{address!r} is no armband's address. `flexbeat devices` lists them."
            ) from error
        self.port = port

    @property
    def spec(self) -> str:
        return f"dongle:{self.port or ''}@{self.address}" if self.address else ""

    def _stream(self) -> None:
        port = self.port or next(iter(dongle_ports()), None)  # it may change at every plugging in
        if port is None:
            raise LinkError(advice.NO_DONGLE)
        with Dongle(port, self._on_value) as radio:
            radio.reset()
            wanted = self._wanted(radio.scan(_SEARCH_SECONDS, self._is_enough))
            if not wanted:
                raise LinkError(advice.NOT_FOUND)
            self.address = wanted[0]
            radio.connect(self.address)
            self._set_up(radio)
            self._watch(radio)
            with suppress(LinkError):
                radio.write(_COMMAND, protocol.STOP_STREAMING)
                radio.write(_COMMAND, protocol.NORMAL_SLEEP)

    def _wanted(self, found: list[Armband]) -> list[str]:
        return [each.address for each in found if self.address in (None, each.address)]

    def _is_enough(self, found: list[Armband]) -> bool:
        return self._stopping.is_set() or bool(self._wanted(found))

    def _set_up(self, radio: Dongle) -> None:
        """The armband forgets all of this at every disconnect."""
        self._check_firmware(radio.read(_FIRMWARE))
        radio.write(_COMMAND, protocol.NEVER_SLEEP)
        radio.read(_BATTERY)
        for handle in _NOTIFIED:
            radio.write(handle + 1, _NOTIFY)
        radio.write(_COMMAND, protocol.STREAM)

    def _watch(self, radio: Dongle) -> None:
        self._last_packet = time.monotonic()
        while True:
            if vibration := self._vibration:
                self._vibration = None
                radio.write(_COMMAND, vibration)
            if self._stopping.is_set():
                return
            radio.listen()
            if self._is_silent():
                raise LinkError(advice.LINK_LOST)

    def _on_value(self, handle: int, value: bytes) -> None:
        self._take(_NOTIFIED.get(handle, ""), value)
