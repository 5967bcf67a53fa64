"""The training process, from outside. It alone imports TensorFlow, which is slow and large."""

import atexit
import subprocess
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from typing import Any

import msgspec

from gestures.errors import ModelError
from gestures.io import archive
from gestures.io.pipes import child_command, child_environment, receive, send

_idle: list["_Trainer"] = []  # kept, so that a study of many networks loads TensorFlow once
_lock = threading.Lock()


def can_train_networks() -> bool:
    return find_spec("tensorflow") is not None


def train_network(
    name: str,
    settings: object,
    classes: int,
    data: archive.Arrays,
    progress: Callable[[float], None],
) -> archive.Arrays:
    """The `graph` in ONNX, its count of `weights`, its learning `curve`, and TensorFlow's own
    `probabilities` for the first validation inputs."""
    fields = {"name": name, "settings": msgspec.to_builtins(settings), "classes": classes}
    return ask_trainer(fields, data, progress)


def ask_trainer(
    fields: dict[str, Any], data: archive.Arrays, progress: Callable[[float], None]
) -> archive.Arrays:
    if not can_train_networks():
        raise ModelError(
            f"Training {fields['name']} needs TensorFlow, which this Python does not have. "
            "Install it with pip, or choose a method that is no network."
        )
    with _lock:
        trainer = _idle.pop() if _idle else _Trainer()
    try:
        result = trainer.ask(fields, data, progress)
    except BaseException:  # cancelled or dead: either way it is not used again
        trainer.close()
        raise
    with _lock:
        _idle.append(trainer)
    return result


@atexit.register
def close_trainers() -> None:
    with _lock:
        while _idle:
            _idle.pop().close()


class _Trainer:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - `close` does
        self._process = subprocess.Popen(
            child_command("gestures.trainer.main"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=child_environment() | {"KERAS_BACKEND": "tensorflow", "TF_CPP_MIN_LOG_LEVEL": "2"},
        )

    def ask(
        self, fields: dict[str, Any], data: archive.Arrays, progress: Callable[[float], None]
    ) -> archive.Arrays:
        assert self._process.stdin is not None and self._process.stdout is not None
        try:
            send(self._process.stdin, fields, data)
            while "progress" in (reply := receive(self._process.stdout))[0]:
                progress(reply[0]["progress"])
        except (EOFError, BrokenPipeError) as error:
            self._log.seek(0)
            said = [
                line
                for line in self._log.read().decode(errors="replace").splitlines()
                if "Error" in line
            ]
            cause = f" ({said[-1].strip()[:200]})" if said else ""
            raise ModelError(
                f"Training {fields['name']} stopped unexpectedly{cause}. "
                "Try again, and close other programs if memory is short."
            ) from error
        return reply[1]

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError):
            self._process.communicate()
        self._log.close()
