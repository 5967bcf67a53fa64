"""Finding what can be connected to, by every route."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath

from gestures.errors import SourceError
from gestures.sources.lsl import LslStream, find_streams
from gestures.sources.myo.dongle_port import Dongle
from gestures.sources.myo.scan import SCAN_SECONDS, Armband, scan
from gestures.sources.ports import board_ports, dongle_ports

USB = "USB"
_NEAR_DBM = -65


@dataclass(frozen=True)
class FoundDevice:
    """`spec` opens it. An armband has an `address`, and an amplifier a `stream`."""

    spec: str
    name: str
    detail: str
    address: str = ""
    stream: LslStream | None = None


@dataclass
class SearchResult:
    """`problems` is route -> why it could not be searched: Bluetooth, USB, LSL or a dongle's port.

    `ports` are those of dongles.
    """

    found: list[FoundDevice] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)
    ports: list[str] = field(default_factory=list)


def search(seconds: float = SCAN_SECONDS, *, network: bool = False) -> SearchResult:
    """Takes a few seconds. Only with `network` is anything sent beyond this computer.

    A route that fails is reported, and the others are still searched.
    """
    bluetooth, result = scan(seconds), SearchResult()
    try:
        result.ports = dongle_ports()
    except SourceError as error:
        result.problems[USB] = str(error)

    def by_dongle(port: str) -> list[FoundDevice]:
        with Dongle(port) as radio:
            radio.reset()
            found = radio.scan(seconds, lambda _: False)
        named = port if len(result.ports) > 1 else ""  # a lone dongle is found wherever it is
        return [_armband(f"dongle:{named}@{each.address}", each, "dongle") for each in found]

    def by_bluetooth() -> list[FoundDevice]:
        return [_armband(f"myo:{each.address}", each, "Bluetooth") for each in bluetooth.result()]

    routes: dict[str, Callable[[], list[FoundDevice]]]
    routes = {port: partial(by_dongle, port) for port in result.ports}
    routes |= {"Bluetooth": by_bluetooth, USB: _by_cable}
    if network:
        routes["LSL"] = _by_network
    for route, look in routes.items():
        try:
            result.found += look()
        except SourceError as error:
            result.problems[route] = str(error)
        except Exception as error:  # a system's own code, on a system that we have not seen
            result.problems[route] = f"{route} cannot be searched ({error}). Try another route."
    return result


def _by_cable() -> list[FoundDevice]:
    return [
        FoundDevice(
            f"serial:{port.name}",
            f"Board on {PurePath(port.name).name}",
            port.description or "Serial port",
        )
        for port in board_ports()
    ]


def _by_network() -> list[FoundDevice]:
    return [
        FoundDevice(f"lsl:{s.name}", s.name, f"LSL, {s.channels} channels, {s.rate:g} Hz", stream=s)
        for s in find_streams()
    ]


def _armband(spec: str, armband: Armband, route: str) -> FoundDevice:
    nearness = "near" if armband.strength > _NEAR_DBM else "further away"
    return FoundDevice(
        spec, armband.name, f"{armband.address[-17:]}, {route}, {nearness}", armband.address
    )
