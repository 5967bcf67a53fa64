"""A Myo over Bluetooth, kept connected for as long as the source runs."""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable
from concurrent.futures import Future
from typing import TYPE_CHECKING

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.sources.base import State
from gestures.sources.device import RETRY_SECONDS
from gestures.sources.myo import advice, protocol
from gestures.sources.myo.armband import Myo
from gestures.sources.myo.scan import bluetooth_lock, require_bluetooth, still_connected, submit

if TYPE_CHECKING:
    from bleak import BleakClient
    from bleak.args.bluez import BlueZNotifyArgs
    from bleak.backends.device import BLEDevice

_SEARCH_SECONDS = 4.0
_CONNECT_SECONDS = 15.0
_REPLY_SECONDS = 3.0
_POLL_SECONDS = 0.05
# StartNotify keeps the four EMG characteristics in one ordered stream on BlueZ.
_ONE_STREAM: "BlueZNotifyArgs" = {"use_start_notify": True}

_log = logging.getLogger(__name__)


class MyoSource(Myo):
    """Connects to `address`, or to the first armband found, and from then on only to that one."""

    kind = "myo"

    def __init__(self, address: str | None = None, clock: Clock = time.perf_counter) -> None:
        super().__init__(clock)
        self.address = address
        self._link: Future[None] | None = None
        self._released = threading.Event()

    @property
    def spec(self) -> str:
        return f"myo:{self.address}" if self.address else ""

    def start(self) -> None:
        if self._link is None:
            self._state = State.CONNECTING
            self._released.clear()
            self._link = submit(self._stay_connected())

    def stop(self) -> None:
        link, self._link = self._link, None
        if link is not None:
            link.cancel()
            self._released.wait(3 * _REPLY_SECONDS)
            self._state = State.FINISHED
            self._sample_queue.mark_gap()

    async def _stay_connected(self) -> None:
        try:
            while True:
                try:
                    await self._stream_from(await self._find())
                except SourceError as error:
                    self._state, self._advice = State.FAILED, str(error)
                    return
                except Exception as error:  # whatever went wrong, the cure is to connect again
                    _log.debug("Myo link failed", exc_info=True)
                    self._link_down(advice.advice_for(error))
                await asyncio.sleep(RETRY_SECONDS)
        finally:
            self._released.set()

    async def _find(self) -> "BLEDevice":
        require_bluetooth()
        from bleak import BleakScanner

        def is_wanted(device: "BLEDevice", _advert: object = None) -> bool:
            return self.address is None or device.address.casefold() == self.address.casefold()

        async with bluetooth_lock(), asyncio.timeout(_SEARCH_SECONDS + _REPLY_SECONDS):
            device = await BleakScanner.find_device_by_filter(
                is_wanted, _SEARCH_SECONDS, service_uuids=[protocol.CONTROL_SERVICE]
            )
            device = device or next(filter(is_wanted, await still_connected()), None)
        if device is None:
            raise TimeoutError
        self.address = device.address
        return device

    async def _stream_from(self, device: "BLEDevice") -> None:
        from bleak import BleakClient

        client = BleakClient(device, timeout=_CONNECT_SECONDS)
        try:
            async with bluetooth_lock(), asyncio.timeout(_CONNECT_SECONDS + _REPLY_SECONDS):
                await client.connect()
                await self._set_up(client)
            await self._watch(client)
            self._link_down(advice.LINK_LOST)
        except asyncio.CancelledError:
            await _try(_command(client, protocol.STOP_STREAMING, protocol.NORMAL_SLEEP))
            raise
        finally:
            # Also after a drop, or bleak leaks a descriptor. Shielded, so `stop` cannot cut it off.
            leaving = asyncio.ensure_future(_try(client.disconnect()))
            try:
                await asyncio.shield(leaving)
            finally:
                await leaving

    async def _set_up(self, client: "BleakClient") -> None:
        """The armband forgets all of this at every disconnect."""
        self._check_firmware(bytes(await client.read_gatt_char(protocol.FIRMWARE)))
        await _command(client, protocol.NEVER_SLEEP)
        await _try(self._follow_battery(client))  # some platforms hide the battery service
        for uuid in protocol.EMG:
            await client.start_notify(uuid, self._on_emg, bluez=_ONE_STREAM)
        motion = client.start_notify(protocol.MOTION, self._on_motion, bluez=_ONE_STREAM)
        await _try(motion)  # gestures work without it
        await _command(client, protocol.STREAM)

    async def _follow_battery(self, client: "BleakClient") -> None:
        self._on_battery(None, await client.read_gatt_char(protocol.BATTERY))
        await client.start_notify(protocol.BATTERY, self._on_battery)

    async def _watch(self, client: "BleakClient") -> None:
        """Return when the link drops or falls silent."""
        self._last_packet = time.monotonic()
        while client.is_connected and not self._is_silent():
            if vibration := self._vibration:
                self._vibration = None
                await _try(_command(client, vibration))
            await asyncio.sleep(_POLL_SECONDS)

    def _on_emg(self, _characteristic: object, payload: bytearray) -> None:
        self._take_emg(bytes(payload))

    def _on_motion(self, _characteristic: object, payload: bytearray) -> None:
        self._take_motion(bytes(payload))

    def _on_battery(self, _characteristic: object, payload: bytearray) -> None:
        self._take_battery(bytes(payload))


async def _command(client: "BleakClient", *commands: bytes) -> None:
    for command in commands:
        await client.write_gatt_char(protocol.COMMAND, command, response=True)


async def _try(work: Awaitable[object]) -> None:
    """Do something that may fail or hang without harm."""
    try:
        await asyncio.wait_for(work, _REPLY_SECONDS)
    except Exception:
        _log.debug("Optional Myo step failed", exc_info=True)
