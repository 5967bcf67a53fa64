"""Find the recogniser's parameters on the tuning people, over every protocol at once.

It prints the figures, what each rule gains, and the parameters for `parameters.py`.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import multiprocessing
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any

import click
import numba
import numpy as np
from numba.experimental import jitclass

from benchmarks.catalogue import PLAYED_PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.goals import GOALS, figures_in, merit_of
from benchmarks.people import TUNING_PEOPLE
from benchmarks.scoring import Figures, Output
from benchmarks.tables import table
from gestures import Model, Recording, adapt, train
from gestures.arrays import Floats, Ints
from gestures.recognition.decoder import DEFAULT_SENSITIVITY, NO_GESTURE, Decoder
from gestures.recognition.evidence import Evidence
from gestures.recognition.observer import Observer
from gestures.recognition.parameters import PARAMETERS, Parameters
from gestures.recognition.recogniser import WindowStream
from gestures.recognition.statistics.examples import Windows
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST

MOST_PEOPLE = 6  # of one set. The first calibration has all, and the others take turns
# Rule -> the parameters that take it out.
RULES: dict[str, dict[str, float]] = {}
_PULL = 0.5  # toward the starting values, for each squared logarithm, so that luck moves none far
_LEAST_GAIN = 0.4


@dataclass(frozen=True)
class Stream:
    """A test recording's windows, and the samples seen at the end of each."""

    model: Model
    recording: Recording
    windows: Windows
    ends: Ints


Person = tuple[str, list[Stream]]
"""A protocol, and one person's streams in it."""

_people: list[Person] = []  # shared with the workers, which are forked


def streams_of(data: DataFolder, key: str, person: str) -> list[Stream]:
    streams = []
    for trial in PLAYED_PROTOCOLS[key].trials(data, person):
        model = train(trial.train)
        for step in trial.steps:
            model = adapt(model, step.adapt).model if step.adapt else model
            for recording in step.test:
                windows, ends = WindowStream(model)(recording.samples)
                assert windows is not None
                windows = replace(windows, signal=np.zeros((len(windows), 0, 0)))
                streams.append(Stream(model, recording, windows, ends[-len(windows) :]))
    return streams


def tuning_people() -> Iterator[tuple[str, str]]:
    for turn, (key, protocol) in enumerate(PLAYED_PROTOCOLS.items()):
        people = TUNING_PEOPLE[protocol.dataset]
        count = len(people) if key == "first" else min(len(people), MOST_PEOPLE)
        if key in GOALS:
            yield from ((key, people[(turn * count + i) % len(people)]) for i in range(count))


def changed(parameters: Parameters, values: dict[str, float]) -> Parameters:
    """Names are like `decoder.weight`."""
    for name, value in values.items():
        group, field = name.split(".")
        own = getattr(parameters, group)._replace(**{field: float(value)})
        parameters = parameters._replace(**{group: own})
    return parameters


def values_of(parameters: Parameters) -> dict[str, float]:
    groups = parameters._asdict().items()
    return {f"{group}.{k}": value for group, own in groups for k, value in own._asdict().items()}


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

    @numba.njit
    def decode(rows: Floats, state: tuple[Any, ...]) -> Ints:
        decoder = compiled(*state)
        return np.array([decoder.step(row) for row in rows])

    return decode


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
        found.setdefault(key, []).append({"delay": 600.0} | tally.figures())
    return {
        key: {name: float(np.mean([person[name] for person in people])) for name in figures_in(key)}
        for key, people in found.items()
    }


def merit(parameters: Parameters) -> float:
    return merit_of(figures(parameters))


def evolve_decoder(pool: Pool, parameters: Parameters, rounds: int, size: int = 24) -> Parameters:
    """Each round tries random changes in opposite pairs, and moves to the mean of the better ones.
    That favours broad optima, which are the ones that hold on other people."""
    start = {k: v for k, v in values_of(parameters).items() if k.startswith("decoder.")}
    first, rng = np.log(list(start.values())), np.random.default_rng(0)

    def at(logs: Floats) -> Parameters:
        return changed(parameters, dict(zip(start, np.exp(logs), strict=True)))

    weights = np.log(size / 2 + 0.5) - np.log(np.arange(1, size // 2 + 1))
    centre = first
    for step in np.geomspace(0.2, 0.07, rounds):
        noise = step * rng.normal(size=(size // 2, len(first)))
        trials = centre + np.vstack([noise, -noise])
        merits = pool.map(merit, map(at, trials)) - _PULL * ((trials - first) ** 2).sum(axis=1)
        centre = weights @ trials[np.argsort(-merits)[: len(weights)]] / weights.sum()
        click.echo(f"decoder: {np.mean(merits):.1f}", err=True)
    return at(centre)


def sweep_evidence(pool: Pool, parameters: Parameters, factor: float = 1.4) -> Parameters:
    """The other parameters, one at a time, as every trial has to score all windows again."""
    best = pool.apply(merit, [parameters])
    for name, value in values_of(parameters).items():
        if not name.startswith("decoder."):
            trials = [changed(parameters, {name: value * factor**way}) for way in (1, -1)]
            merits = pool.map(merit, trials)
            click.echo(
                f"{name}: {merits[0] - best:+.1f} up, {merits[1] - best:+.1f} down", err=True
            )
            if max(merits) > best + _LEAST_GAIN:
                parameters, best = trials[int(np.argmax(merits))], max(merits)
    return parameters


def gains(pool: Pool, parameters: Parameters) -> dict[str, float]:
    """Rule -> the merit that is lost without it."""
    trials = [parameters, *(changed(parameters, values) for values in RULES.values())]
    whole, *merits = pool.map(merit, trials)
    return {rule: whole - without for rule, without in zip(RULES, merits, strict=True)}


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--turns", default=1, help="How often to go through all parameters; 0 only reports.")
@click.option("--jobs", type=click.IntRange(1), help="Processes (default: one a core).")
def main(data: Path, turns: int, jobs: int | None) -> None:
    folder, parameters = DataFolder(data), PARAMETERS
    _people.extend((key, streams_of(folder, key, person)) for key, person in tuning_people())
    with multiprocessing.get_context("fork").Pool(jobs) as pool:
        for _ in range(turns):
            parameters = evolve_decoder(pool, sweep_evidence(pool, parameters), rounds=40)
        for key, own in pool.apply(figures, [parameters]).items():
            click.echo(f"{key}: " + ", ".join(f"{name} {x:.1f}" for name, x in own.items()))
        rows = [[rule, f"{gain:.1f}"] for rule, gain in gains(pool, parameters).items()]
    click.echo(table(["Rule", "Gain"], rows))
    for name, value in values_of(parameters).items():
        click.echo(f"{name} = {value:.3g}")


if __name__ == "__main__":
    main()
