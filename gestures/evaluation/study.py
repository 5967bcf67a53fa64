"""Comparing classifiers on the same folds, and setting their figures side by side."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from gestures.errors import ModelError
from gestures.evaluation.running import Runner, Task
from gestures.evaluation.scoring import FoldScore, balanced_accuracy
from gestures.evaluation.splits import Fold, by_group, by_repetition, classes_of, require_different
from gestures.recognition.classifiers import (
    DEFAULT_CLASSIFIER,
    classifier_named,
    settings_of,
    with_options,
)
from gestures.recognition.onsets import at_true_onsets
from gestures.recognition.training import prepare
from gestures.recordings.compatibility import require_known_rate
from gestures.recordings.recording import Recording, as_recordings

Split = Literal["repetition", "day", "person"]
GOAL_ACCURACY = 0.9


@dataclass(frozen=True)
class Evaluation:
    """One classifier's figures, over single windows. Shares run from 0 to 1; docs/evaluating.md
    defines each. `chosen` is the classifier with its tuned options, for each fold."""

    classifier: str
    classes: tuple[str, ...]
    accuracy: float
    balanced_accuracy: float
    precision: dict[str, float | None]
    recall: dict[str, float | None]
    confusion: list[list[int]]
    folds: dict[str, float]
    weights: int
    steps_to_goal: float | None
    training_seconds: float
    computing_ms: float
    prediction_ms: float | None
    generalisation: float | None
    specialisation: float | None
    chosen: dict[str, str]
    curves: dict[str, list[list[float]]]
    by_size: dict[str, list[list[float]]]


def evaluate(
    recordings: Sequence[Recording],
    classifiers: Sequence[str] = (DEFAULT_CLASSIFIER,),
    *,
    split: Split = "repetition",
    groups: Sequence[str] = (),
    align: bool = False,
    tune: bool = False,
    trials: int | None = None,
    goal: float = GOAL_ACCURACY,
    jobs: int = 1,
    cluster: str | None = None,
    folder: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Evaluation]:
    """`groups` names each recording's day or person. Finished work is kept in `folder`, and a
    later call with the same folder goes on from there."""
    recordings = as_recordings(recordings)
    require_known_rate(recordings)
    classifiers = list(
        dict.fromkeys([classifiers] if isinstance(classifiers, str) else classifiers)
    )
    for spec in classifiers:
        settings_of(spec)
    if split not in get_args(Split):
        raise ModelError(f"There is no split {split!r}. Choose from: {', '.join(get_args(Split))}.")
    if split != "repetition" and len(groups) != len(recordings):
        raise ModelError(f"Splitting by {split} needs `groups`: one {split} for each recording.")
    if align and split == "repetition":
        raise ModelError("Aligning is for a band that was put on again. Split by day or person.")
    labelled = [i for i, recording in enumerate(recordings) if recording.spans]
    require_different([recordings[i] for i in labelled])
    alike = _labelled_alike(recordings)
    recordings = [alike[i] for i in labelled]
    groups = [groups[i] for i in labelled] if split != "repetition" else ()
    classes = classes_of(recordings)
    folds = (
        by_repetition(recordings) if split == "repetition" else by_group(recordings, groups, split)
    )
    run = Runner(jobs, cluster, _made(folder), progress)
    chosen = {
        spec: _tuned(spec, folds, classes, trials, run) if tune else [spec] * len(folds)
        for spec in classifiers
    }
    tasks = [
        Task(s, f, classes, align)
        for c in classifiers
        for s, f in zip(chosen[c], folds, strict=True)
    ]
    scores = iter(run(tasks))
    results = [
        _summary(c, classes, folds, chosen[c], [next(scores) for _ in folds], goal)
        for c in classifiers
    ]
    if split != "person":
        return results
    return [
        replace(
            r,
            generalisation=r.balanced_accuracy,
            specialisation=_specialisation(r.classifier, folds, run),
        )
        for r in results
    ]


def _made(folder: str | os.PathLike[str] | None) -> Path | None:
    if folder is None:
        return None
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ModelError(
            f"Cannot make {os.fspath(folder)}: {error.strerror}. Choose another folder."
        ) from error
    return Path(folder)


def _labelled_alike(recordings: Sequence[Recording]) -> list[Recording]:
    """With one spelling for each label, and every border at its true onset."""
    spelling = {name.casefold(): name for name in prepare(recordings, find_onsets=False)[0]}
    return [
        r.with_spans(
            replace(span, label=spelling[span.label.casefold()]) for span in at_true_onsets(r).spans
        )
        for r in recordings
    ]


def _tuned(
    spec: str, folds: list[Fold], classes: tuple[str, ...], most: int | None, run: Runner
) -> list[str]:
    """For each fold, the best options on repetitions held out of that fold's own training part."""
    space = classifier_named(spec).search_space()
    if not space:
        return [spec] * len(folds)
    drawn = sorted(np.random.default_rng(0).permutation(len(space))[:most])
    specs = [with_options(spec, space[i]) for i in drawn]
    inner = [by_repetition(fold.train, most=4)[-1] for fold in folds]
    scores = run([Task(each, fold, classes, brief=True) for fold in inner for each in specs])
    merits = np.reshape([balanced_accuracy(s.confusion) for s in scores], (len(folds), len(specs)))
    return [specs[i] for i in merits.argmax(axis=1)]


def _specialisation(spec: str, people: list[Fold], run: Runner) -> float:
    """Each person alone, tested on a third of their own repetitions."""
    tasks = [
        Task(spec, by_repetition(person.test, most=3)[-1], classes_of(person.test), brief=True)
        for person in people
    ]
    return float(np.mean([balanced_accuracy(found.confusion) for found in run(tasks)]))


def _summary(
    spec: str,
    classes: tuple[str, ...],
    folds: list[Fold],
    chosen: list[str],
    scores: list[FoldScore],
    goal: float,
) -> Evaluation:
    by_fold = {fold.name: found for fold, found in zip(folds, scores, strict=True)}
    confusion = np.sum([found.confusion for found in scores], axis=0)
    right = np.diagonal(confusion)

    def shares(totals: list[int]) -> dict[str, float | None]:
        return {
            c: float(right[k] / totals[k]) if totals[k] else None for k, c in enumerate(classes)
        }

    steps = [next((check[0] for check in found.curve if check[4] >= goal), 0) for found in scores]
    latencies = [seconds for found in scores for seconds in found.latencies]
    return Evaluation(
        classifier=spec,
        classes=classes,
        accuracy=float(right.sum() / confusion.sum()),
        balanced_accuracy=balanced_accuracy(confusion.tolist()),
        precision=shares(confusion.sum(axis=0)),
        recall=shares(confusion.sum(axis=1)),
        confusion=confusion.tolist(),
        folds={name: balanced_accuracy(found.confusion) for name, found in by_fold.items()},
        weights=round(np.mean([found.weights for found in scores])),
        steps_to_goal=float(np.mean(steps)) if all(steps) else None,
        training_seconds=float(np.mean([found.training_seconds for found in scores])),
        computing_ms=1000 * float(np.median([found.window_seconds for found in scores])),
        prediction_ms=1000 * float(np.median(latencies)) if latencies else None,
        generalisation=None,
        specialisation=None,
        chosen=dict(zip(by_fold, chosen, strict=True)),
        curves={name: found.curve for name, found in by_fold.items() if found.curve},
        by_size={name: found.by_size for name, found in by_fold.items() if found.by_size},
    )


def comparison(results: Sequence[Evaluation], split: str, goal: float) -> str:
    """`goal` is in percent."""
    figures = {
        "Accuracy, %": [_percent(r.accuracy) for r in results],
        "Balanced accuracy, %": [_percent(r.balanced_accuracy) for r in results],
        "Worst fold, %": [_percent(min(r.folds.values())) for r in results],
        "Generalisation, %": [_percent(r.generalisation) for r in results],
        "Specialisation, %": [_percent(r.specialisation) for r in results],
        f"Steps to {goal:g}%": [_number(r.steps_to_goal, 0) for r in results],
        "Weights": [_number(r.weights, 0) for r in results],
        "Training, s": [_number(r.training_seconds, 2) for r in results],
        "Computing latency, ms": [_number(r.computing_ms, 2) for r in results],
        "Prediction latency, ms": [_number(r.prediction_ms, 0) for r in results],
    }
    rows = [["", *(r.classifier for r in results)]]
    rows += [[name, *cells] for name, cells in figures.items() if set(cells) != {"-"}]
    rows += [[""] * len(rows[0]), ["Precision / recall, %", *rows[0][1:]]]
    rows += [
        [name, *(f"{_percent(r.precision[name])} / {_percent(r.recall[name])}" for r in results)]
        for name in results[0].classes
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "   ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    ]
    tuned = [
        f"Tuned for {fold}: {spec}"
        for r in results
        for fold, spec in r.chosen.items()
        if spec != r.classifier
    ]
    heading = f"Single windows, in {len(results[0].folds)} folds split by {split}"
    heading += "." if split == "repetition" else f": {', '.join(results[0].folds)}."
    return "\n\n".join("\n".join(part) for part in ([heading], lines, tuned) if part)


def _percent(share: float | None) -> str:
    return _number(None if share is None else 100 * share, 1)


def _number(value: float | None, digits: int) -> str:
    return "-" if value is None else f"{value:,.{digits}f}"
