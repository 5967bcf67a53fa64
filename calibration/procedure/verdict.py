"""Training on a calibration, and saying in plain words how well it will work."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise

import numpy as np

from calibration.procedure.cues import TAP_SECONDS
from calibration.procedure.labelling import without_slips
from gestures.errors import ModelError
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.classifiers import DEFAULT_CLASSIFIER
from gestures.recognition.model import Model
from gestures.recognition.onsets import at_true_onsets
from gestures.recognition.parameters import ADAPTATION
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.class_statistics import MIN_WINDOWS
from gestures.recognition.statistics.examples import Examples, is_clips
from gestures.recognition.training import fit, prepare
from gestures.recordings.recording import Recording, Span
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST, title

FOLDS = 3
CONFUSED_SHARE = 0.25  # of a gesture's held-out windows
LIKE_REST_SHARE = 0.6
RELIABLE_SHARE = 0.8  # of its held-out repetitions
DECODER_DELAY_SECONDS = 0.15
_MOST_TRIED = 10  # of a gesture's repetitions at a time
_JUDGED_SECONDS, _MARGIN_SECONDS = 1200.0, 2.0
REPLAYED_RECALIBRATIONS = 3  # each outweighs those before it, so older ones hardly count


@dataclass(frozen=True)
class Verdict:
    """`scores` is gesture -> (recognised, tried), over repetitions held out from training.
    `problems` are sentences about the `doubtful` gestures. `slips` counts repetitions left out.
    The resting arm is taken for a gesture that is `like_rest` nearly as often as the gesture is."""

    scores: dict[str, tuple[int, int]]
    problems: list[str]
    doubtful: list[str]
    slips: int
    like_rest: list[str] = field(default_factory=list)

    @property
    def has_failed(self) -> bool:
        """Whether no gesture works, so that redoing one would not be enough."""
        return bool(self.scores) and all(
            2 * recognised < max(1, tried) or gesture in self.like_rest
            for gesture, (recognised, tried) in self.scores.items()
        )


def calibrate(rounds: Sequence[Recording], gestures: Sequence[str]) -> tuple[Model, Verdict]:
    """The model from all repetitions, and a verdict from holding out a third at a time."""
    recordings, slips = without_slips(_as_made(rounds))
    classes = (REST, *gestures)
    _, floor, examples = prepare(recordings, classes=classes, find_onsets=False)
    model = fit(classes, recordings[0].rate, floor, examples)
    return model, replace(_held_out(recordings, classes, _made_once(rounds)), slips=len(slips))


def verdict_on_training(model: Model, recordings: Sequence[Recording]) -> Verdict:
    """Calibration's verdict, for a model that has been trained on these recordings.

    That tests the standard recogniser, so another must also know its own training.
    """
    recordings = _excerpts(spelt_as(model.classes, recordings), model.classes)
    recordings = _as_made(recordings)
    verdict = _held_out(recordings, model.classes, _made_once(recordings))
    if model.classifier.name == DEFAULT_CLASSIFIER:
        return verdict
    own = verdict_on_lessons(model, recordings)
    return own if len(own.doubtful) > len(verdict.doubtful) else verdict


def verdict_on_lessons(model: Model, recordings: Sequence[Recording]) -> Verdict:
    """Whether it knows the labelled gestures that it has just learnt from. Nothing is held out,
    so this shows only plain failure. It can even learn a resting arm by heart, so a move counts
    only where it has some effort."""
    labelled = _as_made(spelt_as(model.classes, recordings))
    spans = [(each, span) for each in labelled if not is_clips(each) for span in each.spans]
    outcomes = _outcomes(model, spans, ADAPTATION.least_effort)
    scores = _scores(list(dict.fromkeys(cued for cued, _ in outcomes)), outcomes)
    doubtful = [gesture for gesture, (known, tried) in scores.items() if 2 * known < tried]
    problems = [
        f"{title(gesture)} is not recognised even where it was learnt: check its label, or redo it."
        for gesture in doubtful
    ]
    return Verdict(scores, problems, doubtful, 0)


def spelt_as(classes: Sequence[str], recordings: Sequence[Recording]) -> list[Recording]:
    """Those that have labels of these classes, with just those labels, in the classes' case."""
    spelt = {name.casefold(): name for name in classes}
    relabelled = (
        each.with_spans(
            replace(span, label=name)
            for span in each.spans
            if (name := spelt.get(span.label.casefold()))
        )
        for each in recordings
    )
    return [each for each in relabelled if each.spans]


def _excerpts(recordings: list[Recording], classes: Sequence[str]) -> list[Recording]:
    """Of hours of signal, some repetitions of each class from all over, with the rest around."""
    if sum(each.seconds for each in recordings) < _JUDGED_SECONDS or any(map(is_clips, recordings)):
        return recordings
    excerpts = []
    for name in classes:
        own = [(each, span) for each in recordings for span in each.spans if span.label == name]
        for each, span in own[:: 1 + len(own) // (_MOST_TRIED + 1)]:
            margin = round(_MARGIN_SECONDS * each.rate) if name != REST else 0
            start = max(0, span.start - margin)
            part = each.cut(start, span.stop + margin)
            kept = (s for s in part.spans if s.label == REST or start + s.start == span.start)
            excerpts.append(part.with_spans(kept))
    return excerpts


def _as_made(recordings: Sequence[Recording]) -> list[Recording]:
    return [each if is_clips(each) else at_true_onsets(each) for each in recordings]


def _made_once(recordings: Sequence[Recording]) -> set[str]:
    counts = Counter(span.label for each in recordings for span in each.spans)
    return {label for label, count in counts.items() if count == 1}


def _held_out(recordings: list[Recording], classes: tuple[str, ...], lone: set[str]) -> Verdict:
    """A class in `lone` has no repetition to spare, so parts of its one are held out."""
    recordings = [each.with_spans(_in_parts(each.spans, lone)) for each in recordings]
    _, floor, examples = prepare(recordings, classes=classes, find_onsets=False)
    spans = [(recording, span) for recording in recordings for span in recording.spans]
    folds = np.array(_folds([span for _, span in spans]))
    confusion = np.zeros((len(classes), len(classes)))
    outcomes: list[tuple[str, str]] = []
    for fold in range(FOLDS):
        held_out = folds[examples.repetitions] == fold
        if not held_out.any() or not _has_every_class(examples[~held_out], len(classes)):
            continue
        rival = fit(classes, recordings[0].rate, floor, examples[~held_out])
        guesses = rival.probabilities(examples.windows[held_out]).argmax(axis=1)
        cued = examples.classes[held_out]
        np.add.at(confusion, (cued, guesses), 1)
        if examples.repetition_signals:
            outcomes += _outcomes(rival, [spans[i] for i in np.flatnonzero(folds == fold)])
        else:  # clips of one window cannot be streamed
            outcomes += [(classes[i], classes[j]) for i, j in zip(cued, guesses, strict=True)]
    scores = _scores([name for name in classes if name != REST], outcomes)
    shares = confusion / np.maximum(confusion.sum(axis=1, keepdims=True), 1)
    problems = _problems(classes, shares.tolist(), scores)
    doubtful = list(dict.fromkeys(gesture for group in problems for gesture in group))
    like_rest = [
        name
        for k, name in enumerate(classes)
        if classes[0] == REST != name and shares[0, k] > LIKE_REST_SHARE * shares[k, k]
    ]
    return Verdict(scores, list(problems.values()), doubtful, 0, like_rest)


def _in_parts(spans: Sequence[Span], labels: set[str]) -> Iterator[Span]:
    for span in spans:
        count = FOLDS if span.label in labels else 1
        edges = [span.start + len(span) * i // count for i in range(count + 1)]
        yield from (Span(start, stop, span.label) for start, stop in pairwise(edges))


def _outcomes(
    model: Model, spans: Sequence[tuple[Recording, Span]], least_effort: float = 0.0
) -> list[tuple[str, str]]:
    """Each gesture's label, and what it was taken for. Of very many, some from all over."""
    outcomes = []
    for gesture in model.gestures:
        own = [(recording, span) for recording, span in spans if span.label == gesture]
        some = own[:: 1 + len(own) // (_MOST_TRIED + 1)]
        outcomes += [(gesture, recognised_as(model, *each, least_effort)) for each in some]
    return outcomes


def _scores(gestures: Sequence[str], outcomes: list[tuple[str, str]]) -> dict[str, tuple[int, int]]:
    return {
        gesture: (outcomes.count((gesture, gesture)), sum(cued == gesture for cued, _ in outcomes))
        for gesture in gestures
    }


def recognised_as(model: Model, recording: Recording, span: Span, least_effort: float = 0.0) -> str:
    """What the live decoder mostly showed during the span, starting a second before it.

    Rest must have lasted longer than a tap to count against a gesture, as a tap's tail is rest.
    """
    lead, delay = round(recording.rate), round(DECODER_DELAY_SECONDS * recording.rate)
    start = max(0, span.start - lead)
    decisions = predict(model, recording.cut(start, span.stop + delay))
    shown = Counter(
        d.gesture if d.effort >= least_effort else REST
        for d in decisions
        if start + d.sample > span.start + delay
    )
    shown[REST] -= round(TAP_SECONDS * recording.rate) // hop_length(recording.rate)
    return shown.most_common(1)[0][0]


def _folds(spans: Sequence[Span]) -> list[int]:
    """Each gesture's repetitions take turns; a rest goes with the gesture after it.

    Where each class is a file of its own, that would put all rests in one fold.
    """
    seen: Counter[str] = Counter()
    folds = []
    fold = 0
    for span in reversed(spans):
        if span.label != REST:
            fold = seen[span.label] % FOLDS
            seen[span.label] += 1
        folds.append(fold)
    folds.reverse()
    rests = [i for i, span in enumerate(spans) if span.label == REST]
    if len({folds[i] for i in rests}) == 1:
        for turn, i in enumerate(rests):
            folds[i] = turn % FOLDS
    return folds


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


def retrain(
    rounds: Sequence[Recording],
    recalibrations: Sequence[Recording],
    classes: tuple[str, ...],
    classifier: str,
    progress: Callable[[float], None],
) -> Model:
    """Learn the calibration, and then the quick ones since, as they were learnt at the time."""
    recordings, _ = without_slips([at_true_onsets(recording) for recording in rounds])
    _, floor, examples = prepare(recordings, classifier, classes=classes, find_onsets=False)
    model = fit(classes, rounds[0].rate, floor, examples, classifier, progress=progress)
    for recording in recalibrations:
        with suppress(ModelError):  # it belongs to a calibration that was undone
            model = adapt(model, [recording]).model
    return model
