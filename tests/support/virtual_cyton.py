"""An OpenBCI Cyton on a pty, as its makers describe its commands and packets."""

import os
import re
import select
import threading
import time
import tty
from typing import NamedTuple

_COMMAND = re.compile(rb"x[1-8][01][0-6][0-7][01]{3}X|[vdbs]")


class Input(NamedTuple):
    is_on: bool = True
    shares_reference: bool = True


class VirtualCyton:
    """An input that is on gives a steady 1,000 counts, and one that is off gives 0."""

    def __init__(self, burst_seconds):
        self.inputs = dict.fromkeys(range(1, 9), Input())
        self._burst_seconds, self._due = burst_seconds, None
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        self._stopping, self._thread = threading.Event(), threading.Thread(target=self._run)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *exception):
        self._stopping.set()
        self._thread.join()
        os.close(self._master)
        os.close(self._slave)

    def _run(self):
        while not self._stopping.is_set():
            if select.select([self._master], [], [], 0.01)[0]:
                for command in _COMMAND.findall(os.read(self._master, 1000)):
                    os.write(self._master, self._answer(command.decode()))
            if self._due is not None and time.monotonic() > self._due:
                self._due += self._burst_seconds
                values = b"".join((1000 * each.is_on).to_bytes(3) for each in self.inputs.values())
                packet = b"\xa0\x00" + values + bytes(6) + b"\xc0"
                os.write(self._master, packet * round(250 * self._burst_seconds))

    def _answer(self, command):
        if command in "bs":
            self._due = time.monotonic() if command == "b" else None
            return b""
        if command in "vd":
            self.inputs = dict.fromkeys(self.inputs, Input())
            return b"OpenBCI V3 8-16 channel$$$"
        self.inputs[int(command[1])] = Input(command[2] == "0", command[6] == "1")
        return b"Success: Channel set for %s$$$" % command[1].encode()
