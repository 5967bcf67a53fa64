"""Teaching ArmIn. Its model is the taps' features, from which the classifier is made on loading."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import msgspec
import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io.archive import Arrays, group
from gestures.recordings.keys import ALPHABET, Keystroke, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.signal.windows import Windower
from gestures.typing.amplitudes import course_features
from gestures.typing.armin.classifiers import Kind, select_features
from gestures.typing.armin.denoising import Filters, eemd_denoised, wavelet_denoised
from gestures.typing.armin.features import CHOSEN, FEATURES, tap_features
from gestures.typing.armin.threshold import (
    activity,
    best_threshold,
    spans_by_threshold,
    window_and_hop,
)
from gestures.typing.model import TypingModel
from gestures.typing.phases import TapPhases, labelled_frames, samples_of

NOISE_SHARE = 0.05  # of the typing's RMS: the wavelet threshold
_MOST_TAPS = 4000
WORD_PAUSE_SECONDS = 0.8
_LONGEST_PERCENTILE = 97  # of the taught taps' lengths; the others were probably found wrongly
_REMEMBERED_TAPS = 80  # of each key, so that a model that goes on learning stops growing

Spans = Sequence[Sequence[tuple[int, int] | None]]
"""For each recording and key-down, the samples of its tap."""


@dataclass(frozen=True)
class ArmInSettings:
    """`features` are the paper's six, all 24, or the best subset by cross-validation. With
    `paper`, taps are found by a threshold and not by their phases."""

    classifier: Kind = "svm"
    features: Literal["six", "all", "select"] = "six"
    eemd: bool = False
    mains: Literal[50, 60] = 50
    paper: bool = False


def features_of(tap: Floats, rate: float, names: Sequence[str], *, eemd: bool) -> Floats:
    """Filtered and scaled `(samples, channels) -> (features, 2 x channels)`.

    Each half has its own, because reaching for a key and pressing it use other muscles.
    """
    denoised = (eemd_denoised if eemd else wavelet_denoised)(tap, NOISE_SHARE)
    return np.hstack([tap_features(half, rate, names) for half in np.array_split(denoised, 2)])


def vector_of(tap: Floats, features: Floats, finder: Arrays) -> Floats:
    """What the classifier is given: a tap's `features_of`, and in Flexbeat's recipe its course."""
    course = np.zeros(0) if "threshold" in finder else course_features(tap)
    return np.concatenate([features.ravel(), course])


def fit_armin(recordings: Sequence[Recording], settings: ArmInSettings) -> Arrays:
    channels, rate = recordings[0].channels, recordings[0].rate
    if sum(len(recording.spans) for recording in recordings) > _MOST_TAPS:
        raise ModelError(f"ArmIn is for at most {_MOST_TAPS} single taps. Use the ctc method.")
    signals = [Filters(channels, rate, settings.mains)(r.samples) for r in recordings]
    scale = float(np.sqrt(np.mean(np.concatenate(signals) ** 2)))
    if not scale > 0:
        raise ModelError("The signal is flat. Check that the band touches the skin; record again.")
    signals, keys = [signal / scale for signal in signals], [keystrokes_of(r) for r in recordings]
    finder, spans = (_by_threshold if settings.paper else _by_phases)(signals, keys, rate, None)
    taps, classes = _cut(signals, keys, spans, rate)
    # Someone who rests longer than the paper's pause between letters needs a longer one.
    pauses = [(b[0] - a[1]) / rate for each in spans for a, b in pairwise(filter(None, each))]
    if len(set(classes)) < 2:
        raise ModelError("Fewer than two keys have a tap of their own. Teach single, slow taps.")
    names: tuple[str, ...] = CHOSEN if settings.features == "six" else FEATURES
    features = np.array([features_of(tap, rate, names, eemd=settings.eemd) for tap in taps])
    if settings.features == "select":
        names = select_features(settings.classifier, features, np.array(classes))
        features = features[:, [FEATURES.index(name) for name in names]]
    return finder | {
        "settings": np.frombuffer(msgspec.json.encode(settings), np.uint8),
        "scale": np.array(scale),
        "word_pause": np.array(max(WORD_PAUSE_SECONDS, 2 * float(np.median(pauses or [0])))),
        "names": np.array(names),
        "vectors": np.array(
            [vector_of(*each, finder) for each in zip(taps, features, strict=True)]
        ),
        "classes": np.array(classes),
    }


def extend_armin(model: TypingModel, recordings: Sequence[Recording]) -> Arrays:
    """With more taps of its keys, in place of each key's oldest once it has enough."""
    arrays, rate, settings = model.arrays, model.rate, settings_in(model.arrays)
    signals: list[Floats] = [
        Filters(model.channels, rate, settings.mains)(each.samples) / arrays["scale"]
        for each in recordings
    ]
    keys = [keystrokes_of(each) for each in recordings]
    finder, spans = (_by_threshold if "threshold" in arrays else _by_phases)(
        signals, keys, rate, model
    )
    taps, classes = _cut(signals, keys, spans, rate)
    names = arrays["names"].tolist()
    new = [
        vector_of(tap, features_of(tap, rate, names, eemd=settings.eemd), arrays) for tap in taps
    ]
    vectors, numbers = (
        np.vstack([arrays["vectors"], *new]),
        np.array([*arrays["classes"], *classes]),
    )
    kept = np.zeros(len(numbers), bool)
    for k, count in zip(*np.unique(arrays["classes"], return_counts=True), strict=True):
        kept[np.flatnonzero(numbers == k)[-max(count, _REMEMBERED_TAPS) :]] = True
    return arrays | finder | {"vectors": vectors[kept], "classes": numbers[kept]}


def settings_in(arrays: Arrays) -> ArmInSettings:
    return msgspec.convert(json.loads(arrays["settings"].tobytes()), ArmInSettings)


def _by_phases(
    signals: list[Floats], keys: list[list[Keystroke]], rate: float, earlier: TypingModel | None
) -> tuple[Arrays, Spans]:
    """What finds taps in a stream, and where each key's tap lies."""
    if earlier is None:
        taught = {key for typed in keys for _, key in typed}
        known = "".join(key for key in ALPHABET if key in taught)
        phases, taps = TapPhases.learn(*labelled_frames(signals, keys, rate, known))
        lengths = [tap[1] - tap[0] for each in taps for tap in each if tap]
        longest = np.array(np.percentile(lengths or [0], _LONGEST_PERCENTILE))
    else:
        frames = labelled_frames(signals, keys, rate, earlier.keys)
        phases, taps = TapPhases(**group(earlier.arrays, "phases/")).relearnt(*frames)
        longest = earlier.arrays["longest_tap"]
    spans = [[tap and samples_of(tap, rate) for tap in each] for each in taps]
    arrays = {f"phases/{name}": array for name, array in vars(phases).items()}
    return arrays | {"longest_tap": longest}, spans


def _by_threshold(
    signals: list[Floats], keys: list[list[Keystroke]], rate: float, earlier: TypingModel | None
) -> tuple[Arrays, Spans]:
    windows = (Windower(signal.shape[1], *window_and_hop(rate))(signal)[0] for signal in signals)
    activities = [activity(each) for each in windows]
    threshold = (
        float(earlier.arrays["threshold"]) if earlier else best_threshold(activities, keys, rate)
    )
    spans = [
        spans_by_threshold(own > threshold, typed, rate)
        for own, typed in zip(activities, keys, strict=True)
    ]
    return {"threshold": np.array(threshold)}, spans


def _cut(
    signals: list[Floats], keys: list[list[Keystroke]], spans: Spans, rate: float
) -> tuple[list[Floats], list[int]]:
    """Each tap's signal, and the number of its key."""
    taps, classes, shortest = [], [], 2 * window_and_hop(rate)[1]
    for signal, typed, own in zip(signals, keys, spans, strict=True):
        for span, (_, key) in zip(own, typed, strict=True):
            if span and len(tap := signal[max(0, span[0]) : span[1]]) >= shortest:
                taps.append(tap)
                classes.append(ALPHABET.index(key))
    return taps, classes
