"""What passes between the game and its training process: a job, and its answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import msgspec

from calibration.procedure.band_check import BandReport
from calibration.procedure.learning import LearningResult
from calibration.procedure.verdict import Verdict
from gestures.io.children import Message
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.learning import PracticeResult
from gestures.typing.model import TypingModel

T = TypeVar("T")


class Calibrate(Message, frozen=True):
    gestures: Sequence[str]


class LearnImport(Message, frozen=True):
    gestures: Sequence[str]


class Retrain(Message, frozen=True):
    """The first `rounds` recordings are a calibration, and the rest are recalibrations."""

    rounds: int
    classes: tuple[str, ...]
    classifier: str


class CheckBand(Message, frozen=True):
    pass


class Recalibrate(Message, frozen=True):
    pass


class LearnDailyLife(Message, frozen=True):
    pass


class LearnFromPlay(Message, frozen=True):
    pass


class TrainTyping(Message, frozen=True):
    method: str
    checkpoint: Path


class LearnFromPractice(Message, frozen=True):
    """The first recordings are of these `texts`, and the rest are what the model was taught."""

    texts: list[str]


Job = (
    Calibrate
    | LearnImport
    | Retrain
    | CheckBand
    | Recalibrate
    | LearnDailyLife
    | LearnFromPlay
    | TrainTyping
    | LearnFromPractice
)


@dataclass(frozen=True)
class ImportReport:
    verdict: Verdict
    relearnt: list[str]


REPORTS: dict[type[Job], Any] = {
    Calibrate: Verdict,
    LearnImport: ImportReport,
    Retrain: None,
    CheckBand: BandReport,
    Recalibrate: list[str],  # the gestures that were not made
    LearnDailyLife: None,
    LearnFromPlay: LearningResult,
    TrainTyping: None,
    LearnFromPractice: PracticeResult,
}


@dataclass(frozen=True)
class Answer(Generic[T]):
    """`REPORTS` has the type of each job's `report`."""

    report: T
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
