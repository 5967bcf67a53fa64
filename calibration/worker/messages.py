"""What passes between the game and its training process."""

from dataclasses import dataclass, field
from typing import IO, Any, Self

import numpy as np

from gestures.io import pipes
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel


@dataclass(frozen=True)
class Message:
    """A request, progress or an answer: `fields` for JSON, with a model and recordings."""

    fields: dict[str, Any]
    model: Model | None = None
    recordings: list[Recording] = field(default_factory=list)
    typing_model: TypingModel | None = None

    def send(self, pipe: IO[bytes]) -> None:
        parts = {f"recording/{i}": r.to_bytes() for i, r in enumerate(self.recordings)}
        if self.model is not None:
            parts["model"] = self.model.to_bytes()
        if self.typing_model is not None:
            parts["typing"] = self.typing_model.to_bytes()
        arrays = {name: np.frombuffer(data, np.uint8) for name, data in parts.items()}
        pipes.send(pipe, self.fields, arrays)

    @classmethod
    def receive(cls, pipe: IO[bytes]) -> Self:
        fields, arrays = pipes.receive(pipe)
        model = Model.from_bytes(arrays.pop("model").tobytes()) if "model" in arrays else None
        typing = (
            TypingModel.from_bytes(arrays.pop("typing").tobytes()) if "typing" in arrays else None
        )
        recordings = [Recording.from_bytes(array.tobytes()) for array in arrays.values()]
        return cls(fields, model, recordings, typing)
