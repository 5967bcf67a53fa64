"""Learning what a person's daily life looks like, so that gesture control can ignore it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.model import Model
from gestures.recognition.statistics.examples import Windows
from gestures.recognition.statistics.patterns import Patterns
from gestures.recordings.recording import Recording, Span
from gestures.signal.filters import input_filter
from gestures.signal.windows import hop_length, window_length, windows_ending_at
from gestures.vocabulary import REST

LEAST_SECONDS = 15.0  # longer than any pause in a calibration
RESTLESS_RISE = 1.5  # over the relaxed arm, of the louder quarter of the windows
NEWEST_SHARE = 0.5
_MOST_WINDOWS = 5000


def split_off_ordinary(
    model: Model, recordings: Sequence[Recording]
) -> tuple[Patterns | None, list[Recording]]:
    """Long stretches labelled rest in which the arm was busy, and the recordings without them."""
    found, remainder = [], []
    for recording in recordings:
        start = 0
        for span in recording.spans if REST in model.classes else ():
            if span.label.casefold() != REST or len(span) < LEAST_SECONDS * model.rate:
                continue
            features = _features(model, recording, span)
            loud = np.percentile(np.exp(features[:, : model.channels]).mean(axis=1), 75)
            if loud > RESTLESS_RISE * model.rest_amplitudes.mean():
                found.append(features)
                remainder += [recording.cut(start, span.start)] * (span.start > start)
                start = span.stop
        remainder += [recording.cut(start) if start else recording] * (start < len(recording))
    if not found:
        return None, list(recordings)
    features = np.concatenate(found)
    return Patterns.measure(features, np.zeros(len(features), int), 1, model.channels), remainder


def with_ordinary(model: Model, today: Patterns) -> Model:
    """Each teaching adds to the earlier ones."""
    known = model.statistics.ordinary
    ordinary = today if known is None else known.blended(today, np.array([NEWEST_SHARE]))
    return Model(replace(model.statistics, ordinary=ordinary), model.classifier)


def learn_ordinary(model: Model, recording: Recording) -> Model | None:
    """From a recording that is all labelled rest. None if the arm hardly moved."""
    today, _ = split_off_ordinary(model, [recording])
    return with_ordinary(model, today) if today else None


def _features(model: Model, recording: Recording, span: Span) -> Floats:
    known, length = model.statistics, window_length(model.rate)
    samples = recording.samples[span.start : span.stop]
    filtered = input_filter(model.channels, model.rate, is_level=known.is_level)(samples)
    ends = np.arange(length, len(span) + 1, max(hop_length(model.rate), len(span) // _MOST_WINDOWS))
    return Windows.of(windows_ending_at(filtered, ends, length), model.rate, known.floor).features
