"""How long each classifier takes on a 90-second calibration. The signal is simulated."""

import time
from collections.abc import Sequence

from benchmarks.speed.measuring import calibration
from gestures.networks.process import close_trainers
from gestures.recognition.training import train


def measure(specs: Sequence[str]) -> list[list[str]]:
    """A row for each: seconds with TensorFlow's start included, weights, and the file's size."""
    rounds = calibration()
    rows = []
    for name in specs:
        close_trainers()
        began = time.perf_counter()
        model = train(rounds, name)
        seconds, megabytes = time.perf_counter() - began, len(model.to_bytes()) / 1e6
        rows.append(
            [f"`{name}`", f"{seconds:.1f}", f"{model.classifier.weights:,}", f"{megabytes:.1f}"]
        )
    return rows
