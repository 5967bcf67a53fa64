"""What passes between the game and its training process."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from gestures import archive
from gestures.model import Model
from gestures.recordings.recording import Recording

_VERSION = 1


@dataclass(frozen=True)
class Message:
    """A request or its answer: `fields` for JSON, with a model and recordings."""

    fields: dict[str, Any]
    model: Model | None = None
    recordings: list[Recording] = field(default_factory=list)

    def to_bytes(self) -> bytes:
        parts = {f"recording/{i}": r.to_bytes() for i, r in enumerate(self.recordings)}
        if self.model is not None:
            parts["model"] = self.model.to_bytes()
        arrays = {name: np.frombuffer(data, np.uint8) for name, data in parts.items()}
        return archive.pack("message", _VERSION, {"fields": self.fields}, arrays)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        header, arrays = archive.unpack(data, "message", _VERSION)
        model = Model.from_bytes(arrays.pop("model").tobytes()) if "model" in arrays else None
        recordings = [Recording.from_bytes(array.tobytes()) for array in arrays.values()]
        return cls(header["fields"], model, recordings)
