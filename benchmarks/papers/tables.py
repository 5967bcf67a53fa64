"""Each experiment, run for everyone, beside its paper's figures."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.cache import cached, fingerprint
from benchmarks.datasets import DataFolder
from benchmarks.papers import any_classifier, colli_alfaro, fromm, ninapro, training_time
from benchmarks.people import TUNING_PEOPLE
from benchmarks.scoring import Figures
from benchmarks.tables import FIGURE_NAMES, SEEN, table
from gestures.recognition.classifiers import CLASSIFIERS, NETWORKS

_RPS, _DB5, _DISCO = "tum_rps_michidk", "ninapro_db5", "libemg_myodisco"
_CIIL = "libemg_ciil"
_FROM_PAPERS = ("svm", *NETWORKS)
_MOVES_HEADER = [FIGURE_NAMES[name] for name in ("hit", "extra", "delay")]

Experiment = Callable[..., Figures]


@dataclass(frozen=True)
class Bench:
    data: DataFolder
    libemg: Path | None
    pool: Executor

    def means(self, experiment: Experiment, *options: object, over: Sequence[object]) -> Figures:
        """`over` is the people or seeds, which the experiment takes last."""
        found = list(self.pool.map(partial(_run, experiment, self.data, *options), over))
        return {name: mean(each[name] for each in found if name in each) for name in found[0]}

    def everyone(self, experiment: Experiment, spec: str, dataset: str) -> Figures:
        return self.means(experiment, spec, over=self.data.people(dataset))

    def held_out(self, experiment: Experiment, spec: str, dataset: str) -> Figures:
        people = [p for p in self.data.people(dataset) if p not in TUNING_PEOPLE[dataset]]
        return self.means(experiment, spec, over=people)


def _run(experiment: Experiment, data: DataFolder, *options: object) -> Figures:
    peers = [fingerprint(python=each) for each in options if isinstance(each, Path)]
    identity = (options, peers, fingerprint(data.root.resolve(), "gestures", "benchmarks"))
    return cached(partial(experiment, data, *options), experiment.__name__, identity)


def _cells(found: Figures, *names: str) -> list[str]:
    return [f"{found[name]:.1f}" for name in names]


def _colli_alfaro(bench: Bench) -> str:
    def ours(spec: str, split: str) -> str:
        found = bench.means(colli_alfaro.score, spec, split, over=colli_alfaro.SEEDS)
        return f"{found['accuracy']:.2f}"

    papers = {f"{name}:paper": figure for name, figure in colli_alfaro.PAPER.items()}
    rows = [
        [f"`{spec}`", str(papers.get(spec, "")), ours(spec, "shuffled"), ours(spec, "time")]
        for spec in (*papers, *colli_alfaro.PAPER, "default")
    ]
    return table(["", "Paper", "Shuffled (leaky)", "By time"], rows)


def _fromm(bench: Bench, *, new: bool) -> str:
    experiment = fromm.new_person if new else fromm.one_person
    columns = {"onset": "Onset window", "clip": "Clip"} | (
        {"aligned": "Clip, aligned"} if new else {}
    )
    rows = [
        [
            f"`{spec}`",
            *_cells(bench.everyone(experiment, spec, _RPS), *columns),
            *_cells(bench.held_out(experiment, spec, _RPS), list(columns)[-1]),
        ]
        for spec in ("rnn", "cnn", "svm", "default")
    ]
    return table(["", *columns.values(), "... held out"], rows)


def _fromms_recipe(bench: Bench) -> str:
    rows = []
    for name, (own, new) in fromm.PAPER.items():
        one, other = (
            _cells(bench.everyone(experiment, f"{name}:paper", _RPS), "onset", "clip")
            for experiment in (fromm.one_person, fromm.new_person)
        )
        rows += [
            [f"`{name}:paper`, one person", str(own), *one],
            [f"`{name}:paper`, a new person", str(new), *other],
        ]
    return table(["", "Fromm, on his data", "Onset window", "Clip"], rows)


def _josephs(bench: Bench) -> str:
    rows = [
        [
            f"`{spec}`",
            *_cells(bench.everyone(ninapro.josephs, spec, _DB5), "balanced", "accuracy"),
            *_cells(bench.held_out(ninapro.josephs, spec, _DB5), "accuracy"),
            *_cells(bench.everyone(ninapro.josephs, spec, _DB5), "as_authors"),
            *_cells(bench.everyone(ninapro.josephs_on_five, spec, _DB5), "accuracy"),
        ]
        for spec in ("attention", "attention:loss=focal,balance=none", "default")
    ]
    others = ["... the authors' labels", f"... five repetitions taught {SEEN}"]
    return table(["", "Balanced", "Plain", "... held out", *others], rows)


def _josephs_recipe(bench: Bench) -> str:
    variants = {
        "`attention:paper`, focal loss": (ninapro.ATTENTION, "87"),
        "`attention:paper`, undersampling": (f"{ninapro.ATTENTION},{ninapro.UNDERSAMPLED}", "83"),
        "`attention:envelope`, focal loss": (f"{ninapro.ATTENTION},envelope", ""),
    }
    rows = []
    for title, (spec, paper) in variants.items():
        found = bench.everyone(ninapro.josephs, spec, _DB5)
        rows.append([title, paper, *_cells(found, "accuracy", "balanced")])
    ours = f"Plain, {found['classes']:.0f} classes"
    return table(["", "Paper, 53 classes", ours, "Balanced"], rows)


def _fingers(bench: Bench) -> str:
    rows = []
    if bench.libemg is not None:
        peer = bench.means(ninapro.fingers_by_peer, bench.libemg, over=bench.data.people(_DB5))
        best = max(peer, key=lambda name: peer[name])
        rows.append([f"LibEMG ({best})", *_cells(peer, best), "", "", "", ""])
    for spec in ("default", "svm", "attention", "auto"):
        found, held = (
            each(ninapro.fingers, spec, _DB5) for each in (bench.everyone, bench.held_out)
        )
        losses = _cells(found, "late", "wrong", "dropped")
        rows.append([f"`{spec}`", *_cells(found, "accuracy"), *_cells(held, "accuracy"), *losses])
    losses = ["Not yet begun", "Another movement", "Let go too soon"]
    return table(["", "Balanced accuracy", "... held out", *losses], rows)


def _moves(found: Figures) -> list[str]:
    return [*_cells(found, "hit", "extra"), f"{found['delay']:.0f}"]


def _runs(bench: Bench) -> str:
    run, rows = any_classifier.runs, []
    for name in CLASSIFIERS:
        title = f"`{name}` {SEEN}" if name == "attention" else f"`{name}`"
        rows.append([title, "Held out", *_moves(bench.held_out(run, name, _DISCO))])
        rows.append([title, "All", *_moves(bench.everyone(run, name, _DISCO))])
        if name in _FROM_PAPERS:
            paper = f"{name}:paper"
            rows.append([f"`{paper}`", "Held out", *_moves(bench.held_out(run, paper, _DISCO))])
    return table(["", "People", *_MOVES_HEADER], rows)


def _another_day(bench: Bench) -> str:
    run, rows = any_classifier.next_day, []
    for name in CLASSIFIERS:
        title = "`default`" if name == "default" else f"`{name}` {SEEN}"
        turned = _cells(bench.held_out(any_classifier.turned, name, _CIIL), "accuracy")
        rows.append([title, "Held out", *_moves(bench.held_out(run, name, _DISCO)), *turned])
        rows.append([title, "All", *_moves(bench.everyone(run, name, _DISCO)), ""])
    return table(["", "People", *_MOVES_HEADER, "Band turned: balanced accuracy, %"], rows)


def _training_time(specs: Sequence[str], _: Bench) -> str:
    return table(["", "Seconds", "Weights", "File, MB"], training_time.measure(specs))


TABLES: dict[str, Callable[[Bench], str]] = {
    "runs": _runs,
    "another-day": _another_day,
    "colli-alfaro": _colli_alfaro,
    "one-person": partial(_fromm, new=False),
    "new-person": partial(_fromm, new=True),
    "fromms-recipe": _fromms_recipe,
    "josephs": _josephs,
    "josephs-recipe": _josephs_recipe,
    "fingers": _fingers,
    "training-time": partial(_training_time, list(CLASSIFIERS)),
    "recipes-time": partial(_training_time, [f"{name}:paper" for name in _FROM_PAPERS]),
}
