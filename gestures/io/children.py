"""Child processes, and the typed messages that pass between one and its parent.

A parent makes a `Child` of a module, and that module's `main` makes a `Parent`. A message is
whatever msgspec can encode, and may hold arrays and paths. Its receiver names the type it expects.
"""

import io
import os
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from queue import Queue
from types import UnionType
from typing import IO, Any, Self, TypeVar

import msgspec
import numpy as np

from gestures.errors import FlexbeatError
from gestures.libraries import is_download

CHILD_WORD = "run-child"  # the download has no Python, so it runs itself with this
_HEAD = struct.Struct("<BQ")  # a frame's kind and length

T = TypeVar("T")
Progress = Callable[[float], None]


class Message(msgspec.Struct, tag=True, frozen=True):
    """It travels with the name of its class, so a receiver can expect one of several."""


class GoneError(Exception):
    """The process at the other end has ended, or has closed its pipe."""


class RefusalError(FlexbeatError):
    """A `FlexbeatError` of the child's, with the same words."""


class _Frame(IntEnum):
    MESSAGE = 0
    PROGRESS = 1
    REFUSAL = 2


class _Pipes:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._listener: threading.Thread | None = None

    def send(self, message: object) -> None:
        self._write(_Frame.MESSAGE, message)

    def receive(self, expected: type[T] | UnionType, progress: Progress = lambda _: None) -> T:
        """Waits for the next message. Raises `GoneError` or `RefusalError` if none will come."""
        while True:
            kind, length = _HEAD.unpack(self._read(_HEAD.size))
            data = self._read(length)
            if kind == _Frame.MESSAGE:
                message: T = msgspec.msgpack.decode(data, type=expected, dec_hook=_decode)
                return message
            if kind == _Frame.REFUSAL:
                raise RefusalError(msgspec.msgpack.decode(data).decode())
            progress(msgspec.msgpack.decode(data))

    def listen(
        self, expected: type[T] | UnionType, when_gone: Callable[[], object] = lambda: None
    ) -> Queue[T | None]:
        """Receives on a thread. However the other side ends, its pipe closes, and None follows."""
        messages = Queue[T | None]()

        def forward() -> None:
            try:
                with suppress(GoneError):
                    while True:
                        messages.put(self.receive(expected))
            finally:
                when_gone()
                messages.put(None)

        self._listener = threading.Thread(target=forward, daemon=True)
        self._listener.start()
        return messages

    def _write(self, kind: _Frame, content: object) -> None:
        data = msgspec.msgpack.encode(content, enc_hook=_encode)
        try:
            self._outgoing.write(_HEAD.pack(kind, len(data)))
            self._outgoing.write(data)
            self._outgoing.flush()
        except OSError as error:
            raise GoneError from error

    def _read(self, length: int) -> bytes:
        try:
            data = self._incoming.read(length)
        except OSError as error:
            raise GoneError from error
        if len(data) < length:
            raise GoneError
        return data


class Child(_Pipes):
    """A process that runs `module`, with `variables` added to its environment.

    On Windows it has a hidden console of its own, so that none flashes up, and closing ours does
    not end it. `outlives_us` also keeps it from a Ctrl-Z, or a kill of our group.
    """

    def __init__(
        self, module: str, variables: Mapping[str, str] | None = None, *, outlives_us: bool = False
    ) -> None:
        self.complaints = ""
        """What it printed, once it is closed."""
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - `close` does
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
        self.process = subprocess.Popen(
            child_command(module),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=child_environment() | dict(variables or {}),
            start_new_session=outlives_us,
            creationflags=flags,
        )
        assert self.process.stdin is not None and self.process.stdout is not None
        super().__init__(self.process.stdout, self.process.stdin)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def ask(self, job: object, expected: type[T], progress: Progress = lambda _: None) -> T:
        self.send(job)
        return self.receive(expected, progress)

    def kill(self) -> None:
        """Safe from any thread. The one that waits for an answer gets `GoneError`, and closes."""
        self.process.kill()

    def close(self, patience: float = 0.0) -> None:
        """It has `patience` seconds to end by itself, and is then killed. Safe to call twice."""
        if self._log.closed:
            return
        if patience:
            with suppress(OSError, subprocess.TimeoutExpired):
                self._outgoing.close()
                self.process.wait(patience)
        self.process.kill()
        self.process.wait()
        if self._listener is not None:
            self._listener.join()
        self._incoming.close()
        with suppress(OSError):  # over what is left unsent
            self._outgoing.close()
        with self._log as log:
            log.seek(0)
            self.complaints = log.read().decode(errors="replace")


class Parent(_Pipes):
    """The child's end. It takes the pipes away from the standard streams: whatever a library prints
    goes to standard error, and Windows cannot load a library while the standard input is read."""

    def __init__(self) -> None:
        super().__init__(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
        os.dup2(2, 1)
        with Path(os.devnull).open("rb") as nothing:
            os.dup2(nothing.fileno(), 0)

    def progress(self, share: float) -> None:
        self._write(_Frame.PROGRESS, float(share))

    def refuse(self, error: FlexbeatError) -> None:
        self._write(_Frame.REFUSAL, str(error).encode(errors="replace"))  # it may quote a path

    def serve(self, jobs: type[T] | UnionType, answer: Callable[[T, Progress], object]) -> None:
        """Answers one job after another, until the parent has gone."""
        with suppress(GoneError, KeyboardInterrupt):
            while True:
                try:
                    self.send(answer(self.receive(jobs), self.progress))
                except FlexbeatError as error:
                    self.refuse(error)


def child_command(module: str) -> list[str]:
    if is_download():
        return [sys.executable, CHILD_WORD, module]
    return [sys.executable, "-P", "-m", module]


def child_environment() -> dict[str, str]:
    """Lets a child process import this same copy of Flexbeat."""
    search_path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, search_path))}


def _encode(value: object) -> object:
    if isinstance(value, Path):
        # Its name need not be valid text, and our working folder may have changed since the start.
        return os.fsencode(value.absolute())
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        np.save(buffer := io.BytesIO(), value, allow_pickle=False)
        return buffer.getbuffer()
    raise NotImplementedError(f"a message cannot hold a {type(value).__name__}")


def _decode(expected: Any, data: bytes) -> object:
    if expected is Path:
        return Path(os.fsdecode(data))
    return np.load(io.BytesIO(data), allow_pickle=False)
