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
ATTENTION = "attention:paper,steps=1000000,seconds=1000000"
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
    # The authors' code calls a window rest if any of it is, which here is if its start is.
    relabelled = every_window(parts[2], classes, floor, spec, _HOP, by_start=True)
    return {
        "as_authors": 100 * float(np.trace(confusion_of(model, relabelled))) / len(tested),
        "accuracy": 100 * float(np.trace(confusion)) / len(tested),
        "balanced": 100 * balanced_accuracy(confusion),
        "classes": len(classes),
    }


def josephs_on_five(data: DataFolder, spec: str, person: str) -> Figures:
    """The same, but the two repetitions for validation are learnt from as well."""
    recordings = data.ninapro(person)
    parts = [repetitions(recordings, wanted) for wanted in (range(1, 6), (6,))]
    classes, floor, _ = prepare(parts[0], find_onsets=False)
    taught, tested = (every_window(part, classes, floor, spec, _HOP) for part in parts)
    confusion = confusion_of(fit(classes, recordings[0].rate, floor, taught, spec), tested)
    return {"accuracy": 100 * float(np.trace(confusion)) / len(tested)}


def fingers(data: DataFolder, spec: str, person: str) -> Figures:
    trial = _finger_trial(data, person)
    model, tests = train(trial.train, spec), trial.steps[0].test
    states = [output_of(model, recording).states for recording in tests]
    losses = np.mean([_losses(*each) for each in zip(tests, states, strict=True)], axis=0)
    named = dict(zip(("late", "wrong", "dropped"), (100 * losses).tolist(), strict=True))
    return named | {"accuracy": _streamed(trial, states)}


def _losses(repetition: Recording, states: Sequence[str]) -> list[float]:
    """The shares of its movement that show rest before anything else, another movement, and rest
    later on."""
    move = repetition.spans[-1]
    shown = np.array(states[move.start // _HOP :])
    is_rest, has_begun = shown == REST, np.cumsum(shown != REST) > 0
    parts = (~has_begun, ~is_rest & (shown != move.label), is_rest & has_begun)
    return [float(part.mean()) for part in parts]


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
