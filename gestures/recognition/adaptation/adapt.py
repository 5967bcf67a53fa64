"""Bringing a model up to date with a later wearing of the band."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.recognition.adaptation.alignment import placement_from_labels
from gestures.recognition.adaptation.daily_life import (
    LEAST_SECONDS,
    split_off_daily_life,
    with_daily_life,
)
from gestures.recognition.adaptation.unlabelled import name_stretches, steady_stretches
from gestures.recognition.model import Model
from gestures.recognition.onsets import labelled
from gestures.recognition.parameters import ADAPTATION
from gestures.recognition.statistics.class_statistics import Patterns, expected_means
from gestures.recognition.statistics.examples import Examples, collect_examples
from gestures.recordings.recording import Recording, as_recordings
from gestures.signal.envelope import resting_amplitude
from gestures.signal.features import gain_direction
from gestures.signal.placement import Placement
from gestures.signal.windows import window_length, windows_ending_at
from gestures.vocabulary import REST, join_words

FAILED_SHARE = 0.5  # of a recording
_LEAST_REST_SECONDS = 1.0


@dataclass(frozen=True)
class Adaptation:
    """The new model, how the band sat, and the classes that were relearnt."""

    model: Model
    placement: Placement
    relearnt: tuple[str, ...]
    has_daily_life: bool = False
    """Whether some of the signal was learnt as that."""


def adapt(model: Model, recordings: Sequence[Recording]) -> Adaptation:
    """Follow the band to its new placement, and blend in the new signal.

    The recordings come from one wearing. They may label every gesture, some, or nothing. A long
    stretch of a busy arm that is labelled rest is learnt as daily life.
    """
    recordings = as_recordings(recordings)
    _require_suitable(model, recordings)
    daily_life, remainder = split_off_daily_life(model, recordings)
    model = with_todays_baseline(model, remainder)
    labels = {name.casefold() for each in remainder for name in each.label_counts()}
    if labels and REST not in labels:  # then that is all there is of today's rest, however tense
        remainder = list(recordings)
    result = _from_gestures(model, remainder) if remainder else None
    if daily_life is not None:
        result = result or Adaptation(model, Placement(), ())
        relearnt = tuple(dict.fromkeys((REST, *result.relearnt)))
        return Adaptation(
            with_daily_life(result.model, daily_life), result.placement, relearnt, True
        )
    if result is None:
        raise ModelError(
            "No held gesture was found, so nothing shows how the band sits. "
            "Record at least one gesture, held for two seconds or more. To teach daily life, "
            f"label {LEAST_SECONDS:g} seconds or more of a busy arm `{REST}`."
        )
    return result


def turned(model: Model, placement: Placement) -> Model:
    """The model as it fits a band in this placement, with nothing learnt."""
    return update(model, _no_examples(model), placement, 0.0).model


def with_todays_baseline(model: Model, recordings: Sequence[Recording]) -> Model:
    """An envelope sensor rests at another level each time that it is stuck on."""
    baseline = model.statistics.baseline
    if baseline is None or not recordings:
        return model
    relaxed = labelled(recordings, REST)
    if len(relaxed) < _LEAST_REST_SECONDS * model.rate:
        return model
    baseline = replace(baseline, rest=resting_amplitude(relaxed))
    return replace(model, statistics=replace(model.statistics, baseline=baseline))


def _from_gestures(model: Model, recordings: Sequence[Recording]) -> Adaptation | None:
    known = examples_for(model, [r for r in recordings if r.spans] or [recordings[0]])
    today = measure(model, known)
    seen = np.flatnonzero(today.counts)
    result = None
    if any(model.classes[k] != REST for k in seen):
        means = _without_tone(model, today) if _is_tenser(model, today) else today.means
        placement = placement_from_labels(model.statistics, seen, means[seen])
        result = update(model, known, placement, ADAPTATION.newest_share)
        recordings = [recording for recording in recordings if not recording.spans]
    stretches = steady_stretches(model, [part for r in recordings for part in _unlabelled(r)])
    if len(stretches):
        if result is None:
            placement, guessed = name_stretches(model.statistics, stretches)
        else:
            placement, guessed = name_stretches(result.model.statistics, stretches, (Placement(),))
        if result is not None:
            return _followed_by(
                result, update(result.model, guessed, placement, ADAPTATION.guessed_share)
            )
        if _shows_a_gesture(model, guessed):
            return update(model, guessed, placement, ADAPTATION.guessed_share)
    return result


def _is_tenser(model: Model, today: Patterns) -> bool:
    if not (model.statistics.has_rest and today.counts[0]):
        return False
    rise = (today.amplitudes[0] - model.rest_amplitudes).mean()
    return bool(
        rise
        > max(
            ADAPTATION.tense * model.usual_rise,
            ADAPTATION.tense_over_rest * model.rest_amplitudes.mean(),
        )
    )


def _without_tone(model: Model, today: Patterns) -> Floats:
    """Today's means over a rest as quiet as the model's, and alike all round the arm."""
    gain = gain_direction(model.channels)
    rings = model.statistics.rest_features.reshape(-1, model.channels).mean(axis=1)
    even = gain * rings.repeat(model.channels)
    return replace(model.statistics, patterns=today).over(even).patterns.means


def examples_for(model: Model, recordings: Sequence[Recording]) -> Examples:
    known, seconds = model.statistics, model.classifier.window_seconds
    return collect_examples(
        recordings,
        model.classes,
        known.floor,
        seconds,
        is_envelope=known.is_unfiltered,
        baseline=known.baseline,
    )


def _no_examples(model: Model) -> Examples:
    return examples_for(model, [Recording(np.zeros((0, model.channels)), model.rate)])


def measure(model: Model, examples: Examples) -> Patterns:
    features, classes = examples.windows.features, examples.classes
    return Patterns.measure(features, classes, len(model.classes), model.channels)


def update(model: Model, examples: Examples, placement: Placement, share: float) -> Adaptation:
    """Move the model to `placement`, and let `examples` count for `share` of their classes."""
    patterns, today = model.statistics.patterns.moved(placement), measure(model, examples)
    if _is_tenser(model, today):  # so that old and new, and gestures not shown, share one rest
        patterns = replace(model.statistics, patterns=patterns).over(today.means[0]).patterns
    is_gesture = np.array([name != REST for name in model.classes])
    recorded = is_gesture & (today.counts > 0)
    change = (today.means - patterns.means)[recorded].sum(axis=0) / (recorded.sum() + 1)
    shift = ADAPTATION.common_share * share * change * is_gesture[:, None]
    patterns = replace(patterns, means=patterns.means + shift)
    patterns = patterns.blended(
        today, share * today.counts / (today.counts + ADAPTATION.few_windows)
    )
    daily_life = model.statistics.daily_life and model.statistics.daily_life.moved(placement)
    lessons = examples[(today.counts[examples.classes] > 0) & (share > 0)]
    statistics = replace(model.statistics, patterns=patterns, daily_life=daily_life)
    phases = statistics.phases.moved(placement)
    if lessons.transitions is not None:
        expected = expected_means(patterns, statistics.rest_features)
        phases = phases.relearnt(lessons.transitions, expected, share)
    statistics = replace(statistics, phases=phases)
    adapted = Model(statistics, model.classifier.adapted(statistics, lessons, placement))
    return Adaptation(
        adapted, placement, tuple(model.classes[k] for k in np.flatnonzero(today.counts))
    )


def with_classifier_of(trained: Model, current: Model) -> Model:
    """`current`, but deciding with a classifier that was trained on an earlier wearing."""
    if trained.statistics.baseline is not None and current.statistics.baseline is None:
        return trained  # it learnt from other amplitudes than those of `current`
    current = with_phases_of(trained, current)
    known, placement = current.statistics, _placement_since(trained, current)
    return Model(known, trained.classifier.adapted(known, _no_examples(trained), placement))


def with_phases_of(trained: Model, current: Model) -> Model:
    """`current`, with the phases of a model of an earlier wearing if it has none of its own."""
    if current.statistics.phases.is_trained or not trained.statistics.phases.is_trained:
        return current
    if (
        trained.statistics.is_unfiltered
    ):  # `current` filtered the envelope away, so nothing of it fits
        return trained
    phases = trained.statistics.phases.moved(_placement_since(trained, current))
    return Model(replace(current.statistics, phases=phases), current.classifier)


def _placement_since(earlier: Model, now: Model) -> Placement:
    means = now.statistics.patterns.means
    return placement_from_labels(earlier.statistics, np.arange(len(means)), means)


def require_sound_electrodes(model: Model, recordings: Sequence[Recording]) -> None:
    """Refuse to learn from a failed electrode, which would spoil the model for when it works."""
    length = window_length(model.rate)
    worked_before = model.statistics.connected
    for recording in recordings:
        model.require_recording(recording)
        if doubt := model.unit_warning(recording):
            raise ModelError(doubt)
        raw = windows_ending_at(
            recording.samples, np.arange(length, len(recording), length), length
        )
        failed = (~model.electrode_watch(recovery=10)(raw)).sum(axis=0) > FAILED_SHARE * len(raw)
        if (failed & worked_before).any():
            numbers = [str(channel + 1) for channel in np.flatnonzero(failed & worked_before)]
            raise ModelError(
                f"{recording.name} is flat or saturated on electrode {join_words(numbers)}. "
                "See that every electrode touches the skin, and record again."
            )


def _unlabelled(recording: Recording) -> list[Recording]:
    """The parts between the labels. What is labelled rest must never be guessed to be a gesture."""
    starts = [0, *(span.stop for span in recording.spans)]
    stops = [*(span.start for span in recording.spans), len(recording)]
    return [recording.cut(a, b) for a, b in zip(starts, stops, strict=True) if b > a]


def _shows_a_gesture(model: Model, guessed: Examples) -> bool:
    today, rest = measure(model, guessed), model.rest_amplitudes.mean()
    rise, usual = (
        each.amplitudes.mean(axis=1) - rest for each in (today, model.statistics.patterns)
    )
    is_gesture = np.array([name != REST for name in model.classes])
    return bool((is_gesture & (today.counts > 0) & (rise > ADAPTATION.least_effort * usual)).any())


def _followed_by(first: Adaptation, second: Adaptation) -> Adaptation:
    relearnt = tuple(dict.fromkeys(first.relearnt + second.relearnt))
    return Adaptation(second.model, first.placement, relearnt)


def _require_suitable(model: Model, recordings: Sequence[Recording]) -> None:
    if not recordings:
        raise ModelError("There is nothing to adapt to. Give at least one recording.")
    require_sound_electrodes(model, recordings)
    known = {name.casefold() for name in model.classes} | {REST}
    for recording in recordings:
        unknown = [repr(name) for name in recording.label_counts() if name.casefold() not in known]
        if unknown:
            raise ModelError(
                f"{recording.name} has the label {join_words(unknown[:8])}, but the model knows "
                f"only {join_words(list(model.classes))}. Correct the label, or train a new model. "
                "If it means the relaxed arm, give it with --rest."
            )
