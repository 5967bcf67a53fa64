"""Trying the gate's parameters on decisions that are made once."""

from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.goals import GATE_GOALS, means, merit_of
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import adapted_models, output_from
from benchmarks.scoring import Figures
from gestures import Decision, Model, Recogniser, Recording, train
from gestures.recognition.commands.gate import CommandGate
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.parameters import Parameters
from gestures.signal.windows import hop_length

_MOST_PEOPLE = 4
_heard: list[tuple[str, list[tuple[Model, Recording, list[Decision]]]]] = []


def prepare(data: DataFolder) -> None:
    """Call it before the workers are forked."""
    for key in GATE_GOALS:
        for person in TUNING_PEOPLE[PROTOCOLS[key].dataset][:_MOST_PEOPLE]:
            tests = adapted_models(train, PROTOCOLS[key].trials(data, person))
            own = [(m, r, Recogniser(m, detailed=True).push(r.samples)) for m, r in tests]
            _heard.append((key, own))


def figures(parameters: Parameters) -> dict[str, Figures]:
    found: dict[str, list[Figures]] = {}
    for key, streams in _heard:
        tally = PROTOCOLS[key].tally()
        for model, recording, decisions in streams:
            gate = CommandGate(model, DEFAULT_SENSITIVITY, parameters.gate)
            output = output_from(map(gate, decisions), hop_length(model.rate))
            tally.add(recording, output, model.classes)
        found.setdefault(key, []).append(tally.figures())
    return means(found, GATE_GOALS)


def merit(parameters: Parameters) -> float:
    return merit_of(figures(parameters), GATE_GOALS)
