"""Any amplifier that streams over Lab Streaming Layer. Looking for one uses the local network."""

import sys
import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.libraries import VISUAL_CPP, needs_extra
from gestures.recordings.recording import MAX_RATE, MIN_RATE
from gestures.sources.amplifier import Amplifier
from gestures.sources.device import WATCHDOG_SECONDS, LinkError

SEARCH_SECONDS = 2.0
_POLL_SECONDS = 0.01
_BUFFER_SECONDS = 2
_NO_LIBLSL = (
    "Install it for this computer from github.com/sccn/liblsl, and set PYLSL_LIB to its file."
)


@dataclass(frozen=True)
class LslStream:
    name: str
    channels: int
    rate: float
    kind: str = "EMG"


def find_streams(name: str | None = None, seconds: float = SEARCH_SECONDS) -> list[LslStream]:
    """Those that carry numbers at a steady rate, EMG first. A name ends the search early."""
    found = [
        LslStream(info.name(), info.channel_count(), info.nominal_srate(), info.type())
        for info in _resolve(name, seconds)
    ]
    return sorted(set(found), key=lambda stream: (stream.kind.upper() != "EMG", stream.name))


def find_stream(name: str | None) -> LslStream:
    """By name, or else the only one that could be meant."""
    found = find_streams(name, 2 * SEARCH_SECONDS if name else SEARCH_SECONDS)
    likely = [stream for stream in found if stream.kind.upper() == "EMG"] or found
    if not likely:
        raise SourceError(_not_found(name))
    if len(likely) > 1 and name is None:
        names = ", ".join(f"lsl:{stream.name}" for stream in likely)
        raise SourceError(f"There are several LSL streams. Choose one: {names}.")
    return likely[0]


class LslSource(Amplifier):
    kind = "lsl"
    low_rate_advice = "Check the amplifier's rate, and prefer a cable to Wi-Fi."
    burst_advice = "Set the amplifier's program to send smaller chunks, ten a second or more."

    def __init__(
        self, stream: LslStream, mains: str = "both", clock: Clock = time.perf_counter
    ) -> None:
        self.name, self.channels, self.rate = stream.name, stream.channels, stream.rate
        super().__init__(clock, mains)

    @property
    def spec(self) -> str:
        return f"lsl:{self.name},mains={self._mains}"

    def _stream(self) -> None:
        self._prepare()
        pylsl = _library()
        found = _resolve(self.name, SEARCH_SECONDS / 2)
        if not found:
            raise LinkError(_not_found(self.name))
        if (found[0].channel_count(), found[0].nominal_srate()) != (self.channels, self.rate):
            raise LinkError(
                f"{self.name} no longer has {self.channels} channels at {self.rate:g} Hz. "
                "Set it back, or choose it again as another armband."
            )
        inlet = pylsl.StreamInlet(found[0], max_buflen=_BUFFER_SECONDS, recover=False)
        try:
            inlet.open_stream(SEARCH_SECONDS)
            self._pull(inlet)
        except RuntimeError as error:  # pylsl's errors for a lost or a slow stream
            raise LinkError(_not_found(self.name)) from error
        finally:
            inlet.close_stream()

    def _pull(self, inlet: Any) -> None:
        heard_at = time.monotonic()
        while not self._stopping.wait(_POLL_SECONDS):
            rows, _ = inlet.pull_chunk(0.0, round(_BUFFER_SECONDS * self.rate))
            if len(rows):
                heard_at = time.monotonic()
                self._take(np.array(rows, np.float64))
            elif time.monotonic() - heard_at > WATCHDOG_SECONDS:
                raise LinkError(f"{self.name} has stopped sending. Check its program.")


def _resolve(name: str | None, seconds: float) -> list[Any]:
    pylsl = _library()
    # A name goes into a query between apostrophes, so one that has its own is matched here.
    by_name = name is not None and "'" not in name
    found = (
        pylsl.resolve_byprop("name", name, 1, seconds)
        if by_name
        else pylsl.resolve_streams(seconds)
    )
    return [
        info
        for info in found
        if name in (None, info.name())
        and info.channel_format() != pylsl.cf_string
        and info.channel_count() > 0
        and MIN_RATE <= info.nominal_srate() <= MAX_RATE
    ]


def _library() -> Any:
    try:
        return import_module("pylsl")
    except ImportError as error:
        raise SourceError(needs_extra("LSL", "pylsl")) from error
    except (RuntimeError, OSError) as error:
        cure = VISUAL_CPP if sys.platform == "win32" else _NO_LIBLSL
        raise SourceError(f"LSL's library, liblsl, does not load. {cure}") from error


def _not_found(name: str | None) -> str:
    called = f" called {name}" if name else ""
    return (
        f"No LSL stream{called} with a steady rate was found. Start the amplifier's program, "
        "and let it through the firewall."
    )
