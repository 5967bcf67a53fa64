"""Every classifier after the band has been moved, and `adapt` has followed it."""

from benchmarks.datasets import DataFolder
from benchmarks.product import output_of
from benchmarks.protocols import HOLD_PROTOCOLS, QUICK_PROTOCOLS, Protocol
from benchmarks.scoring import Figures
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.training import train


def turned(data: DataFolder, spec: str, person: str) -> Figures:
    return _adapted(HOLD_PROTOCOLS["turned-one"], data, spec, person)


def next_day(data: DataFolder, spec: str, person: str) -> Figures:
    return _adapted(QUICK_PROTOCOLS["next-day"], data, spec, person)


def _adapted(protocol: Protocol, data: DataFolder, spec: str, person: str) -> Figures:
    (trial,), tally = protocol.trials(data, person), protocol.tally()
    (step,) = trial.steps
    model = adapt(train(trial.train, spec), step.adapt).model
    for recording in step.test:
        tally.add(recording, output_of(model, recording), model.classes)
    return tally.figures()
