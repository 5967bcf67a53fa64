"""Finding the armbands that are near."""

import asyncio
from concurrent.futures import Future
from dataclasses import dataclass

from gestures.errors import SourceError
from gestures.sources.myo import protocol
from gestures.sources.myo.advice import advice_for
from gestures.sources.myo.loop import bluetooth_lock, submit

SCAN_SECONDS = 3.0
_GRACE_SECONDS = 5.0


@dataclass(frozen=True)
class Armband:
    """`address` is opaque (on macOS it is no MAC address). `strength` is in dBm."""

    address: str
    name: str
    strength: int


def scan(seconds: float = SCAN_SECONDS) -> Future[list[Armband]]:
    """Listen in the background. The result is nearest first, or raises `SourceError`."""
    return submit(_scan(seconds))


async def _scan(seconds: float) -> list[Armband]:
    from bleak import BleakScanner

    try:
        async with bluetooth_lock(), asyncio.timeout(seconds + _GRACE_SECONDS):
            # By service, never by name: owners rename their armbands.
            found = await BleakScanner.discover(
                seconds, return_adv=True, service_uuids=[protocol.CONTROL_SERVICE]
            )
    except Exception as error:  # each platform's backend has errors of its own
        raise SourceError(advice_for(error)) from error
    armbands = [
        Armband(device.address, advert.local_name or device.name or "Myo", advert.rssi)
        for device, advert in found.values()
    ]
    return sorted(armbands, key=lambda armband: -armband.strength)
