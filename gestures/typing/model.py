"""A trained typing model of either method, and its file."""

import os
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io import archive
from gestures.io.writing import write_atomically
from gestures.recordings.compatibility import require_kind, require_shape
from gestures.recordings.keys import Keystroke, typed
from gestures.recordings.recording import Recording
from gestures.typing.correction import corrected
from gestures.typing.error_model import ErrorModel

FORMAT_VERSION = 1
METHODS = ("ctc", "armin")
SIMULATED_MODEL = Path(__file__).with_name("simulated.model")
_BATCH_SECONDS = 20.0


class KeyStream(ABC):
    """Signal in, keystrokes out, each once it is settled. Any chunking gives the same ones."""

    @abstractmethod
    def push(self, samples: Floats) -> list[Keystroke]: ...

    @abstractmethod
    def finish(self) -> list[Keystroke]:
        """The signal has ended."""


@dataclass(frozen=True, eq=False)
class TypingModel:
    """`keys` are those that it was taught. `accuracy` and `error_model` were measured on held-out
    typing; the accuracy is None if there was too little to hold any out."""

    method: str
    channels: int
    rate: float
    keys: str
    arrays: archive.Arrays
    error_model: ErrorModel
    accuracy: float | None = None

    @cached_property
    def _streams(self) -> "type[KeyStream]":
        return import_module(f"gestures.typing.{self.method}.stream").prepare(self)

    def stream(self) -> KeyStream:
        return self._streams()

    def require_signal(self, channels: int, rate: float, name: str) -> None:
        require_shape((self.channels, self.rate), (channels, rate), name)

    def keystrokes(self, recording: Recording) -> list[Keystroke]:
        """Streamed from a fresh state. The recording's keys are never read."""
        require_kind(recording, envelope=False)
        self.require_signal(recording.channels, recording.rate, recording.name)
        stream, batch, found = self.stream(), round(_BATCH_SECONDS * recording.rate), []
        for start in range(0, len(recording), batch):
            found += stream.push(np.asarray(recording.samples[start : start + batch]))
        return found + stream.finish()

    def decode(self, recording: Recording, *, raw: bool = False) -> str:
        text = typed(key for _, key in self.keystrokes(recording))
        return text if raw else corrected(text, self.error_model)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), self.to_bytes())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        return cls.from_bytes(
            archive.read_model(path, "typing model", "type train"), os.fspath(path)
        )

    def to_bytes(self) -> bytes:
        header = {
            name: getattr(self, name) for name in ("method", "channels", "rate", "keys", "accuracy")
        }
        arrays = {f"method/{name}": array for name, array in self.arrays.items()}
        arrays |= {
            f"channel/{name}": np.asarray(part) for name, part in vars(self.error_model).items()
        }
        return archive.pack("typing model", FORMAT_VERSION, header, arrays)

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "The stored typing model") -> Self:
        """It is tried on a little signal, so that a damaged file fails now and not in use."""
        try:
            header, arrays = archive.unpack(data, "typing model", FORMAT_VERSION)
            usual, parts = vars(ErrorModel.usual()), archive.group(arrays, "channel/")
            shapes_fit = all(np.shape(parts[key]) == np.shape(usual[key]) for key in usual)
            if header["method"] not in METHODS or not shapes_fit:
                raise ValueError("the parts of the model do not fit together")
            model = cls(
                header["method"],
                int(header["channels"]),
                float(header["rate"]),
                str(header["keys"]),
                archive.group(arrays, "method/"),
                ErrorModel(
                    parts["outcomes"], float(parts["insertion"]), parts["inserted"], parts["counts"]
                ),
                None if header["accuracy"] is None else float(header["accuracy"]),
            )
            with np.errstate(invalid="raise"):
                model.stream().push(np.zeros((round(model.rate / 2), model.channels), np.float32))
        except archive.ArchiveError as error:
            raise ModelError(f"{name} {error}. They come from `flexbeat type train`.") from error
        except (ArithmeticError, LookupError, MemoryError, TypeError, ValueError) as error:
            raise ModelError(f"{name} is damaged. Train it again.") from error
        return model
