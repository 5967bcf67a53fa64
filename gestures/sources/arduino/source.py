"""One to eight sensors on a board's serial port, kept connected for as long as the source runs."""

import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.recordings.recording import MAX_RATE, MIN_RATE
from gestures.signal.envelope import is_of_both_kinds, seems_envelope, shown_by_a_move
from gestures.signal.sensor import Sensor
from gestures.sources.amplifier import Amplifier
from gestures.sources.arduino.lines import (
    Lines,
    Shape,
    TornValues,
    changing_columns,
    parse_line,
    sensor_columns,
)
from gestures.sources.arduino.probe import (
    BAUD_RATES,
    MEASURED_SECONDS,
    POLL_SECONDS,
    BoardPort,
    Probe,
    Sending,
    usable_rate,
)
from gestures.sources.base import State, Status
from gestures.sources.device import WATCHDOG_SECONDS, LinkError
from gestures.sources.options import (
    chosen_channels,
    joined_options,
    number_between,
    one_of,
    split_options,
)
from gestures.sources.ports import LATENCY_ADVICE, board_ports

MOST_SENSORS = 8
_OPTIONS = ("baud", "rate", "signal", "channels", "mains")
# A sketch with no timer runs as fast as it can print, and longer numbers take longer.
_RATE_RATIO = 1.35
_RECHECK_SECONDS = 0.6
_JUDGED_SECONDS = 20.0
_ONLY_COMMANDS = (
    "Sensor {} gives only 0 and 1, like a switch. If it stays so in a move, load Flexbeat's sketch."
)
_BOTH_KINDS = (
    "The board sends both raw signal and an envelope. Wire one output of each sensor, and load "
    "Flexbeat's sketch."
)


@dataclass(frozen=True)
class SerialSpec:
    """What the user wrote after `serial:`. What they left out is None, and is found out."""

    port: str
    options: dict[str, str]
    baud: int | None
    rate: float | None
    is_envelope: bool | None
    columns: list[int] | None

    @classmethod
    def parse(cls, detail: str) -> Self:
        port, given = split_options(detail, _OPTIONS, "A serial source")
        return cls(
            port or _only_port(),
            given,
            int(number_between(given, "baud", 300, 4_000_000)) if "baud" in given else None,
            number_between(given, "rate", MIN_RATE, MAX_RATE) if "rate" in given else None,
            one_of(given, "signal", ("raw", "envelope")) != "raw" if "signal" in given else None,
            chosen_channels(given),
        )

    @property
    def bauds(self) -> tuple[int, ...]:
        return (self.baud,) if self.baud else BAUD_RATES

    def columns_of(self, sending: Sending) -> list[int]:
        columns = chosen_channels(self.options, len(sending.shape)) or sensor_columns(
            sending.values, sending.rate
        )
        if not columns:
            raise LinkError(
                f"The numbers from {self.port} only count upward, so they are no muscle's. "
                "Load Flexbeat's sketch onto the board."
            )
        if len(columns) > MOST_SENSORS:
            raise LinkError(
                f"Each line from {self.port} has {len(columns)} numbers, and Flexbeat takes up to "
                f"{MOST_SENSORS} sensors. Print fewer, or choose some with channels=1-8."
            )
        return columns


@dataclass(frozen=True)
class Reading:
    """How a board was last read. Its columns are settled once, as a moving arm blurs the signs."""

    baud: int
    needs_release: bool = False
    shape: Shape = ()
    columns: tuple[int, ...] = ()


def find_sensors(spec: SerialSpec, clock: Clock) -> "SerialSource":
    """Listens for a few seconds, to learn what the board sends."""
    with BoardPort(spec.port, spec.bauds[0]) as port:
        probe = Probe(port)
        baud, sending = probe.find_baud(spec.bauds), probe.measure()
    measured, columns = usable_rate(sending.rate, spec.port), spec.columns_of(sending)
    rate, is_envelope = spec.rate or measured, spec.is_envelope
    if is_envelope is None:
        is_envelope = seems_envelope(sending.values[:, columns], measured)
    reading = Reading(baud, probe.has_released, sending.shape, tuple(columns))
    return SerialSource(spec, len(columns), rate, is_envelope, clock, reading, measured)


class SerialSource(Amplifier):
    """Raw signal has mains hum filtered out. An envelope keeps its values."""

    kind = "serial"
    is_wired = True
    low_rate_advice = "Choose the board again from the list, or load Flexbeat's sketch."
    low_rate_share = 1 / _RATE_RATIO
    burst_advice = f"Load Flexbeat's sketch. {LATENCY_ADVICE}"
    # A cable delays little, and the board may have no steady clock.
    timing_seconds = pace_seconds = 0.25

    def __init__(
        self,
        spec: SerialSpec,
        channels: int,
        rate: float,
        is_envelope: bool,
        clock: Clock = time.perf_counter,
        reading: Reading | None = None,
        measured_rate: float | None = None,
    ) -> None:
        self.channels, self.rate, self._is_envelope = channels, rate, is_envelope
        self._spec, self._reading = spec, reading or Reading(spec.bauds[0])
        self._port, self._identity = spec.port, ""
        self._latest: deque[list[float]] = deque(maxlen=round(_JUDGED_SECONDS * rate))
        self._has_one, self._has_other = np.zeros((2, channels), bool)  # than 0 and 1
        self._is_of_both_kinds = False
        super().__init__(clock, spec.options.get("mains", "both"))
        self._pace.start(measured_rate or rate)

    @property
    def spec(self) -> str:
        return f"serial:{self._port}{joined_options(self._spec.options)}"

    @property
    def sensor(self) -> Sensor:
        return Sensor(self.kind, self.channels, self.rate, self._is_envelope, is_ring=False)

    @property
    def status(self) -> Status:
        status = super().status
        if status.state is not State.STREAMING or status.advice:
            return status
        if len(switches := np.flatnonzero(self._has_one & ~self._has_other)):
            return replace(status, advice=_ONLY_COMMANDS.format(switches[0] + 1))
        return replace(status, advice=_BOTH_KINDS) if self._is_of_both_kinds else status

    def could_be(self, earlier: Sensor) -> bool:
        is_near = self._spec.rate is None and _is_near(earlier.rate, self.rate)
        return super().could_be(replace(earlier, rate=self.rate) if is_near else earlier)

    def keep_rate_of(self, earlier: Sensor) -> None:
        if self._spec.rate is None and self.could_be(earlier) and earlier.rate != self.rate:
            self.rate = earlier.rate
            self._sample_queue.set_rate(self.rate)

    def judge_signal(self) -> None:
        if self._spec.is_envelope is None:
            latest = np.array(self._latest.copy())
            shown = shown_by_a_move(latest, self.rate)
            self._is_envelope = self._is_envelope if shown is None else shown
            self._is_of_both_kinds = is_of_both_kinds(latest, self.rate)

    def _stream(self) -> None:
        self._prepare()
        self._follow_the_board()
        last = self._reading
        self._reading = replace(last, needs_release=False)  # in case that no longer works
        with BoardPort(self._port, last.baud) as port:
            probe = Probe(port, wait=self._stopping.wait)
            if last.needs_release:
                probe.release_lines()
            baud = probe.find_baud(list(dict.fromkeys((last.baud, *self._spec.bauds))))
            sending = probe.measure(_RECHECK_SECONDS if last.columns else MEASURED_SECONDS)
            columns = last.columns if sending.shape == last.shape else self._columns_of(sending)
            self._reading = Reading(baud, probe.has_released, sending.shape, columns)
            if not last.columns:
                self._pace.start(usable_rate(sending.rate, self._port))
            self._listen(port, probe.lines)

    def _columns_of(self, sending: Sending) -> tuple[int, ...]:
        columns = self._spec.columns_of(sending)
        if len(columns) == self.channels:
            return tuple(columns)
        # It was chosen with all of them, and sensors that stand still can look like a plot's lines.
        every = changing_columns(sending.values)
        if len(every) == self.channels and "channels" not in self._spec.options:
            return tuple(every)
        raise LinkError(self._changed(f"{len(columns)} sensor(s), not {self.channels}"))

    def _follow_the_board(self) -> None:
        """A board that is plugged in again can get another port."""
        with suppress(SourceError):
            ports = {port.name: port.identity for port in board_ports()}
            self._identity = ports.get(self._port, self._identity)
            same = [
                name for name, identity in ports.items() if identity and identity == self._identity
            ]
            if self._port not in ports and len(same) == 1:
                self._port = same[0]

    def _listen(self, port: BoardPort, lines: Lines) -> None:
        shape, columns = self._reading.shape, self._reading.columns
        mend, heard_at, noise_at = TornValues(), time.monotonic(), 0.0
        while not self._stopping.wait(POLL_SECONDS):
            data, rows, torn, now = port.read(), list[list[float]](), mend.count, time.monotonic()
            for line in lines(data):
                if (row := parse_line(line)) and row.shape == shape:
                    rows += mend([row.values[i] for i in columns])
                else:
                    self.malformed_packets += 1
            self.malformed_packets += mend.count - torn
            noise_at = now if data else noise_at
            if rows:
                heard_at = now
                self._latest.extend(rows)
                samples: Floats = np.array(rows)
                self._has_one |= (samples == 1).any(axis=0)
                self._has_other |= ((samples != 0) & (samples != 1)).any(axis=0)
                self._check_rate()
                self._take(samples)
            elif now - heard_at > WATCHDOG_SECONDS:
                is_silent = now - noise_at > WATCHDOG_SECONDS / 2
                doing = "has stopped sending" if is_silent else "no longer sends its numbers"
                raise LinkError(f"The board on {port.name} {doing}. Check its cable and power.")

    def _check_rate(self) -> None:
        """Too few samples only bring a warning. Far too many are from another sketch."""
        measured = self._pace.rate
        if self._spec.rate is None and measured > _RATE_RATIO**2 * self.rate:
            raise SourceError(self._changed(f"{measured:.0f} samples a second, not {self.rate:g}"))

    def _changed(self, what: str) -> str:
        return f"The board on {self._port} now sends {what}. Choose it again from the list."


def _is_near(one: float, other: float) -> bool:
    return 1 / _RATE_RATIO < one / other < _RATE_RATIO


def _only_port() -> str:
    ports = [port.name for port in board_ports()]
    if not ports:
        raise SourceError("No board is plugged in. Plug it in, with a cable that carries data.")
    if len(ports) > 1:
        names = ", ".join(f"serial:{port}" for port in ports)
        raise SourceError(f"There are several serial ports. Choose one: {names}.")
    return ports[0]
