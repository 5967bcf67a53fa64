"""Every classifier on quick moves, after a very short calibration."""

from benchmarks import moves
from benchmarks.datasets import DataFolder
from benchmarks.scoring import Figures
from gestures.evaluation.scoring import balanced_accuracy, confusion_of
from gestures.recognition.statistics.examples import collect_examples
from gestures.recognition.training import train


def two_repetitions(data: DataFolder, spec: str, person: str) -> Figures:
    """Six gestures, each made twice. The figures are balanced accuracies of single windows."""
    model = train([moves.stream(data, person, "day2", range(2), moves.SIX_GESTURES)], spec)

    def scored(parts: list[str], repetitions: range) -> float:
        streams = [moves.stream(data, person, p, repetitions, moves.SIX_GESTURES) for p in parts]
        known = (model.classes, model.statistics.floor, model.classifier.window_seconds)
        examples = collect_examples(streams, *known, find_onsets=False)
        return 100 * balanced_accuracy(confusion_of(model, examples))

    positions = [f"positions/{number}" for number in (1, 2, 3, 4)]
    return {"same": scored(["day2"], range(6, 20)), "moved": scored(positions, range(5))}
