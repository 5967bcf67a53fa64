"""NinaPro DB5: Josephs' experiment on single windows, and the finger movements as a stream."""

from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np

from benchmarks.datasets import DataFolder
from benchmarks.papers.windows import every_window
from benchmarks.peer import peer_states
from benchmarks.product import output_of
from benchmarks.protocols import Step, Trial
from benchmarks.scoring import Figures, HoldTally, Output
from gestures.evaluation.scoring import balanced_accuracy, confusion_of
from gestures.recognition.training import fit, prepare, train
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

# Each epoch of the paper's 55 is run, however long that takes.
ATTENTION = "attention:steps=1000000,seconds=1000000"
UNDERSAMPLED = "loss=cross-entropy,balance=undersample"
_HOP = 10  # samples


def repetitions(recordings: Sequence[Recording], wanted: Collection[int]) -> list[Recording]:
    """Each movement with the rest before it, as NinaPro counts them, from 1."""
    found = []
    for recording in recordings:
        seen: Counter[str] = Counter()
        start = 0
        for span in recording.spans:
            if span.label != REST:
                seen[span.label] += 1
                if seen[span.label] in wanted:
                    found.append(recording.cut(start, span.stop))
                start = span.stop
    return found


def josephs(data: DataFolder, spec: str, person: str) -> Figures:
    """On every exercise that the folder has."""
    recordings = data.ninapro(person)
    parts = [repetitions(recordings, wanted) for wanted in ((1, 2, 3), (4, 5), (6,))]
    classes, floor, _ = prepare(parts[0], find_onsets=False)
    taught, validation, tested = (every_window(p, classes, floor, spec, _HOP) for p in parts)
    model = fit(classes, recordings[0].rate, floor, taught, spec, validation=validation)
    confusion = confusion_of(model, tested)
    return {
        "accuracy": 100 * float(np.trace(confusion)) / len(tested),
        "balanced": 100 * balanced_accuracy(confusion),
        "classes": len(classes),
    }


def fingers(data: DataFolder, spec: str, person: str) -> Figures:
    trial = _finger_trial(data, person)
    model = train(trial.train, spec)
    return {"accuracy": _streamed(trial, [output_of(model, r).states for r in trial.steps[0].test])}


def fingers_by_peer(data: DataFolder, libemg: Path, person: str) -> Figures:
    """Pipeline -> accuracy."""
    trial = _finger_trial(data, person)
    found = peer_states(libemg, trial, reaction=0)
    return {name: _streamed(trial, each) for name, each in found.items()}


def _finger_trial(data: DataFolder, person: str) -> Trial:
    exercise = data.ninapro(person, "E1")
    return Trial(repetitions(exercise, range(1, 6)), [Step(repetitions(exercise, (6,)))])


def _streamed(trial: Trial, per_file: Sequence[Sequence[str]]) -> float:
    tally = HoldTally(skipped=0)  # these labels are at the movement, not at a cue
    for recording, found in zip(trial.steps[0].test, per_file, strict=True):
        tally.add(recording, Output.of_states(found, recording.rate), trial.classes)
    return tally.figures()["accuracy"]
