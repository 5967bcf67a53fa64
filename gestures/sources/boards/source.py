"""A BrainFlow or MindRove board. It uses the network or the radio only once it is started."""

import queue
import sys
import time
from contextlib import suppress
from pathlib import Path

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.io.children import Child, GoneError
from gestures.signal.sensor import Sensor
from gestures.sources.amplifier import Amplifier
from gestures.sources.boards.catalogue import BRAINFLOW, Board, board_named
from gestures.sources.boards.library import board_id, describe
from gestures.sources.boards.process import Connect, Connected, Failure, News, Samples
from gestures.sources.device import WATCHDOG_SECONDS, LinkError, require_allowed
from gestures.sources.options import (
    chosen_channels,
    joined_options,
    number_between,
    one_of,
    split_options,
)
from gestures.sources.ports import DONGLE_USB_ID, LATENCY_ADVICE, board_ports, dongle_ports

_TEXTS = ("serial_port", "mac_address", "ip_address", "serial_number", "other_info", "file")
_NUMBERS = ("ip_port", "ip_protocol", "timeout")
_OPTIONS = (*_TEXTS, *_NUMBERS, "master_board", "channels", "mains", "reference")
_RELAYS = ("playback_file", "streaming")  # these carry the data of their `master_board`
_WITHOUT_A_DEVICE = {"synthetic": "sim", "playback_file": "replay"}  # with their origins
_CONNECT_SECONDS = 60.0  # the libraries search for 15 s, and then set the board up
_FIRST_SAMPLE_SECONDS, _POLL_SECONDS = 5.0, 0.05
# BrainFlow waits for 2 s, and perhaps twice, before it lets go of a Ganglion.
_RELEASE_SECONDS, _SEARCH_END_SECONDS = 8.0, 2.0
_GANGLIONS = ("ganglion", "ganglion_native")
_CYTON_INPUTS = "12345678QWERTYUI"
# Powered down, gain (6 is 24), input (1 is shorted), in the bias, joined to SRB2, joined to SRB1.
_CYTON_ON, _CYTON_OFF = "060100", "161000"
_COMMANDS_AT_ONCE = 3  # as many as one radio packet holds. BrainFlow waits a second after each.
# By the name of the library's exit code. Trying again would not cure these.
_LASTING = {
    "INVALID_ARGUMENTS_ERROR": "lacks an option, or has a wrong one. Check its manual.",
    "UNSUPPORTED_BOARD_ERROR": "does not work on this system. Use another computer or sensor.",
}
_PORT_ERRORS = ("PORT_ALREADY_OPEN_ERROR", "UNABLE_TO_OPEN_PORT_ERROR", "SER_PORT_ERROR")


class BoardSource(Amplifier):
    """`detail` is `BOARD[,OPTION=VALUE]...`. Mains hum is filtered out."""

    kind = BRAINFLOW
    _is_connected = False
    low_rate_advice = "Move closer, charge it, and switch off other radios nearby."

    def __init__(self, library: str, detail: str, clock: Clock = time.perf_counter) -> None:
        given, self._options = split_options(detail, _OPTIONS, library)
        name, self._number = board_id(library, given or ("" if library == BRAINFLOW else "wifi"))
        self._board = self._master = board_named(library, name)
        self._params: dict[str, str | int] = {k: v for k, v in self._options.items() if k in _TEXTS}
        for option in set(_NUMBERS) & set(self._options):
            self._params[option] = int(number_between(self._options, option, 0, 65535))
        if name in _GANGLIONS:  # BrainFlow would take its firmware to be the newest
            self._params.setdefault("other_info", "fw:auto")
        number = self._number
        if name in _RELAYS:
            name, number = board_id(library, self._required("master_board"))
            self._master, self._params["master_board"] = board_named(library, name), number
        self._require_possible()
        description = describe(library, name, number)
        chosen = chosen_channels(self._options, len(description.rows))
        self._rows = [description.rows[i] for i in chosen] if chosen else description.rows
        self._is_ring = self._master.is_ring and not chosen
        self.channels, self.rate = len(self._rows), description.rate
        self.kind = library
        is_cyton = self._master.name.startswith("cyton")
        if "reference" in self._options and not is_cyton:
            raise SourceError("Only a Cyton has the option reference. Leave it out.")
        reference = one_of({"reference": "own"} | self._options, "reference", ("own", "shared"))
        self._is_bipolar = is_cyton and reference == "own"
        self._commands: list[str] = []
        if self._is_bipolar and self._board is self._master:
            self._commands = _cyton_commands([row in self._rows for row in description.rows])
        if self._board.dongle not in (None, DONGLE_USB_ID):
            self.burst_advice = LATENCY_ADVICE
        super().__init__(clock, self._options.get("mains", "both"))

    @property
    def spec(self) -> str:
        return self._board.spec + joined_options(self._options)

    @property
    def origin(self) -> str:
        return _WITHOUT_A_DEVICE.get(self._board.name, self.kind)

    @property
    def sensor(self) -> Sensor:
        family = self._master.spec.removesuffix("_native")  # the same board, by another route
        if self._is_bipolar:  # what was learnt with a shared reference does not suit this signal
            family += " bipolar"
        return Sensor(family, self.channels, self.rate, is_envelope=False, is_ring=self._is_ring)

    def _required(self, option: str) -> str:
        if option not in self._options:
            raise SourceError(
                f"{self._board.spec} needs the option {option}=. Add it after a comma."
            )
        return self._options[option]

    def _require_possible(self) -> None:
        board = self._board
        if board.windows_only and sys.platform != "win32":
            raise SourceError(f"BrainFlow reads the {board.title} only on Windows. Use it there.")
        if board.name == "playback_file" and not Path(file := self._required("file")).is_file():
            raise SourceError(f"There is no file {file}. Check its name and its folder.")

    def _stream(self) -> None:
        if self._board.name not in _WITHOUT_A_DEVICE:
            require_allowed("boards", f"The {self._board.title}")
        self._prepare()
        self._is_connected = False
        params = self._params
        if self._board.dongle and "serial_port" not in params:
            params = params | {"serial_port": _dongle_of(self._board)}
        library = Child("gestures.sources.boards.process")
        try:
            with suppress(GoneError):  # the listening tells of that
                library.send(
                    Connect(self._board.library, self._number, params, self._commands, self._rows)
                )
            self._advice = (
                self._advice or f"Waiting for the {self._board.title}. {self._board.advice}"
            )
            self._listen(library.listen(News))
        finally:
            library.close(_RELEASE_SECONDS if self._is_connected else _SEARCH_END_SECONDS)

    def _listen(self, messages: queue.Queue[News | None]) -> None:
        board = self._board
        deadline = time.monotonic() + _CONNECT_SECONDS
        while not self._stopping.is_set():
            try:
                message = messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                if time.monotonic() > deadline:
                    raise LinkError(f"The {board.title} sends nothing. {board.advice}") from None
                continue
            match message:
                case None:
                    raise LinkError(f"The library for the {board.title} stopped. {board.advice}")
                case Failure(error):
                    raise explained(board, error)
                case Connected():
                    self._is_connected = True
                    deadline = time.monotonic() + _FIRST_SAMPLE_SECONDS
                case Samples(values):
                    deadline = time.monotonic() + WATCHDOG_SECONDS
                    self._take(values)


def explained(board: Board, error: str) -> SourceError:
    """`error` starts with the name of the library's exit code."""
    code = error.partition(":")[0]
    if code in _LASTING:
        return SourceError(f"The {board.title} {_LASTING[code]}")
    if code in _PORT_ERRORS and board.dongle:
        return LinkError(
            f"The {board.title}'s dongle cannot be opened. Plug it in, close other programs that "
            "use it, and on Linux join the group dialout."
        )
    return LinkError(f"The {board.title} does not answer ({code[:60]}). {board.advice}")


def _cyton_commands(are_used: list[bool]) -> list[str]:
    """It starts as for EEG, with all inputs on and one reference. A muscle has its own two pads."""
    each = [
        f"x{letter}{_CYTON_ON if is_used else _CYTON_OFF}X"
        for letter, is_used in zip(_CYTON_INPUTS, are_used, strict=False)
    ]
    return [
        "".join(each[i : i + _COMMANDS_AT_ONCE]) for i in range(0, len(each), _COMMANDS_AT_ONCE)
    ]


def _dongle_of(board: Board) -> str:
    if board.dongle == DONGLE_USB_ID:
        ports = dongle_ports()
    else:
        ports = [port.name for port in board_ports() if port.usb_id == board.dongle]
    if not ports:
        raise LinkError(f"The {board.title}'s dongle is not plugged in. Plug it in.")
    return ports[0]
