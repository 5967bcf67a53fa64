"""Finding the armbands that are near, and the one thread on which all Bluetooth work happens.

bleak's objects must stay on one event loop that keeps running. On Windows it must also be
imported and used away from the thread that SDL has set up for a window.
"""

import asyncio
import threading
from collections.abc import Coroutine
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from gestures.errors import SourceError
from gestures.sources.device import require_allowed
from gestures.sources.myo import protocol
from gestures.sources.myo.advice import advice_for

Result = TypeVar("Result")

if TYPE_CHECKING:
    from bleak.backends.device import BLEDevice

SCAN_SECONDS = 3.0
_CONNECTED_DBM = -60  # one that is connected does not advertise, so its strength is unknown
_GRACE_SECONDS = 5.0


@cache
def _loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="bluetooth", daemon=True).start()
    return loop


@cache
def bluetooth_lock() -> asyncio.Lock:
    """BlueZ refuses a program's second search, and a connection made beside another."""
    return asyncio.Lock()


def submit(work: Coroutine[Any, Any, Result]) -> Future[Result]:
    return asyncio.run_coroutine_threadsafe(work, _loop())


@dataclass(frozen=True)
class Armband:
    """`address` is opaque (on macOS it is no MAC address). `strength` is in dBm."""

    address: str
    name: str
    strength: int


def scan(seconds: float = SCAN_SECONDS) -> Future[list[Armband]]:
    """Listen in the background. The result is nearest first, or raises `SourceError`."""
    return submit(_scan(seconds))


async def still_connected() -> list["BLEDevice"]:
    """The system keeps the link of a program that was killed, and no scan then finds the Myo."""
    from bleak import BleakAdapter

    with suppress(Exception):  # if Bluetooth is in trouble, the scan says how
        adapter = await BleakAdapter.get()
        return await adapter.get_connected_devices([protocol.CONTROL_SERVICE])
    return []


async def _scan(seconds: float) -> list[Armband]:
    require_allowed("bluetooth", "Bluetooth")
    try:
        from bleak import BleakScanner

        async with bluetooth_lock(), asyncio.timeout(seconds + _GRACE_SECONDS):
            # By service, never by name: owners rename their armbands.
            found = await BleakScanner.discover(
                seconds, return_adv=True, service_uuids=[protocol.CONTROL_SERVICE]
            )
            connected = [each for each in await still_connected() if each.address not in found]
    except Exception as error:  # each platform's backend has errors of its own
        raise SourceError(advice_for(error)) from error
    armbands = [
        Armband(device.address, advert.local_name or device.name or "Myo", advert.rssi)
        for device, advert in found.values()
    ]
    armbands += [Armband(each.address, each.name or "Myo", _CONNECTED_DBM) for each in connected]
    return sorted(armbands, key=lambda armband: -armband.strength)
