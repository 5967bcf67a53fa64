"""Flexbeat's side of a protocol, through the functions behind `train`, `adapt` and `predict`."""

from collections.abc import Callable
from functools import partial

from benchmarks.protocols import Trial
from benchmarks.scoring import Figures, HoldTally, Output, Tally
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.events import Edge
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.population import Population, shipped_population
from gestures.recognition.training import train
from gestures.recordings.recording import Recording


def output_of(model: Model, recording: Recording) -> Output:
    decisions = list(predict(model, recording.with_spans(())))
    events = (event for decision in decisions for event in decision.events)
    commands = [(event.sample, event.gesture) for event in events if event.edge is Edge.START]
    return Output([decision.gesture for decision in decisions], commands)


def train_with(population: Population | None, recordings: list[Recording]) -> Model:
    """`population` stands in for the shipped one, on the signals that get that."""
    return train(recordings, population=lambda *signal: shipped_population(*signal) and population)


def score_product(
    population: Population | None,
    trials: list[Trial],
    tally: Callable[[], Tally] = HoldTally,
    output: Callable[[Model, Recording], Output] = output_of,
) -> Figures:
    return score_trials(partial(train_with, population), trials, tally, output)


def score_trials(
    learn: Callable[[list[Recording]], Model],
    trials: list[Trial],
    tally: Callable[[], Tally],
    output: Callable[[Model, Recording], Output] = output_of,
) -> Figures:
    total = tally()
    for trial in trials:
        model = learn(trial.train)
        for step in trial.steps:
            if step.adapt:
                model = adapt(model, step.adapt).model
            for recording in step.test:
                total.add(recording, output(model, recording), model.classes)
    return total.figures()
