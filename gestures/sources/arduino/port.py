"""A board's serial port. Flexbeat only listens: it never writes to a board."""

from contextlib import suppress
from typing import Self

from gestures.sources.device import LinkError
from gestures.sources.ports import why_not_open

_MOST_BYTES = 65_536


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
