"""Flexbeat's side of a protocol, through the functions behind `train`, `adapt` and `predict`."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from benchmarks.protocols import Trial
from benchmarks.scoring import Figures, HoldTally, Output, Tally
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.events import Decision, Edge
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.population import Population, shipped_population
from gestures.recognition.training import train
from gestures.recordings.recording import Recording
from gestures.signal.windows import hop_length


def output_of(model: Model, recording: Recording) -> Output:
    return output_from(predict(model, recording.with_spans(())), hop_length(model.rate))


def output_from(decisions: Iterable[Decision], hop: int) -> Output:
    states, commands = [], []
    for decision in decisions:
        if decision.sample % hop == 0:
            states.append(decision.gesture)
        commands += [(e.sample, e.gesture) for e in decision.events if e.edge is Edge.START]
    return Output(states, commands)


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
    for model, recording in adapted_models(learn, trials):
        total.add(recording, output(model, recording), model.classes)
    return total.figures()


def adapted_models(
    learn: Callable[[list[Recording]], Model], trials: list[Trial]
) -> Iterator[tuple[Model, Recording]]:
    """Each test recording, with the model that is scored on it."""
    for trial in trials:
        model = learn(trial.train)
        for step in trial.steps:
            if step.adapt:
                model = adapt(model, step.adapt).model
            yield from ((model, recording) for recording in step.test)
