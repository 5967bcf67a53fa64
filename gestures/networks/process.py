"""The training process, from outside. It alone imports TensorFlow, which is slow and large."""

import atexit
import threading
from pathlib import Path
from typing import Any

import msgspec

from gestures.errors import ModelError
from gestures.io.archive import Arrays
from gestures.io.children import Child, GoneError, Message, Progress
from gestures.libraries import is_installed, lack_of, why_not_loaded

_idle: list[Child] = []  # kept, so that a study of many networks loads TensorFlow once
_lock = threading.Lock()
_NEEDED = ("tensorflow", "onnx", "onnxruntime")
_VARIABLES = {"KERAS_BACKEND": "tensorflow", "TF_CPP_MIN_LOG_LEVEL": "2"}


class ClassifierJob(Message, frozen=True):
    name: str
    settings: dict[str, Any]
    """Those of the classifier with that name."""
    classes: int
    data: Arrays


class KeystrokeJob(Message, frozen=True):
    name: str
    settings: dict[str, Any]
    files: list[tuple[Path, list[tuple[int, int, str]]]]
    """Each holds a recording's samples, and comes with its spans."""
    shape: tuple[int, float, float, int]
    """The channels, rate, scale and hop."""
    checkpoint: tuple[Path, str] | None
    """A file, and the fingerprint of this training."""
    earlier: Arrays
    """The weights to start from, if any."""


def can_train_networks() -> bool:
    return all(map(is_installed, _NEEDED))


def train_network(
    name: str, settings: object, classes: int, data: Arrays, progress: Progress
) -> Arrays:
    """The `graph` in ONNX, its count of `weights`, its learning `curve`, and TensorFlow's own
    `probabilities` for the first validation inputs."""
    return run_job(ClassifierJob(name, msgspec.to_builtins(settings), classes, data), progress)


def run_job(job: ClassifierJob | KeystrokeJob, progress: Progress) -> Arrays:
    if not can_train_networks():
        missing = next((name for name in _NEEDED if not is_installed(name)), _NEEDED[0])
        raise ModelError(f"{lack_of(missing)} Or choose a method that is no network.")
    with _lock:
        trainer = _idle.pop() if _idle else Child("gestures.trainer.main", _VARIABLES)
    try:
        result = trainer.ask(job, Arrays, progress)
    except GoneError as error:
        trainer.close()
        raise ModelError(_why_stopped(job.name, trainer.complaints)) from error
    except BaseException:  # cancelled in the middle of a job, so it is not used again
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


def _why_stopped(name: str, complaints: str) -> str:
    errors = [line for line in complaints.splitlines() if "Error" in line]
    if failure := next((line for line in errors if "DLL" in line), None):
        return why_not_loaded("tensorflow", failure)
    cause = f" ({errors[-1].strip()[:200]})" if errors else ""
    return (
        f"Training {name} stopped unexpectedly{cause}. "
        "Try again, and close other programs if memory is short."
    )
