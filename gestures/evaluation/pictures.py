"""Confusion matrices of gestures, keys and fingers, and learning curves, as PNG files."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.text import Text

from gestures.arrays import Floats
from gestures.evaluation.study import Evaluation
from gestures.io.files import require_replaceable, write_atomically
from gestures.recordings.keys import ALPHABET, FINGERS, name_of
from gestures.typing.error_model import ErrorModel

_MOST_NUMBERED_CLASSES = 16
_LONGEST_LABEL = 24
_TRAINING, _HELD_OUT = "#0072b2", "#d55e00"


def save_pictures(results: Sequence[Evaluation], folder: Path, remark: str = "") -> list[Path]:
    """`remark` follows each title."""
    files, names = [], [result.classifier.partition(":")[0] for result in results]
    for number, (name, result) in enumerate(zip(names, results, strict=True), start=1):
        stem, counts = (
            name if names.count(name) == 1 else f"{name}-{number}",
            np.array(result.confusion),
        )
        shares = 100 * counts / np.maximum(1, counts.sum(axis=1, keepdims=True))
        confusion = confusion_figure(shares, result.classes, result.classes)
        for kind, figure in (("confusion", confusion), ("learning", _curves(result))):
            if figure is not None:
                files.append(folder / f"{stem}-{kind}.png")
                save_figure(figure, result.classifier + remark, files[-1])
    return files


def save_figure(figure: Figure, title: str, file: Path) -> None:
    require_replaceable(file, "chart", b"PNG", b"Matplotlib")
    picture = io.BytesIO()
    figure.suptitle(title, fontweight="bold")
    for text in figure.findobj(Text):
        text.set_parse_math(False)  # a name may have dollar signs
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format="png", dpi=110)
    write_atomically(file, picture.getvalue())


def confusion_figure(shares: Floats, rows: Sequence[str], columns: Sequence[str]) -> Figure:
    """`shares` are in percent of each row."""
    inches = min(12.0, 4 + 0.3 * len(rows))
    figure = Figure(figsize=(inches + 1, inches), layout="constrained")
    axes = figure.add_subplot(xlabel="Recognised as", ylabel="Labelled as")
    figure.colorbar(
        axes.imshow(shares, cmap="Blues", vmin=0, vmax=100), label="% of the row", shrink=0.8
    )
    across, down = ([name[:_LONGEST_LABEL] for name in names] for names in (columns, rows))
    axes.set_xticks(range(len(across)), across, rotation=45, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(len(down)), down)
    for row, column in np.argwhere(shares >= 0.5) if len(rows) <= _MOST_NUMBERED_CLASSES else ():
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


def save_confusions(error_model: ErrorModel, folder: Path) -> list[Path]:
    """Only what was typed. Keys stand by finger, so that a finger's errors form a block."""
    keys = [ALPHABET.index(key) for key in "".join(FINGERS.values())]
    keys = [key for key in keys if error_model.counts[key] > 0.5]
    fingers = [i for i, own in enumerate(FINGERS.values()) if any(ALPHABET[k] in own for k in keys)]
    files = []
    for name, chances, rows, labels in (
        ("keys", error_model.outcomes, keys, [name_of(ALPHABET[key]) for key in keys]),
        ("fingers", error_model.by_finger(), fingers, [list(FINGERS)[i] for i in fingers]),
    ):
        shares = 100 * chances[np.ix_(rows, [*rows, -1])]
        files.append(folder / f"{name}.png")
        save_figure(
            confusion_figure(shares, labels, [*labels, "lost"]), f"Confusion of {name}", files[-1]
        )
    return files
