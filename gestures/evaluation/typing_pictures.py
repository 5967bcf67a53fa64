"""What each key and each finger is taken for, as PNG files."""

from pathlib import Path

import numpy as np

from gestures.evaluation.pictures import confusion_figure, save_figure
from gestures.recordings.keys import ALPHABET, FINGERS, name_of
from gestures.typing.error_model import ErrorModel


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
