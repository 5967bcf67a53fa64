"""Labelled recordings in, a model out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gestures.errors import ModelError
from gestures.recognition.classifiers import (
    DEFAULT_CLASSIFIER,
    Training,
    classifier_named,
    settings_of,
)
from gestures.recognition.model import Model
from gestures.recognition.onsets import baseline_of
from gestures.recognition.statistics.class_statistics import (
    ClassStatistics,
    Patterns,
    Phases,
    expected_means,
)
from gestures.recognition.statistics.examples import Examples, collect_examples
from gestures.recognition.statistics.population import Population, shipped_population
from gestures.recordings.compatibility import require_alike, require_known_rate
from gestures.recordings.recording import Recording, as_recordings
from gestures.vocabulary import REST, join_words

MAX_CLASSES = 100
_FLOOR_SHARE = 1e-3  # of the training signal's mean step from one sample to the next
# Of its resting level. A sensor may stand quite still at rest, and any ripple would then be a move.
_ENVELOPE_FLOOR_SHARE = 0.02

PopulationChoice = Callable[[int, float], Population | None]


def train(
    recordings: Sequence[Recording],
    classifier: str = DEFAULT_CLASSIFIER,
    *,
    population: PopulationChoice = shipped_population,
    progress: Callable[[float], None] = lambda share: None,
) -> Model:
    """Train on recordings whose labels may be cue times; the true onsets are found here.

    `population(channels, rate)` gives how other people's arms vary, or None.
    `progress` is told the share done; an exception from it cancels the training.
    """
    settings_of(classifier)  # a mistake in it is told before the work
    recordings = as_recordings(recordings)
    require_known_rate(recordings)
    classes, floor, examples = prepare(recordings, classifier)
    rate = recordings[0].rate
    return fit(classes, rate, floor, examples, classifier, population, progress=progress)


def prepare(
    recordings: Sequence[Recording],
    classifier: str = DEFAULT_CLASSIFIER,
    *,
    classes: tuple[str, ...] = (),
    find_onsets: bool = True,
) -> tuple[tuple[str, ...], float, Examples]:
    """Check the recordings, and return their classes, amplitude floor and labelled windows.

    `classes` fixes their order; by default it is the order in which they appear.
    """
    kind = classifier_named(classifier)
    require_alike(recordings)
    classes = classes or classes_of(recordings)
    steps = [
        np.abs(np.diff(r.samples, axis=0), dtype=float).mean() for r in recordings if len(r) > 1
    ]
    if not any(steps):
        raise ModelError("The signal is flat. Check the contact with the skin, and record again.")
    floor, is_envelope = _FLOOR_SHARE * float(np.mean(steps)), recordings[0].is_envelope
    baseline = baseline_of(recordings) if is_envelope else None
    if baseline is not None:
        floor = max(floor, _ENVELOPE_FLOOR_SHARE * float(baseline.level.min()))
    examples = collect_examples(
        recordings,
        classes,
        floor,
        kind.window_seconds,
        find_onsets=find_onsets,
        onset_seconds=kind.onset_seconds,
        is_envelope=is_envelope,
        baseline=baseline,
    )
    return classes, floor, examples


def fit(
    classes: tuple[str, ...],
    rate: float,
    floor: float,
    examples: Examples,
    classifier: str = DEFAULT_CLASSIFIER,
    population: PopulationChoice = shipped_population,
    *,
    progress: Callable[[float], None] = lambda share: None,
    validation: Examples | None = None,
) -> Model:
    statistics_of = partial(_statistics, classes, rate, floor, population)
    statistics = statistics_of(examples)
    training = Training(settings_of(classifier), statistics_of, progress, validation)
    return Model(statistics, classifier_named(classifier).fit(statistics, examples, training))


def _statistics(
    classes: tuple[str, ...],
    rate: float,
    floor: float,
    population: PopulationChoice,
    examples: Examples,
) -> ClassStatistics:
    channels = examples.windows.signal.shape[1]
    patterns = Patterns.measure(examples.windows.features, examples.classes, len(classes), channels)
    scarce = [repr(name) for name, count in zip(classes, patterns.counts, strict=True) if not count]
    if scarce:
        raise ModelError(
            f"There is too little signal labelled {join_words(scarce[:8])}. "
            "Record at least a second of each class, or correct the label if it is a slip."
        )
    is_like_others = examples.is_ring and not examples.is_envelope  # as in the population
    others = population(channels, rate) if is_like_others else None
    statistics = ClassStatistics(
        classes,
        rate,
        floor,
        patterns,
        others,
        Phases.unknown(patterns),
        is_envelope=examples.is_envelope,
        is_unfiltered=examples.is_envelope,
        baseline=examples.baseline,
        is_ring=examples.is_ring,
    )
    return replace(statistics, phases=_phases(statistics, examples))


def _phases(statistics: ClassStatistics, examples: Examples) -> Phases:
    patterns = statistics.patterns
    trend = np.atleast_2d(np.cov(examples.windows.trend, rowvar=False))
    phases = replace(statistics.phases, trend=trend)
    if examples.transitions is None:
        return phases
    return phases.learnt(examples.transitions, expected_means(patterns, statistics.rest_features))


def classes_of(recordings: Sequence[Recording]) -> tuple[str, ...]:
    """The labels in order of appearance, rest first."""
    spellings: dict[str, str] = {}
    for recording in recordings:
        for span in recording.spans:
            spellings.setdefault(span.label.casefold(), span.label)
    if not spellings:
        raise ModelError(
            "The recordings have no labels. Add a `label` column that names the gesture "
            f"on each row, with `{REST}` for the relaxed arm. If there is one under another "
            "name, give --label-column. If each file is one gesture, give --labels-from name."
        )
    if len(spellings) < 2:
        raise ModelError(
            f"The only label is {next(iter(spellings.values()))!r}. "
            f"Training needs two or more, such as `{REST}` and one gesture."
        )
    if len(spellings) > MAX_CLASSES:
        raise ModelError(
            f"There are {len(spellings)} different labels, and the limit is {MAX_CLASSES}. "
            "Check that the label column holds gesture names."
        )
    gestures = tuple(label for key, label in spellings.items() if key != REST)
    return (REST, *gestures) if REST in spellings else gestures
