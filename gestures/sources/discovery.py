"""Finding what can be connected to, by every route."""

from collections.abc import Callable
from dataclasses import dataclass, field

from gestures.errors import SourceError
from gestures.sources.lsl import Stream, find_streams
from gestures.sources.myo.dongle_port import Dongle, dongle_ports
from gestures.sources.myo.scan import SCAN_SECONDS, Armband, scan

_NEAR_DBM = -65


@dataclass(frozen=True)
class FoundDevice:
    """`spec` opens it. An armband has an `address`, and an amplifier a `stream`."""

    spec: str
    name: str
    detail: str
    address: str = ""
    stream: Stream | None = None


@dataclass
class SearchResult:
    """`problems` is route -> why it could not be searched: Bluetooth, LSL or a dongle's port."""

    found: list[FoundDevice] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)
    ports: list[str] = field(default_factory=list)


def search(seconds: float = SCAN_SECONDS, *, network: bool = False) -> SearchResult:
    """Takes a few seconds. Only with `network` is anything sent beyond this computer."""
    bluetooth, result = scan(seconds), SearchResult(ports=dongle_ports())

    def by_dongle(port: str) -> list[FoundDevice]:
        with Dongle(port) as radio:
            radio.reset()
            found = radio.scan(seconds, lambda _: False)
        named = port if len(result.ports) > 1 else ""  # a lone dongle is found wherever it is
        return [_armband(f"dongle:{named}@{each.address}", each, "dongle") for each in found]

    def by_bluetooth(_: str) -> list[FoundDevice]:
        return [_armband(f"myo:{each.address}", each, "Bluetooth") for each in bluetooth.result()]

    def by_network(_: str) -> list[FoundDevice]:
        return [
            FoundDevice(
                f"lsl:{s.name}", s.name, f"LSL, {s.channels} channels, {s.rate:g} Hz", stream=s
            )
            for s in find_streams()
        ]

    routes: dict[str, Callable[[str], list[FoundDevice]]] = dict.fromkeys(result.ports, by_dongle)
    routes |= {"Bluetooth": by_bluetooth} | ({"LSL": by_network} if network else {})
    for route, look in routes.items():
        try:
            result.found += look(route)
        except SourceError as error:
            result.problems[route] = str(error)
    return result


def _armband(spec: str, armband: Armband, route: str) -> FoundDevice:
    nearness = "near" if armband.strength > _NEAR_DBM else "further away"
    return FoundDevice(
        spec, armband.name, f"{armband.address[-17:]}, {route}, {nearness}", armband.address
    )
