"""How long each classifier takes on a 90-second calibration. The signal is simulated."""

import time

import numpy as np

from calibration.cues import Pace
from calibration.simulated import record_rounds
from gestures.models import CLASSIFIERS
from gestures.networks.process import close_trainers
from gestures.sources.simulator.source import SimulatedSource
from gestures.training import train

_GESTURES = ("fist", "open", "flexion", "extension", "pinch")
_SECONDS = 90


def measure() -> list[list[str]]:
    """A row for each: seconds with TensorFlow's start included, weights, and the file's size."""
    rng = np.random.default_rng(0)
    with SimulatedSource(rng) as source:
        rounds = record_rounds(source, _GESTURES, Pace.SLOW, rng)
    rounds = [each.cut(0, round(_SECONDS / len(rounds) * each.rate)) for each in rounds]
    rows = []
    for name in CLASSIFIERS:
        close_trainers()
        began = time.perf_counter()
        model = train(rounds, name)
        seconds, megabytes = time.perf_counter() - began, len(model.to_bytes()) / 1e6
        rows.append(
            [f"`{name}`", f"{seconds:.1f}", f"{model.classifier.weights:,}", f"{megabytes:.1f}"]
        )
    return rows
