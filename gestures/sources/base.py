"""The one interface that every source of signal has."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from gestures.recordings.compatibility import is_same_shape
from gestures.recordings.recording import Recording
from gestures.signal.chunk import Chunk
from gestures.signal.sensor import Sensor
from gestures.sources.simulator.player import Simulator

_LOOK_AGAIN_SECONDS = 0.005


class State(StrEnum):
    CONNECTING = "connecting"
    STREAMING = "streaming"
    RECONNECTING = "reconnecting"
    FINISHED = "finished"  # stopped, or a replay that has run out
    FAILED = "failed"  # trying again would not help


@dataclass(frozen=True)
class Status:
    """`advice` says what is wrong and what to do. `battery` is in percent. `rate` is the samples a
    second that have really arrived of late. With `is_resampled`, they are being brought to the
    source's own rate. With `is_bursty`, they come too seldom to be acted on."""

    state: State
    advice: str = ""
    battery: int | None = None
    rate: float | None = None
    is_resampled: bool = False
    is_bursty: bool = False


class Source(ABC):
    """A stream of samples. Use it as a context manager, and call `read` often."""

    kind: str
    """The word that names it on the command line and in the history."""

    channels: int
    rate: float
    full_scale: float | None = None
    """The largest magnitude that the amplifier can report, where that is known."""
    motion_rate: float | None = None
    """The motion samples a second that its chunks carry, if it has such a sensor."""
    malformed_packets = 0
    low_rate_advice = ""
    """What to do if fewer samples arrive than should."""
    burst_advice = "Move closer, and close other programs."
    """What to do if they arrive in bursts."""
    is_live = False
    """Whether the signal comes from a real arm, now."""
    is_wired = False
    """Whether a cable may join the skin to the computer, which must then run on its battery."""
    recording: Recording | None = None
    """What a replay plays."""
    simulator: Simulator | None = None
    """The controls of the simulated armband."""

    @property
    def is_replay(self) -> bool:
        return self.recording is not None

    @property
    def origin(self) -> str:
        """What its results are filed under: `sim` or `replay` if it is no arm's, or its kind."""
        return self.kind

    @property
    def sensor(self) -> Sensor:
        return Sensor(self.kind, self.channels, self.rate)

    def could_be(self, earlier: Sensor) -> bool:
        """Whether what was learnt from that sensor suits this one."""
        own = self.sensor
        return (
            own.family == earlier.family
            and bool(own.is_envelope) == bool(earlier.is_envelope)
            and is_same_shape((earlier.channels, earlier.rate), (own.channels, own.rate))
        )

    def keep_rate_of(self, earlier: Sensor) -> None:  # noqa: B027 - most rates are fixed
        """If it could be that sensor, and its rate was only measured, go by the earlier figure."""

    def judge_signal(self) -> None:  # noqa: B027 - most sources know what they send
        """Decide anew whether the signal is an envelope, now that the arm has moved."""

    @property
    def spec(self) -> str:
        """What opens this very device again. Empty until it is known, or if it is no device."""
        return ""

    @property
    @abstractmethod
    def status(self) -> Status: ...

    @abstractmethod
    def start(self) -> None:
        """Begin without waiting; `status` tells when signal flows."""

    @abstractmethod
    def stop(self) -> None:
        """Let go of the device. Safe to call twice."""

    @abstractmethod
    def read(self) -> list[Chunk]:
        """All that has arrived since the last call, oldest first. Never blocks."""

    def wait(self, seconds: float) -> None:
        """Sleep until there may be something to read, and no longer than this."""
        time.sleep(min(seconds, _LOOK_AGAIN_SECONDS))

    def seek(self, seconds: float) -> None:  # noqa: B027 - only a replay can
        """Go on from this point of the recording, now."""

    def buzz(self, *, long: bool = False) -> None:  # noqa: B027 - most sources have no motor
        """Vibrate, if the device can."""

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()
