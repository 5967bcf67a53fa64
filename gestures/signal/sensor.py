"""What kind of sensor a signal comes from. A player has one calibration for each kind."""

import re
from dataclasses import dataclass
from typing import Self

_KEY = re.compile(r"(.+), (\d+) channels at (\d+(?:\.\d+)?) Hz(, envelope)?")


@dataclass(frozen=True)
class Sensor:
    """Sensors of one `family`, such as `myo`, give their signal in one unit.

    `is_envelope` is None where only the samples can tell. With `is_ring`, the electrodes lie in
    order around the arm, on a band that can turn. Otherwise each is stuck on by itself.
    """

    family: str
    channels: int
    rate: float
    is_envelope: bool | None = None
    is_ring: bool = True

    @property
    def key(self) -> str:
        """Its name in the store, which people can also read."""
        key = f"{self.family}, {self.channels} channels at {self.rate:g} Hz"
        return f"{key}, envelope" if self.is_envelope else key

    @classmethod
    def from_key(cls, key: str) -> Self | None:
        if not (found := _KEY.fullmatch(key)):
            return None
        family, channels, rate, envelope = found.groups()
        return cls(family, int(channels), float(rate), bool(envelope))

    @property
    def electrode(self) -> str:
        """What the screen calls one channel."""
        return "pod" if self.is_ring else "sensor"

    @property
    def noun(self) -> str:
        """What the screen calls all of it."""
        return "band" if self.is_ring else "sensor" if self.channels == 1 else "sensors"
