"""Four held gestures of one person: the SVM, FFNN and LSTM, on the paper's own recordings."""

import numpy as np

from benchmarks.datasets import DataFolder
from benchmarks.papers.windows import every_window
from benchmarks.scoring import Figures
from gestures.evaluation.scoring import confusion_of
from gestures.networks.network import Network
from gestures.recognition.classifiers import classifier_named, with_options
from gestures.recognition.training import fit, prepare

PAPER = {"svm": 99.36, "ffnn": 98.71, "lstm": 99.36}
SEEDS = (0, 1, 2)
_HOP = 30  # 200 ms windows that overlap by 50 ms


def score(data: DataFolder, name: str, split: str, seed: int) -> Figures:
    """60% trains, 20% validates and 20% tests. `split` is "shuffled" or "time"."""
    recordings = data.emg4()
    classes, floor, _ = prepare(recordings)
    examples, rng = (
        every_window(recordings, classes, floor, name, _HOP),
        np.random.default_rng(seed),
    )
    parts: list[list[int]] = [[], [], []]
    for k in range(len(classes)):
        own = np.flatnonzero(examples.classes == k)
        own = rng.permutation(own) if split == "shuffled" else own
        cuts = [round(0.6 * len(own)), round(0.8 * len(own))]
        for part, chosen in zip(parts, np.split(own, cuts), strict=True):
            # By time, the window that overlaps the part before is left out.
            part += chosen[int(split == "time") :].tolist()
    taught, validation, tested = (examples[np.array(part)] for part in parts)
    spec = (
        with_options(name, {"seed": seed}) if issubclass(classifier_named(name), Network) else name
    )
    model = fit(classes, recordings[0].rate, floor, taught, spec, validation=validation)
    return {"accuracy": 100 * float(np.trace(confusion_of(model, tested))) / len(tested)}
