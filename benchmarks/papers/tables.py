"""Each experiment, run for everyone, beside its paper's figures."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.cache import cached, fingerprint
from benchmarks.datasets import DataFolder
from benchmarks.papers import colli_alfaro, fromm, ninapro, training_time
from benchmarks.scoring import Figures
from benchmarks.tables import table

_RPS, _DB5 = "tum_rps_michidk", "ninapro_db5"


@dataclass(frozen=True)
class Bench:
    data: DataFolder
    libemg: Path | None
    pool: Executor

    def means(
        self, experiment: Callable[..., Figures], *options: object, over: Sequence[object]
    ) -> Figures:
        """`over` is the people or seeds, which the experiment takes last."""
        found = list(self.pool.map(partial(_run, experiment, self.data, *options), over))
        return {name: mean(each[name] for each in found) for name in found[0]}


def _run(experiment: Callable[..., Figures], data: DataFolder, *options: object) -> Figures:
    peers = [fingerprint(python=each) for each in options if isinstance(each, Path)]
    identity = (options, peers, fingerprint(data.root.resolve(), "gestures", "benchmarks"))
    return cached(partial(experiment, data, *options), experiment.__name__, identity)


def _colli_alfaro(bench: Bench) -> str:
    def ours(name: str, split: str) -> str:
        found = bench.means(colli_alfaro.score, name, split, over=colli_alfaro.SEEDS)
        return f"{found['accuracy']:.2f}"

    rows = [
        [
            f"`{name}`",
            str(colli_alfaro.PAPER.get(name, "")),
            ours(name, "shuffled"),
            ours(name, "time"),
        ]
        for name in (*colli_alfaro.PAPER, "default")
    ]
    return table(["", "Paper", "Shuffled (leaky)", "By time"], rows)


def _fromm(bench: Bench, *, new: bool) -> str:
    experiment = fromm.new_person if new else fromm.one_person
    columns = {"onset": "Onset window", "clip": "Clip"} | (
        {"aligned": "Clip, aligned"} if new else {}
    )
    rows = []
    for spec in ("rnn", "cnn", "svm", "default"):
        found = bench.means(experiment, spec, over=bench.data.people(_RPS))
        paper = fromm.PAPER.get(spec, ("", ""))[new]
        rows.append([f"`{spec}`", str(paper), *(f"{found[key]:.1f}" for key in columns)])
    return table(["", "Fromm, on his data", *columns.values()], rows)


def _josephs(bench: Bench) -> str:
    variants = {
        "`attention`, focal loss": (ninapro.ATTENTION, "87"),
        "`attention`, undersampling": (f"{ninapro.ATTENTION},{ninapro.UNDERSAMPLED}", "83"),
        "`attention:envelope`, focal loss": (f"{ninapro.ATTENTION},envelope", ""),
        "`default`": ("default", ""),
    }
    rows = []
    for title, (spec, paper) in variants.items():
        found = bench.means(ninapro.josephs, spec, over=bench.data.people(_DB5))
        rows.append([title, paper, f"{found['accuracy']:.1f}", f"{found['balanced']:.1f}"])
    ours = f"Plain, {found['classes']:.0f} classes"
    return table(["", "Paper, 53 classes", ours, "Balanced"], rows)


def _fingers(bench: Bench) -> str:
    people, rows = bench.data.people(_DB5), []
    if bench.libemg is not None:
        peer = bench.means(ninapro.fingers_by_peer, bench.libemg, over=people)
        best = max(peer, key=lambda name: peer[name])
        rows.append([f"LibEMG ({best})", f"{peer[best]:.1f}"])
    for spec in ("default", "svm", "auto"):
        rows.append(
            [f"`{spec}`", f"{bench.means(ninapro.fingers, spec, over=people)['accuracy']:.1f}"]
        )
    return table(["", "Balanced accuracy"], rows)


TABLES: dict[str, Callable[[Bench], str]] = {
    "colli-alfaro": _colli_alfaro,
    "one-person": partial(_fromm, new=False),
    "new-person": partial(_fromm, new=True),
    "josephs": _josephs,
    "fingers": _fingers,
    "training-time": lambda _: table(
        ["", "Seconds", "Weights", "File, MB"], training_time.measure()
    ),
}
