"""A Myo over Bluetooth, kept connected for as long as the source runs."""

import asyncio
import logging
import time
from collections.abc import Awaitable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.sources.device import LinkError, require_allowed
from gestures.sources.myo import advice, protocol
from gestures.sources.myo.armband import Myo
from gestures.sources.myo.scan import bluetooth_lock, still_connected, submit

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

    @property
    def spec(self) -> str:
        return f"myo:{self.address}" if self.address else ""

    def _stream(self) -> None:
        require_allowed("bluetooth", "Bluetooth")
        try:
            submit(self._until_stopped()).result()
        except SourceError:
            raise
        except Exception as error:  # each platform's backend has errors of its own
            _log.debug("Myo link failed", exc_info=True)
            raise LinkError(advice.advice_for(error)) from error

    async def _until_stopped(self) -> None:
        link = asyncio.create_task(self._connect())
        while not (link.done() or self._stopping.is_set()):
            await asyncio.wait([link], timeout=_POLL_SECONDS)
        link.cancel()
        with suppress(asyncio.CancelledError):
            await link

    async def _find(self) -> "BLEDevice":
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

    async def _connect(self) -> None:
        from bleak import BleakClient

        client = BleakClient(await self._find(), timeout=_CONNECT_SECONDS)
        try:
            async with bluetooth_lock(), asyncio.timeout(_CONNECT_SECONDS + _REPLY_SECONDS):
                await client.connect()
                await self._set_up(client)
            await self._watch(client)
        finally:
            # Also after a drop, or bleak leaks a descriptor. Shielded, so `stop` cannot cut it off.
            leaving = asyncio.ensure_future(self._leave(client))
            try:
                await asyncio.shield(leaving)
            finally:
                await leaving

    async def _leave(self, client: "BleakClient") -> None:
        if self._stopping.is_set():
            await _try(_command(client, protocol.STOP_STREAMING, protocol.NORMAL_SLEEP))
        await _try(client.disconnect())

    async def _set_up(self, client: "BleakClient") -> None:
        """The armband forgets all of this at every disconnect."""
        self._check_firmware(bytes(await client.read_gatt_char(protocol.FIRMWARE)))
        await _command(client, protocol.NEVER_SLEEP)
        await _try(self._follow_battery(client))  # some platforms hide the battery service
        for uuid in protocol.EMG:
            await client.start_notify(uuid, partial(self._on_value, uuid), bluez=_ONE_STREAM)
        on_motion = partial(self._on_value, protocol.MOTION)  # gestures work without it
        await _try(client.start_notify(protocol.MOTION, on_motion, bluez=_ONE_STREAM))
        await _command(client, protocol.STREAM)

    async def _follow_battery(self, client: "BleakClient") -> None:
        self._take(protocol.BATTERY, bytes(await client.read_gatt_char(protocol.BATTERY)))
        await client.start_notify(protocol.BATTERY, partial(self._on_value, protocol.BATTERY))

    async def _watch(self, client: "BleakClient") -> None:
        """It looks for a stop by itself, as a cancel that comes with a reply can get lost."""
        self._last_packet = time.monotonic()
        while not self._stopping.is_set():
            if not client.is_connected or self._is_silent():
                self._link_down(advice.LINK_LOST)
                return
            if vibration := self._vibration:
                self._vibration = None
                await _try(_command(client, vibration))
            await asyncio.sleep(_POLL_SECONDS)

    def _on_value(self, uuid: str, _characteristic: object, payload: bytearray) -> None:
        self._take(uuid, bytes(payload))


async def _command(client: "BleakClient", *commands: bytes) -> None:
    for command in commands:
        await client.write_gatt_char(protocol.COMMAND, command, response=True)


async def _try(work: Awaitable[object]) -> None:
    """Do something that may fail or hang without harm."""
    try:
        async with asyncio.timeout(_REPLY_SECONDS):
            await work
    except Exception:
        _log.debug("Optional Myo step failed", exc_info=True)
