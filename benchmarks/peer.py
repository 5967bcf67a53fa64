"""LibEMG as the peer, run by the Python of an environment of its own."""

import json
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.cache import CACHE_FOLDER, fingerprint
from benchmarks.protocols import Trial
from benchmarks.scoring import Figures, HoldTally, Output, Tally
from gestures.errors import FlexbeatError
from gestures.recordings.recording import Recording
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST

LIBEMG_VERSION = "2.0.3"
REACTION_SAMPLES = 100  # left out of training after each cue


def score_peer(python: Path, trials: list[Trial], tally: Callable[[], Tally]) -> dict[str, Figures]:
    """Pipeline -> one person's figures."""
    tallies: dict[str, Tally] = defaultdict(tally)
    # The labels of quick moves are at the onset, and not at a cue.
    rate = min(trials[0].train[0].rate, 200.0)
    reaction = round(REACTION_SAMPLES * rate / 200) if isinstance(tally(), HoldTally) else 0
    for trial in trials:
        tests = [recording for step in trial.steps for recording in step.test]
        for pipeline, per_file in peer_states(python, trial, reaction).items():
            for recording, states in zip(tests, per_file, strict=True):
                output = Output.of_states(states, recording.rate)
                tallies[pipeline].add(recording, output, trial.classes)
    return {pipeline: each.figures() for pipeline, each in tallies.items()}


def peer_states(
    python: Path, trial: Trial, reaction: int = REACTION_SAMPLES
) -> dict[str, list[list[str]]]:
    """Pipeline -> the states on each test recording. No decision counts as rest."""
    classes = trial.classes
    arrays: dict[str, Any] = {}

    def stored(recordings: list[Recording], *, labels: bool) -> list[str]:
        names = [f"r{len(arrays)}-{i}" for i in range(len(recordings))]
        for name, recording in zip(names, recordings, strict=True):
            arrays[name] = recording.samples
            if labels:
                arrays[f"{name}-labels"] = _training_labels(recording, classes, reaction)
        return names

    steps = []
    for step in trial.steps:
        # LibEMG can only retrain, and that takes every class.
        can_retrain = {s.label for r in step.adapt for s in r.spans} == set(classes)
        adapt = stored(step.adapt if can_retrain else [], labels=True)
        steps.append({"adapt": adapt, "test": stored(step.test, labels=False)})
    hop = hop_length(trial.train[0].rate)
    plan = {"train": stored(trial.train, labels=True), "steps": steps, "hop": hop}
    arrays["plan"] = np.frombuffer(json.dumps(plan).encode(), np.uint8)
    names = [*classes, REST]  # -1, no decision, lands on the last
    return {
        pipeline: [[names[k] for k in states] for states in per_file]
        for pipeline, per_file in _ask(python, arrays).items()
    }


def _training_labels(recording: Recording, classes: list[str], reaction: int) -> Any:
    labels = np.full(len(recording), -1)
    for span in recording.spans:
        start = span.start + reaction if span.start else 0
        labels[start : span.stop] = classes.index(span.label)
    return labels


def _ask(python: Path, arrays: dict[str, Any]) -> dict[str, list[list[int]]]:
    worker = _worker(python)
    assert worker.stdin is not None and worker.stdout is not None
    with tempfile.TemporaryDirectory() as folder:
        request = Path(folder) / "trial.npz"
        np.savez(request, **arrays)
        print(request, file=worker.stdin, flush=True)
        if not any(line.startswith("done") for line in worker.stdout):
            raise FlexbeatError(
                f"LibEMG did not run. Install it: {python} -m pip install libemg=={LIBEMG_VERSION}"
            )
        return json.loads(request.with_suffix(".json").read_text())


@cache
def _worker(python: Path) -> subprocess.Popen[str]:
    """Kept for the life of this process, because importing LibEMG is slow."""
    folder = CACHE_FOLDER / f"libemg-{fingerprint('benchmarks/libemg_worker.py', python=python)}"
    folder.mkdir(parents=True, exist_ok=True)
    script = Path(__file__).with_name("libemg_worker.py")
    command = [str(python), "-I", "-W", "ignore", str(script), str(folder)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
