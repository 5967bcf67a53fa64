"""Serial ports: listing them, and saying why one does not open."""

import errno
import os
from dataclasses import dataclass

from gestures.errors import SourceError

DONGLE_USB_ID = (0x2458, 0x0001)  # the BLED112, which came with the Myo and the Ganglion
# An FTDI chip's driver holds bytes back until it has 4 kB, which takes a Cyton half a second.
LATENCY_ADVICE = "In Windows' Device Manager, set the USB Serial Port's Latency Timer to 1 ms."
_WIRELESS = ("BTHENUM", "rfcomm")  # how Windows and Linux mark a port over Bluetooth


@dataclass(frozen=True)
class Port:
    """`identity` stays the same when a board is plugged in again and gets another `name`."""

    name: str
    description: str = ""
    usb_id: tuple[int, int] | None = None
    identity: str = ""


def dongle_ports() -> list[str]:
    """Found by their USB id, unless FLEXBEAT_DONGLES lists them."""
    if (listed := _listed_in("FLEXBEAT_DONGLES")) is not None:
        return listed
    return [port.name for port in _ports() if port.usb_id == DONGLE_USB_ID]


def board_ports() -> list[Port]:
    """Those that may have a board behind them, unless FLEXBEAT_PORTS lists them.

    None is opened, because that restarts an Arduino, and it may be running something else.
    """
    if (listed := _listed_in("FLEXBEAT_PORTS")) is not None:
        return [Port(name) for name in listed]
    return [port for port in _ports() if port.usb_id != DONGLE_USB_ID]


def why_not_open(port: str, error: Exception, device: str, rival: str) -> str:
    """`device` is what should be on it, and `rival` the program that most often holds it."""
    number = getattr(error, "errno", None)
    if number == errno.ENOENT or "FileNotFoundError" in str(error):  # Windows gives only words
        return f"There is no port {port}. Plug the {device} in; `flexbeat doctor` shows its port."
    if number == errno.EACCES:
        return f"You may not use {port}. Run `sudo usermod -aG dialout $USER`, then log in again."
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return f"{port} is in use. Close {rival}, and any other program that uses the {device}."
    return f"{port} cannot be opened as a {device} ({error}). `flexbeat doctor` shows its port."


def _listed_in(variable: str) -> list[str] | None:
    listed = os.environ.get(variable)
    return None if listed is None else [port for port in listed.split(",") if port]


def _ports() -> list[Port]:
    try:
        from serial.tools.list_ports import comports

        found = comports()
    except Exception as error:  # each system's way of listing has errors of its own
        raise SourceError(
            f"This computer's USB ports cannot be listed ({error}). "
            "Name the port instead, as in --source serial:COM3 or --source dongle:COM3."
        ) from error
    return [
        Port(
            each.device,
            "" if each.description in ("n/a", each.name) else each.description,
            (each.vid, each.pid) if each.vid else None,
            f"{each.vid}:{each.pid}:{each.serial_number}" if each.vid else "",
        )
        for each in sorted(found, key=lambda each: each.device)
        if each.vid or any(mark in f"{each.device} {each.hwid}" for mark in _WIRELESS)
    ]
