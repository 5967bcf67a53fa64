"""Training on a calibration, and saying in plain words how well it will work."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from calibration.procedure.cues import TAP_SECONDS
from calibration.procedure.labelling import without_slips
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.examples import Examples
from gestures.recognition.statistics.patterns import MIN_WINDOWS
from gestures.recognition.training import fit, prepare
from gestures.recordings.onsets import at_true_onsets
from gestures.recordings.recording import Recording, Span
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST, title

FOLDS = 3
CONFUSED_SHARE = 0.25  # of a gesture's held-out windows
RELIABLE_SHARE = 0.8  # of its held-out repetitions
DECODER_DELAY_SECONDS = 0.15


@dataclass(frozen=True)
class Verdict:
    """`scores` is gesture -> (recognised, tried), over repetitions held out from training.
    `problems` are sentences about the `doubtful` gestures. `slips` counts repetitions left out."""

    scores: dict[str, tuple[int, int]]
    problems: list[str]
    doubtful: list[str]
    slips: int

    @property
    def has_failed(self) -> bool:
        """Whether no gesture works, so that redoing one would not be enough."""
        return all(2 * recognised < max(1, tried) for recognised, tried in self.scores.values())


def calibrate(rounds: Sequence[Recording], gestures: Sequence[str]) -> tuple[Model, Verdict]:
    """The model from all repetitions, and a verdict from holding out a third at a time."""
    recordings, slips = without_slips([at_true_onsets(recording) for recording in rounds])
    classes = (REST, *gestures)
    _, floor, examples = prepare(recordings, classes=classes, find_onsets=False)
    rate = recordings[0].rate
    model = fit(classes, rate, floor, examples)
    spans = [(recording, span) for recording in recordings for span in recording.spans]
    folds = np.array(_folds([span for _, span in spans]))
    confusion = np.zeros((len(classes), len(classes)))
    outcomes: list[tuple[str, str]] = []
    for fold in range(FOLDS):
        held_out = folds[examples.repetitions] == fold
        if not held_out.any() or not _has_every_class(examples[~held_out], len(classes)):
            continue
        rival = fit(classes, rate, floor, examples[~held_out])
        guesses = rival.classifier.probabilities(examples.windows[held_out]).argmax(axis=1)
        np.add.at(confusion, (examples.classes[held_out], guesses), 1)
        tried = [spans[i] for i in np.flatnonzero(folds == fold)]
        outcomes += [
            (span.label, recognised_as(rival, recording, span)) for recording, span in tried
        ]
    scores = {
        gesture: (outcomes.count((gesture, gesture)), sum(cued == gesture for cued, _ in outcomes))
        for gesture in model.gestures
    }
    shares = confusion / np.maximum(confusion.sum(axis=1, keepdims=True), 1)
    problems = _problems(classes, shares.tolist(), scores)
    doubtful = list(dict.fromkeys(gesture for group in problems for gesture in group))
    return model, Verdict(scores, list(problems.values()), doubtful, len(slips))


def recognised_as(model: Model, recording: Recording, span: Span) -> str:
    """What the live decoder mostly showed during the span, starting a second before it.

    Rest must have lasted longer than a tap to count against a gesture, as a tap's tail is rest.
    """
    lead, delay = round(recording.rate), round(DECODER_DELAY_SECONDS * recording.rate)
    start = max(0, span.start - lead)
    decisions = predict(model, recording.cut(start, span.stop + delay))
    shown = Counter(d.gesture for d in decisions if start + d.sample > span.start + delay)
    shown[REST] -= round(TAP_SECONDS * recording.rate) // hop_length(recording.rate)
    return shown.most_common(1)[0][0]


def _folds(spans: Sequence[Span]) -> list[int]:
    """Each gesture's repetitions take turns; a rest goes with the gesture after it."""
    seen: Counter[str] = Counter()
    folds = []
    fold = 0
    for span in reversed(spans):
        if span.label != REST:
            fold = seen[span.label] % FOLDS
            seen[span.label] += 1
        folds.append(fold)
    return folds[::-1]


def _has_every_class(examples: Examples, count: int) -> bool:
    return bool(np.bincount(examples.classes, minlength=count).min() >= MIN_WINDOWS)


def _problems(
    classes: Sequence[str], shares: list[list[float]], scores: dict[str, tuple[int, int]]
) -> dict[tuple[str, ...], str]:
    """The gestures concerned -> the sentence about them."""
    problems: dict[tuple[str, ...], str] = {}
    for i, j in combinations(range(len(classes)), 2):
        if max(shares[i][j], shares[j][i]) < CONFUSED_SHARE:
            continue
        if classes[i] == REST:
            problems[classes[j],] = (
                f"{title(classes[j])} looks like the resting arm: redo it more firmly, or drop it."
            )
        elif (classes[i],) not in problems or (classes[j],) not in problems:
            problems[classes[i], classes[j]] = (
                f"{title(classes[i])} and {title(classes[j])} look alike: redo one or drop one."
            )
    for gesture, (recognised, tried) in scores.items():
        explained = any(gesture in gestures for gestures in problems)
        if not explained and recognised < max(1, RELIABLE_SHARE * tried):
            problems[gesture,] = (
                f"{title(gesture)} was not the same every time: redo it, or drop it."
            )
    return problems
