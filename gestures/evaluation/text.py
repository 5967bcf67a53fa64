"""Evaluations side by side, for a terminal."""

from collections.abc import Sequence

from gestures.evaluation.study import Evaluation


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
    return "\n".join([heading, "", *lines, *([""] * bool(tuned)), *tuned])


def _percent(share: float | None) -> str:
    return _number(None if share is None else 100 * share, 1)


def _number(value: float | None, digits: int) -> str:
    return "-" if value is None else f"{value:,.{digits}f}"
