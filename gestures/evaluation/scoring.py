"""Training one classifier on one fold, and measuring it."""

import time
from dataclasses import dataclass

import numpy as np

from gestures.evaluation.splits import Fold
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.classifiers import classifier_named
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.examples import Examples, Windows, collect_examples
from gestures.recognition.training import fit, prepare
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_TIMED_WINDOWS = 100
_STREAMED_REPETITIONS = 40
_SMALLER_SHARES = (0.125, 0.25, 0.5)
_FEWEST_WINDOWS = 10


@dataclass(frozen=True)
class FoldScore:
    """`confusion[true][decided]` counts windows. `latencies` are seconds from each gesture's
    onset to the decoder showing it. `curve` is `Classifier.curve`; where there is none,
    `by_size` has (training windows, balanced accuracy)."""

    confusion: list[list[int]]
    weights: int
    training_seconds: float
    window_seconds: float
    latencies: list[float]
    curve: list[list[float]]
    by_size: list[list[float]]


def score(
    spec: str, fold: Fold, classes: tuple[str, ...], *, align: bool, brief: bool
) -> FoldScore:
    """`align` first adapts to the test signal without its labels. `brief` is for search trials."""
    _, floor, taught = prepare(fold.train, spec, classes=classes, find_onsets=False)
    began = time.perf_counter()
    model = fit(classes, fold.train[0].rate, floor, taught, spec)
    seconds = time.perf_counter() - began
    if align:
        model = adapt(model, [recording.with_spans(()) for recording in fold.test]).model
    length = classifier_named(spec).window_seconds
    tested = collect_examples(
        fold.test,
        classes,
        floor,
        length,
        find_onsets=False,
        is_envelope=taught.is_envelope,
        baseline=taught.baseline,
    )
    confusion, curve = confusion_of(model, tested), model.classifier.curve.tolist()
    if brief:
        return FoldScore(confusion, model.classifier.weights, seconds, 0.0, [], [], [])
    by_size = []
    if not (curve or align or model.classifier.name == "auto"):
        for share in _SMALLER_SHARES:
            fewer = taught.split(1 - share)[0]
            if np.bincount(fewer.classes).min() >= _FEWEST_WINDOWS:
                rival = fit(classes, model.rate, floor, fewer, spec)
                by_size.append([len(fewer), balanced_accuracy(confusion_of(rival, tested))])
        by_size.append([len(taught), balanced_accuracy(confusion)])
    latencies = _latencies(model, fold.test)
    return FoldScore(
        confusion,
        model.classifier.weights,
        seconds,
        _timed(model, tested),
        latencies,
        curve,
        by_size,
    )


def confusion_of(model: Model, examples: Examples) -> list[list[int]]:
    confusion = np.zeros((len(model.classes),) * 2, int)
    decided = model.probabilities(examples.windows).argmax(axis=1)
    np.add.at(confusion, (examples.classes, decided), 1)
    return confusion.tolist()


def balanced_accuracy(confusion: list[list[int]]) -> float:
    recalls = [row[k] / sum(row) for k, row in enumerate(confusion) if sum(row)]
    return float(np.mean(recalls)) if recalls else 0.0


def _timed(model: Model, examples: Examples) -> float:
    """The median time from one window of filtered signal to its probabilities."""
    times = []
    for i in range(min(_TIMED_WINDOWS, len(examples))):
        signal = examples.windows.signal[i : i + 1]
        began = time.perf_counter()
        model.probabilities(Windows.of(signal, model.rate, model.statistics.floor))
        times.append(time.perf_counter() - began)
    return float(np.median(times)) if times else 0.0


def _latencies(model: Model, recordings: list[Recording]) -> list[float]:
    """Streamed from a second before the onset. A gesture that is never shown, or that was under
    way already, has none."""
    held = [(r, span) for r in recordings for span in r.spans if span.label != REST and span.start]
    found = []
    for recording, span in held[:: len(held) // _STREAMED_REPETITIONS + 1]:
        start = max(0, span.start - round(recording.rate))
        decisions = predict(
            model, recording.cut(start, min(span.stop, span.start + 2 * round(recording.rate)))
        )
        shown = next((start + d.sample for d in decisions if d.gesture == span.label), None)
        if shown is not None and shown >= span.start:
            found.append((shown - span.start) / recording.rate)
    return found
