"""Signal in, meaning out. The names here are Flexbeat's public Python API; see docs/api.md."""

from gestures.errors import FlexbeatError
from gestures.evaluation.study import Evaluation, evaluate
from gestures.listening import listen
from gestures.recognition.adaptation.adapt import Adaptation, adapt
from gestures.recognition.events import Decision, Edge, GestureEvent
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.training import train
from gestures.recognition.unit_check import predict
from gestures.recordings.collection import read_recording, read_recordings
from gestures.recordings.recording import Recording, Span
from gestures.recordings.write import write_recording
from gestures.signal.motion import Motion
from gestures.sources.spec import open_source
from gestures.typing.model import TypingModel
from gestures.typing.reading import read_typing
from gestures.typing.training import train_typing

__all__ = [
    "Adaptation",
    "Decision",
    "Edge",
    "Evaluation",
    "FlexbeatError",
    "GestureEvent",
    "Model",
    "Motion",
    "Recogniser",
    "Recording",
    "Span",
    "TypingModel",
    "adapt",
    "evaluate",
    "listen",
    "open_source",
    "predict",
    "read_recording",
    "read_recordings",
    "read_typing",
    "train",
    "train_typing",
    "write_recording",
]
