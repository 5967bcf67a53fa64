"""Flexbeat's side of a protocol, through the functions behind `train`, `adapt` and `predict`."""

from benchmarks.protocols import Trial
from benchmarks.scoring import Figures, Tally
from gestures.adaptation.adapt import adapt
from gestures.model import Model
from gestures.population import Population
from gestures.recogniser import predict
from gestures.recordings.recording import Recording
from gestures.training import train


def states(model: Model, recording: Recording) -> list[str]:
    return [decision.gesture for decision in predict(model, recording.with_spans(()))]


def train_with(population: Population | None, recordings: list[Recording]) -> Model:
    return train(recordings, population=lambda *_: population)


def score_product(population: Population | None, trials: list[Trial]) -> Figures:
    tally = Tally()
    for trial in trials:
        model = train_with(population, trial.train)
        for step in trial.steps:
            if step.adapt:
                model = adapt(model, step.adapt).model
            for recording in step.test:
                tally.add(recording, states(model, recording), model.classes)
    return tally.figures()
