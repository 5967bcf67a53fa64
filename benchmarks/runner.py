"""Running one row of the benchmark for every person, in parallel and with a cache."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.build_population import learn_population
from benchmarks.cache import cached, fingerprint
from benchmarks.catalogue import PROTOCOLS
from benchmarks.control import control_output
from benchmarks.datasets import DataFolder
from benchmarks.peer import score_peer
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import output_of, score_product
from benchmarks.protocols import EVERYDAY_PROTOCOLS
from benchmarks.scoring import Figures
from benchmarks.simulated_arms import simulated_levels
from benchmarks.studies import STUDIES

LOWER_IS_BETTER = ("strays", "extra", "delay", "fired", "unwanted", "stuck")
# The figures about commands come from one pipeline of the peer, so that they belong together.
_COMMAND_FIGURES = (
    "hit",
    "prompt",
    "extra",
    "caught",
    "strays",
    "delay",
    "unwanted",
    "stuck",
    "whole",
)
_COMMAND_PIPELINES = ("HTD+LDA", "HTD+LDA, old and new")
_PEER_CODE = ("benchmarks", "gestures/io", "gestures/recordings", "gestures/signal")
_PRODUCT_CODE = ("assets", "benchmarks", "calibration", "game", "gestures")
_SAME_FOR_PEER = {"next-frozen": "next-unlabelled"}  # it cannot adapt without labels


@dataclass(frozen=True)
class Row:
    """Figures for each person. `peer` has one such list for each of LibEMG's pipelines."""

    dataset: str
    people: list[str]
    product: list[Figures]
    peer: dict[str, list[Figures]]

    @property
    def held_out(self) -> "Row":
        """The people who were never used for choosing settings."""
        kept = [i for i, name in enumerate(self.people) if name not in TUNING_PEOPLE[self.dataset]]
        peer = {name: [figures[i] for i in kept] for name, figures in self.peer.items()}
        return Row(
            self.dataset, [self.people[i] for i in kept], [self.product[i] for i in kept], peer
        )

    def mean(self, figure: str) -> float:
        return _mean(self.product, figure)

    def best_pipeline(self, figure: str) -> str | None:
        if figure in _COMMAND_FIGURES:
            return next((name for name in _COMMAND_PIPELINES if name in self.peer), None)
        choose = min if figure in LOWER_IS_BETTER else max
        return choose(self.peer, key=lambda name: _mean(self.peer[name], figure), default=None)

    def peer_mean(self, figure: str) -> float | None:
        pipeline = self.best_pipeline(figure)
        return _mean(self.peer[pipeline], figure) if pipeline else None


def run_row(key: str, data: DataFolder, libemg: Path | None, pool: Executor) -> Row:
    dataset = PROTOCOLS[key].dataset if key in PROTOCOLS else STUDIES[key][0]
    people = data.people(dataset)
    product = list(pool.map(partial(_product, key, data), people))
    if libemg is None or key not in PROTOCOLS:
        return Row(dataset, people, product, {})
    peer = list(pool.map(partial(_peer, _SAME_FOR_PEER.get(key, key), data, libemg), people))
    by_pipeline = {name: [person[name] for person in peer] for name in peer[0]}
    return Row(dataset, people, product, by_pipeline)


def simulated_figures() -> Figures:
    return cached(simulated_levels, "simulated-arms", fingerprint(*_PRODUCT_CODE))


def _product(key: str, data: DataFolder, person: str) -> Figures:
    """The key covers the whole data folder, as other people make the head start."""

    def score() -> Figures:
        population = learn_population(data, leave_out=person)
        if key in STUDIES:
            return STUDIES[key][1](data, person, population)
        protocol, output = (
            PROTOCOLS[key],
            control_output if key in EVERYDAY_PROTOCOLS else output_of,
        )
        return score_product(population, protocol.trials(data, person), protocol.tally, output)

    return cached(score, key, (person, fingerprint(data.root.resolve(), *_PRODUCT_CODE)))


def _peer(key: str, data: DataFolder, libemg: Path, person: str) -> dict[str, Figures]:
    def score() -> dict[str, Figures]:
        return score_peer(libemg, PROTOCOLS[key].trials(data, person), PROTOCOLS[key].tally)

    return cached(
        score, key, (person, fingerprint(data.root.resolve(), *_PEER_CODE, python=libemg))
    )


def _mean(people: list[Figures], figure: str) -> float:
    return float(np.mean([person[figure] for person in people if figure in person]))
