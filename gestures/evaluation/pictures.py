"""Confusion matrices and learning curves, as PNG files."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from gestures.archive import write_atomically
from gestures.evaluation.study import Evaluation

_MOST_NUMBERED_CLASSES = 16
_LONGEST_LABEL = 24
_TRAINING, _HELD_OUT = "#0072b2", "#d55e00"


def save_pictures(results: Sequence[Evaluation], folder: Path, remark: str = "") -> list[Path]:
    """`remark` follows each title."""
    files, names = [], [result.classifier.partition(":")[0] for result in results]
    with mpl.rc_context({"text.parse_math": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for number, (name, result) in enumerate(zip(names, results, strict=True), start=1):
            stem = name if names.count(name) == 1 else f"{name}-{number}"
            for kind, figure in (("confusion", _confusion(result)), ("learning", _curves(result))):
                if figure is not None:
                    figure.suptitle(result.classifier + remark, fontweight="bold")
                    picture = io.BytesIO()
                    figure.savefig(picture, format="png", dpi=110)
                    files.append(folder / f"{stem}-{kind}.png")
                    write_atomically(files[-1], picture.getvalue())
    return files


def _confusion(result: Evaluation) -> Figure:
    counts, size = np.array(result.confusion), len(result.classes)
    shares = 100 * counts / np.maximum(1, counts.sum(axis=1, keepdims=True))
    inches = min(12.0, 4 + 0.3 * size)
    figure = Figure(figsize=(inches + 1, inches), layout="constrained")
    axes = figure.add_subplot(xlabel="Recognised as", ylabel="Labelled as")
    image = axes.imshow(shares, cmap="Blues", vmin=0, vmax=100)
    figure.colorbar(image, label="% of the label's windows", shrink=0.8)
    labels = [name[:_LONGEST_LABEL] for name in result.classes]
    axes.set_xticks(range(size), labels, rotation=45, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(size), labels)
    for row, column in np.argwhere(shares >= 0.5) if size <= _MOST_NUMBERED_CLASSES else ():
        share = shares[row, column]
        colour = "white" if share > 55 else "black"
        axes.text(column, row, f"{share:.0f}", ha="center", va="center", color=colour)
    return figure


def _curves(result: Evaluation) -> Figure | None:
    """One line a fold: over a network's steps, or else over the amount of training data."""
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    if result.curves:
        for place, (title, column, scale) in enumerate((("Loss", 1, 1), ("Accuracy, %", 2, 100))):
            axes = figure.add_subplot(1, 2, place + 1, xlabel="Training step", ylabel=title)
            for curve in map(np.array, result.curves.values()):
                axes.plot(curve[:, 0], scale * curve[:, column], color=_TRAINING, alpha=0.8)
                axes.plot(curve[:, 0], scale * curve[:, column + 2], "--", color=_HELD_OUT)
            axes.legend(["Training", "Validation"])
    elif result.by_size:
        axes = figure.add_subplot(xlabel="Training windows", ylabel="Balanced test accuracy, %")
        for name, points in result.by_size.items():
            sizes, shares = np.transpose(points)
            axes.plot(sizes, 100 * shares, "o-", label=name[-_LONGEST_LABEL:])
        if len(result.by_size) <= 10:
            figure.legend(loc="outside right center")
    else:
        return None
    return figure
