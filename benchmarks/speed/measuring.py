"""What the speed measures share."""

import re
import subprocess
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from statistics import median

import numpy as np

from calibration.procedure.simulated import record_rounds
from calibration.profiles.records import Pace
from gestures.recordings.recording import Recording
from gestures.sources.simulated import SimulatedSource

GESTURES = ("fist", "open", "flexion", "extension", "pinch")
_SECONDS = 90


@cache
def calibration() -> list[Recording]:
    """90 seconds of five gestures."""
    rng = np.random.default_rng(0)
    with SimulatedSource(rng) as source:
        rounds = record_rounds(source, GESTURES, Pace.SLOW, rng)
    return [each.cut(0, round(_SECONDS / len(rounds) * each.rate)) for each in rounds]


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """After one run that warms up."""
    work()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return median(times)


def last_line(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()[-1]


def megabytes(process: int | str = "self", field: str = "VmRSS") -> float:
    found = re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    assert found is not None
    return int(found[1]) / 1024
