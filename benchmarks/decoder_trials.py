"""Trying the recogniser's parameters on windows that are cut once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import numba
import numpy as np
from numba.experimental import jitclass

from benchmarks.catalogue import PLAYED_PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.goals import GOALS, means, merit_of
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import adapted_models
from benchmarks.scoring import Figures, Output
from gestures import Model, Recording, train
from gestures.arrays import Floats, Ints
from gestures.recognition.decoder import DEFAULT_SENSITIVITY, NO_GESTURE, Decoder
from gestures.recognition.evidence import Evidence
from gestures.recognition.observer import Observer
from gestures.recognition.parameters import PARAMETERS, Parameters
from gestures.recognition.recogniser import WindowStream
from gestures.recognition.statistics.examples import Windows
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST

_MOST_PEOPLE = 9  # of a larger set every other person is taken, but for these protocols
_EVERYONE = (
    *("first", "next-labelled", "short", "one-cycle"),
    *("real-long-holds", "one-sensor-holds", "two-sensor-holds"),
)


@dataclass(frozen=True)
class Stream:
    """A test recording's windows, and the samples seen at the end of each."""

    model: Model
    recording: Recording
    windows: Windows
    ends: Ints


Person = tuple[str, list[Stream]]
"""A protocol, and one person's streams in it."""

_people: list[Person] = []


def prepare(data: DataFolder) -> None:
    """Call it before the workers are forked."""
    _people.extend((key, streams_of(data, key, person)) for key, person in tuning_people())


def streams_of(data: DataFolder, key: str, person: str) -> list[Stream]:
    streams = []
    for model, recording in adapted_models(train, PLAYED_PROTOCOLS[key].trials(data, person)):
        windows, ends = WindowStream(model)(recording.samples)
        assert windows is not None
        windows = replace(windows, signal=np.zeros((len(windows), 0, 0)))
        streams.append(Stream(model, recording, windows, ends[-len(windows) :]))
    return streams


def tuning_people() -> Iterator[tuple[str, str]]:
    for key in GOALS:
        people = TUNING_PEOPLE[PLAYED_PROTOCOLS[key].dataset]
        if len(people) > _MOST_PEOPLE and key not in _EVERYONE:
            people = people[len(key) % 2 :: 2]
        yield from ((key, person) for person in people)


@cache
def _compiled_decoder() -> Callable[..., Ints]:
    """The decoder's own `step`, compiled, which makes a trial fifty times quicker."""
    example = _state(Decoder(1))
    scope: dict[str, Any] = {}
    names = ", ".join(example)
    exec(f"def __init__(self, {names}): {', '.join(f'self.{n}' for n in example)} = {names}", scope)
    steps = {name: own for name, own in vars(Decoder).items() if "step" in name}
    kinds = [(name, numba.typeof(value)) for name, value in example.items()]
    compiled = jitclass(type("Compiled", (), {"__init__": scope["__init__"], **steps}), kinds)

    def decode(rows: Floats, state: tuple[Any, ...]) -> Ints:
        decoder = compiled(*state)
        return np.array([decoder.step(row) for row in rows])

    return numba.njit(decode)


def _state(decoder: Decoder) -> dict[str, Any]:
    return {k: np.array(v) if isinstance(v, list) else v for k, v in vars(decoder).items()}


@lru_cache(maxsize=1)
def _observed(parameters: Parameters) -> list[list[Floats]]:
    """Each stream's rows. They do not depend on the decoder's parameters."""
    found = []
    for _, streams in _people:
        evidence = {m: Evidence(m.statistics, parameters) for m in {s.model for s in streams}}
        observers = (Observer(s.model, evidence[s.model]) for s in streams)
        found.append(
            [
                np.concatenate(
                    [rows[:, : observer.columns.tone] for _, rows in observer(s.windows)]
                )
                for s, observer in zip(streams, observers, strict=True)
            ]
        )
    return found


def _output(stream: Stream, rows: Floats, parameters: Parameters) -> Output:
    model, hop = stream.model, hop_length(stream.model.rate)
    decoder = Decoder(
        len(model.gestures), DEFAULT_SENSITIVITY, model.release_gain, parameters.decoder
    )
    states = _compiled_decoder()(rows, tuple(_state(decoder).values()))
    names = np.array([*model.gestures, REST], object)[states]
    due = names[stream.ends % hop == 0].tolist()
    starts = (states != NO_GESTURE) & (np.diff(states, prepend=NO_GESTURE) != 0)
    commands = list(zip(stream.ends[starts].tolist(), names[starts], strict=True))
    return Output([REST] * (len(stream.recording) // hop - len(due)) + due, commands)


def figures(parameters: Parameters) -> dict[str, Figures]:
    """Protocol -> the mean over its people."""
    observed = _observed(parameters._replace(decoder=PARAMETERS.decoder))
    found: dict[str, list[Figures]] = {}
    for (key, streams), own in zip(_people, observed, strict=True):
        tally = PLAYED_PROTOCOLS[key].tally()
        for stream, rows in zip(streams, own, strict=True):
            tally.add(stream.recording, _output(stream, rows, parameters), stream.model.classes)
        found.setdefault(key, []).append(tally.figures())
    return means(found, GOALS)


def merit(parameters: Parameters) -> float:
    return merit_of(figures(parameters), GOALS)
