"""What passes between the game and its training process: a job, and its answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import msgspec

from gestures.io import children
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

T = TypeVar("T")


class Calibrate(children.Message, frozen=True, tag="calibrate"):
    gestures: list[str]


class LearnImport(children.Message, frozen=True, tag="import"):
    gestures: list[str]


class Retrain(children.Message, frozen=True):
    """The first `rounds` recordings are a calibration, and the rest are recalibrations."""

    rounds: int
    classes: tuple[str, ...]
    classifier: str


class CheckBand(children.Message, frozen=True, tag="check"):
    pass


class Recalibrate(children.Message, frozen=True, tag="recalibrate"):
    pass


class LearnOrdinary(children.Message, frozen=True, tag="ordinary"):
    pass


class LearnFromPlay(children.Message, frozen=True, tag="learn"):
    pass


class TrainTyping(children.Message, frozen=True):
    method: str
    checkpoint: Path


class LearnFromPractice(children.Message, frozen=True):
    """The first recordings are of these `texts`, and the rest are what the model was taught."""

    texts: list[str]


Job = (
    Calibrate
    | LearnImport
    | Retrain
    | CheckBand
    | Recalibrate
    | LearnOrdinary
    | LearnFromPlay
    | TrainTyping
    | LearnFromPractice
)


@dataclass(frozen=True)
class Message:
    """The answer to a job."""

    fields: dict[str, Any]
    model: Model | None = None
    typing_model: TypingModel | None = None


class Packed(msgspec.Struct, Generic[T], frozen=True):
    """A job or its answer on the pipe, with models and recordings in the form that is stored."""

    content: T
    model: bytes | None
    typing_model: bytes | None
    recordings: list[bytes]

    def models(self) -> tuple[Model | None, TypingModel | None]:
        return (
            Model.from_bytes(self.model) if self.model else None,
            TypingModel.from_bytes(self.typing_model) if self.typing_model else None,
        )


def pack(
    content: T, model: Model | TypingModel | None, recordings: Sequence[Recording] = ()
) -> Packed[T]:
    return Packed(
        content,
        model.to_bytes() if isinstance(model, Model) else None,
        model.to_bytes() if isinstance(model, TypingModel) else None,
        [recording.to_bytes() for recording in recordings],
    )
