"""Running one row of the benchmark for every person, in parallel and with a cache."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.build_population import learn_population
from benchmarks.cache import cached, fingerprint
from benchmarks.datasets import DataFolder
from benchmarks.peer import score_peer
from benchmarks.product import score_product
from benchmarks.protocols import PROTOCOLS
from benchmarks.scoring import Figures
from benchmarks.studies import STUDIES

LOWER_IS_BETTER = ("strays", "delay", "fired")
_SHARED_CODE = ("benchmarks/datasets.py", "benchmarks/protocols.py", "benchmarks/scoring.py")
_PEER_CODE = (*_SHARED_CODE, "benchmarks/peer.py", "benchmarks/libemg_worker.py")
_PRODUCT_CODE = ("benchmarks", "gestures", "calibration", "game/rules", "game/performance.py")
_SAME_FOR_PEER = {"next-frozen": "next-unlabelled"}  # it cannot adapt without labels


@dataclass(frozen=True)
class Row:
    """Figures for each person. `peer` has one such list for each of LibEMG's pipelines."""

    people: list[str]
    product: list[Figures]
    peer: dict[str, list[Figures]]

    def mean(self, figure: str) -> float:
        return _mean(self.product, figure)

    def held_out_mean(self, figure: str) -> float:
        """Every second person. Settings were chosen on the others."""
        return _mean(self.product[1::2], figure)

    def best_pipeline(self, figure: str) -> str | None:
        choose = min if figure in LOWER_IS_BETTER else max
        return choose(self.peer, key=lambda name: _mean(self.peer[name], figure), default=None)

    def peer_mean(self, figure: str) -> float | None:
        pipeline = self.best_pipeline(figure)
        return _mean(self.peer[pipeline], figure) if pipeline else None


def run_row(key: str, data: DataFolder, libemg: Path | None, pool: Executor) -> Row:
    people = data.people(PROTOCOLS[key].dataset if key in PROTOCOLS else STUDIES[key][0])
    product = list(pool.map(partial(_product, key, data), people))
    if libemg is None or key not in PROTOCOLS:
        return Row(people, product, {})
    peer = list(pool.map(partial(_peer, _SAME_FOR_PEER.get(key, key), data, libemg), people))
    return Row(people, product, {name: [person[name] for person in peer] for name in peer[0]})


def _product(key: str, data: DataFolder, person: str) -> Figures:
    def score() -> Figures:
        population = learn_population(data, leave_out=person)
        if key in STUDIES:
            return STUDIES[key][1](data, person, population)
        return score_product(population, PROTOCOLS[key].trials(data, person))

    return cached(score, key, (data.root.resolve(), person, fingerprint(*_PRODUCT_CODE)))


def _peer(key: str, data: DataFolder, libemg: Path, person: str) -> dict[str, Figures]:
    def score() -> dict[str, Figures]:
        return score_peer(libemg, PROTOCOLS[key].trials(data, person))

    return cached(score, key, (data.root.resolve(), person, fingerprint(*_PEER_CODE)))


def _mean(people: list[Figures], figure: str) -> float:
    return float(np.mean([person[figure] for person in people if figure in person]))
