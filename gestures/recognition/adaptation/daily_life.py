"""Learning what a person's daily life looks like, so that gesture control can ignore it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.adaptation.alignment import placement_from_labels
from gestures.recognition.model import Model
from gestures.recognition.statistics.class_statistics import Patterns
from gestures.recognition.statistics.examples import Windows
from gestures.recordings.recording import Recording, Span
from gestures.signal.features import gain_direction
from gestures.signal.windows import hop_length, window_length, windows_ending_at
from gestures.vocabulary import REST

LEAST_SECONDS = 15.0  # longer than any pause in a calibration
# A busy arm's loudest tenth is this far over the relaxed arm, or over its own quietest tenth.
OVER_REST, OVER_QUIET = 1.5, 2.0
NEWEST_SHARE = 0.5
_MOST_WINDOWS = 5000
_CLEAR_RISE = 1.35  # on some electrode; a gesture below it may not have been made
_EVEN_REST = 0.05  # so alike all round the arm, rest cannot show a turn
_OTHER_UNIT = 10.0  # days differ by a few times


def split_off_daily_life(
    model: Model, recordings: Sequence[Recording]
) -> tuple[Patterns | None, list[Recording]]:
    """Long stretches labelled rest in which the arm was busy, and the recordings without them."""
    found: list[Floats] = []
    remainder: list[Recording] = []
    for recording in recordings:
        rests = [s for s in recording.spans if s.label.casefold() == REST and REST in model.classes]
        if len(rests) == len(recording.spans):  # then what is unlabelled is more of the same
            if busy := _if_busy(model, recording, rests):
                found += busy
            else:
                remainder.append(recording)
            continue
        start = 0
        for span in rests:
            if busy := _if_busy(model, recording, [span]):
                found += busy
                if span.start > start:
                    remainder.append(recording.cut(start, span.start))
                start = span.stop
        if start < len(recording):
            remainder.append(recording.cut(start) if start else recording)
    if not found:
        return None, list(recordings)
    features = np.concatenate(found)
    return Patterns.measure(features, np.zeros(len(features), int), 1, model.channels), remainder


def with_daily_life(model: Model, today: Patterns) -> Model:
    """Each teaching adds to the earlier ones."""
    known = model.statistics.daily_life
    daily_life = today if known is None else known.blended(today, np.array([NEWEST_SHARE]))
    return Model(replace(model.statistics, daily_life=daily_life), model.classifier)


def with_daily_life_of(earlier: Model | None, model: Model) -> Model:
    """A new calibration, with the daily life that was taught before it.

    That is turned to how the band sits now, by rest and the gestures that both have.
    """
    if earlier is None or (daily_life := earlier.statistics.daily_life) is None:
        return model
    is_alike = (earlier.channels, earlier.is_envelope) == (model.channels, model.is_envelope)
    if not is_alike or REST not in model.classes:
        return model
    before, now = _clear_classes(earlier), _clear_classes(model)
    shared = np.array([before[name] for name in before if name in now])
    means = model.statistics.patterns.means[[now[name] for name in before if name in now]]
    gain = (means - earlier.statistics.patterns.means[shared])[:, : model.channels].mean()
    shift = gain * gain_direction(model.channels) if abs(gain) > np.log(_OTHER_UNIT) else 0.0
    moved = daily_life
    if len(shared) > 1 or np.log(model.rest_amplitudes).std() > _EVEN_REST:
        moved = daily_life.moved(placement_from_labels(earlier.statistics, shared, means - shift))
    return with_daily_life(model, replace(moved, means=moved.means + shift))


def _clear_classes(model: Model) -> dict[str, int]:
    """Name -> number, of rest and of the gestures that stand out from it."""
    rises = (model.statistics.patterns.amplitudes / model.rest_amplitudes).max(axis=1)
    return {
        name.casefold(): k
        for k, name in enumerate(model.classes)
        if name == REST or rises[k] > _CLEAR_RISE
    }


def learn_daily_life(model: Model, recording: Recording) -> Model | None:
    """From a recording that is all labelled rest. None if the arm hardly moved."""
    today, _ = split_off_daily_life(model, [recording])
    return with_daily_life(model, today) if today else None


def _if_busy(model: Model, recording: Recording, spans: Sequence[Span]) -> list[Floats]:
    """The features of each span, if together they are long and busy enough."""
    spans = [span for span in spans if len(span) >= window_length(model.rate)]
    if sum(map(len, spans)) < LEAST_SECONDS * model.rate:
        return []
    parts = [_features(model, recording, span) for span in spans]
    loudness = np.exp(np.concatenate(parts)[:, : model.channels]).mean(axis=1)
    quiet, loud = np.percentile(loudness, [10, 90])
    is_busy = loud > min(OVER_REST * model.rest_amplitudes.mean(), OVER_QUIET * quiet)
    return parts if is_busy else []


def _features(model: Model, recording: Recording, span: Span) -> Floats:
    known, length = model.statistics, window_length(model.rate)
    samples = recording.samples[span.start : span.stop]
    filtered = known.input_filter()(samples)
    ends = np.arange(length, len(span) + 1, max(hop_length(model.rate), len(span) // _MOST_WINDOWS))
    return Windows.of(windows_ending_at(filtered, ends, length), model.rate, known.floor).features
