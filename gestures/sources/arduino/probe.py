"""A board's serial port, and finding out what it sends: at which baud rate, in what lines, and how
often. Flexbeat only listens: it never writes to a board."""

import re
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recordings.recording import MAX_RATE, MIN_RATE
from gestures.sources.arduino.lines import Lines, Row, Shape, parse_line
from gestures.sources.device import LinkError
from gestures.sources.ports import why_not_open

_MOST_BYTES = 65_536

BAUD_RATES = (
    115200,
    9600,
    57600,
    250000,
    230400,
    38400,
    19200,
    500000,
    460800,
    921600,
    1000000,
    2000000,
)
POLL_SECONDS = 0.008
PATIENCE_SECONDS = 9.0
MEASURED_SECONDS = 2.0
_BOOT_SECONDS = 3.0  # opening a port restarts most boards, which are silent or chatty for a while
# Boards with their own USB send only while DTR is asserted, and a sketch may first wait for 5 s.
_SILENT_SECONDS = 6.0
_TRIAL_SECONDS = 0.4  # at each baud rate
_BACKLOG_SECONDS = 0.2
_ENOUGH_ROWS, _LEAST_SHARE = 8, 0.6  # of the lines, that must have one shape
_HEXADECIMAL_SHARE = 0.03  # the other bytes have no letter, and pass for numbers
_ROUND_RATES = (
    50,
    100,
    125,
    128,
    200,
    250,
    256,
    400,
    500,
    512,
    1000,
    1024,
    2000,
    4000,
    5000,
    10000,
)
_ROUNDING = 0.02
_SLOWEST = 0.9 * MIN_RATE  # `delay(20)` gives a little under 50
_TEXT = bytes(range(32, 127)) + b"\t\r\n"
_HEXADECIMAL = re.compile(rb"(?=.*[a-fx])[0-9a-fx,;\s]+", re.IGNORECASE)
_SKETCH = "Load Flexbeat's sketch onto it."


class BoardPort:
    def __init__(self, name: str, baud: int) -> None:
        import serial

        self.name = name
        try:
            self._serial = serial.Serial(name, baud, timeout=0, exclusive=True)
        except Exception as error:  # also termios' own, for what is no serial port
            rival = "the Arduino program's Serial Monitor"
            raise LinkError(why_not_open(name, error, "board", rival)) from error
        with suppress(AttributeError, OSError):  # only Windows has it, and keeps little otherwise
            self._serial.set_buffer_size(_MOST_BYTES)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        with suppress(OSError):
            self._serial.close()

    def read(self) -> bytes:
        """All that has come. It never waits."""
        try:
            return self._serial.read(_MOST_BYTES)
        except OSError as error:
            raise LinkError(f"The board on {self.name} has gone. Plug it in again.") from error

    def release_lines(self) -> None:
        """Opening a port asserts DTR and RTS, which holds some ESP32 boards in reset.

        DTR goes first, or they would wake up waiting for a new sketch.
        """
        with suppress(OSError):  # not every port has these lines
            self._serial.dtr = False
            self._serial.rts = False

    def set_baud(self, baud: int) -> None:
        """The port stays open, because opening it again would restart the board."""
        with suppress(Exception):  # not every adapter has every speed, and `read` tells if it went
            self._serial.baudrate = baud
            self._serial.reset_input_buffer()


@dataclass(frozen=True, eq=False)
class Sending:
    """`values (rows, columns)` are those that were heard. `rate` is in lines a second."""

    shape: Shape
    values: Floats
    rate: float


class Probe:
    """Raises `LinkError` with the cause. `wait` sleeps, and returns True to give up."""

    def __init__(
        self,
        port: BoardPort,
        clock: Clock = time.monotonic,
        wait: Callable[[float], bool | None] = time.sleep,
    ) -> None:
        self._port, self._clock, self._wait = port, clock, wait
        self.lines = Lines()
        """What is left of the stream goes on through this."""
        self.has_released = False
        """Whether the board was silent until DTR and RTS were released."""
        self._words, self._has_noise = b"", False

    def find_baud(self, choices: Sequence[int]) -> int:
        """The port must be at the first. It is left at the one where numbers come."""
        began = heard_at = self._clock()
        order = cycle(choices)
        baud, numbers = next(order), 0
        while (elapsed := self._clock() - began) < PATIENCE_SECONDS:
            data, lines = self._trial()
            heard_at = self._clock() if data else heard_at
            if self._clock() - heard_at > _SILENT_SECONDS:
                if self.has_released:
                    break
                self.release_lines()
                self._port.set_baud(choices[0])
                return self.find_baud(choices)
            rows = [row for line in lines if (row := parse_line(line))]
            is_noise = len(data.translate(None, _TEXT)) > len(data) / 4
            numbers = 0 if is_noise else numbers + len(rows)
            if numbers >= 2 and 2 * len(rows) >= len(lines):
                return baud
            self._has_noise |= is_noise
            if data and not is_noise and not rows:
                self._words = (lines or [data])[-1]
            is_booting = elapsed < _BOOT_SECONDS and not (self._has_noise and not data)
            if len(choices) > 1 and (is_noise or not (is_booting or numbers)):
                baud, self.lines = next(order), Lines()
                self._port.set_baud(baud)
        raise LinkError(self._why_no_numbers(choices))

    def release_lines(self) -> None:
        self._port.release_lines()
        self.has_released = True

    def measure(self, seconds: float = MEASURED_SECONDS) -> Sending:
        began, heard, lines = self._clock(), list[tuple[float, Row]](), list[bytes]()
        while (elapsed := self._clock() - began) < seconds:
            found = self.lines(self._read())
            lines += found
            now = self._clock()
            heard += [(now - began, row) for line in found if (row := parse_line(line))]
        name, shapes = self._port.name, Counter(row.shape for _, row in heard).most_common(1)
        if not shapes:
            raise LinkError(f"The board on {name} sent a few numbers, and no more. {_SKETCH}")
        ((shape, count),) = shapes
        with_letters = sum(bool(_HEXADECIMAL.fullmatch(x)) and not parse_line(x) for x in lines)
        if with_letters > _HEXADECIMAL_SHARE * len(lines):
            raise LinkError(
                f"The board on {name} prints in hexadecimal, as some makers' test sketches do, "
                f"so its lines are no samples. {_SKETCH}"
            )
        if count < _LEAST_SHARE * len(lines):
            raise LinkError(
                f"The lines from {name} are not all alike. Each must hold one number for each "
                f"sensor, and nothing else. {_SKETCH}"
            )
        times = np.array([at for at, row in heard if row.shape == shape])
        values = np.array([row.values for _, row in heard if row.shape == shape])
        return Sending(shape, values, _rate(times, elapsed))

    def _trial(self) -> tuple[bytes, list[bytes]]:
        began, data, lines = self._clock(), b"", list[bytes]()
        while self._clock() - began < _TRIAL_SECONDS and len(lines) < _ENOUGH_ROWS:
            data += (new := self._read())
            lines += self.lines(new)
        return data, lines

    def _read(self) -> bytes:
        if self._wait(POLL_SECONDS):
            raise LinkError("")
        return self._port.read()

    def _why_no_numbers(self, choices: Sequence[int]) -> str:
        name = self._port.name
        if self._words:
            said = "".join(chr(c) for c in self._words[:40] if 32 <= c < 127).strip()
            return f'The board on {name} sends "{said}", and no lines of numbers. {_SKETCH}'
        if not self._has_noise:
            return f"Nothing comes from {name}. Check that it is the sensor's board. {_SKETCH}"
        if len(choices) == 1:
            return f"What comes from {name} is unreadable at {choices[0]} baud. Leave out baud=."
        return f"What comes from {name} is no text, at any usual baud rate. {_SKETCH}"


def usable_rate(measured: float, port: str) -> float:
    """The round figure that the sketch most likely aims at."""
    if measured < _SLOWEST:
        raise LinkError(
            f"The board on {port} sends only {measured:.0f} samples a second, and Flexbeat needs "
            f"{MIN_RATE:g} or more. Shorten the delay in its sketch, or load Flexbeat's."
        )
    if measured > MAX_RATE:
        raise LinkError(
            f"The board on {port} sends over {MAX_RATE:g} samples a second, which is too many. "
            + _SKETCH
        )
    nearest = min(_ROUND_RATES, key=lambda rate: abs(rate / measured - 1))
    return float(
        nearest if abs(nearest / measured - 1) <= _ROUNDING else max(MIN_RATE, round(measured))
    )


def _rate(times: Floats, seconds: float) -> float:
    """Lines come in bursts, so a line is fitted through the last of each."""
    is_last = np.append(np.diff(times) > 0, True) & (times > _BACKLOG_SECONDS)
    if is_last.sum() < 3:
        return len(times) / seconds
    return float(np.polyfit(times[is_last], np.flatnonzero(is_last), 1)[0])
