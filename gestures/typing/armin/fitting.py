"""Teaching ArmIn. Its model is the taps' features, from which the classifier is made on loading."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import msgspec
import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.errors import ModelError
from gestures.io.archive import Arrays
from gestures.recordings.keys import ALPHABET, Keystroke, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.signal.windows import Windower
from gestures.typing.armin.classifiers import Kind, select_features
from gestures.typing.armin.denoising import Filters, eemd_denoised, wavelet_denoised
from gestures.typing.armin.features import CHOSEN, FEATURES, tap_features
from gestures.typing.armin.onsets import Segmenter, activity, window_and_hop

HOME_KEYS = ("asdf", "jkl")  # the threshold is set from the first of these that was typed
NOISE_SHARE = 0.05  # of the typing's RMS: the wavelet threshold
_AROUND_SECONDS = (0.3, 0.6)  # a tap's span before and after its key-down
_MOST_TAPS = 4000
_THRESHOLD_SHARES = (0.5, 0.4, 0.6, 0.3, 0.75, 0.22, 0.9, 0.15)  # the paper's is the first
_RESTING_PERCENTILE = 20
WORD_PAUSE_SECONDS = 0.8


@dataclass(frozen=True)
class ArmInSettings:
    """`features` are the paper's six, all 24, or the best subset by cross-validation."""

    classifier: Kind = "svm"
    features: Literal["six", "all", "select"] = "six"
    eemd: bool = False
    mains: Literal[50, 60] = 50


def features_of(tap: Floats, rate: float, names: Sequence[str], *, eemd: bool) -> Floats:
    """Filtered and scaled `(samples, channels) -> (features, 2 x channels)`.

    Each half has its own, because reaching for a key and pressing it use other muscles.
    """
    denoised = (eemd_denoised if eemd else wavelet_denoised)(tap, NOISE_SHARE)
    return np.hstack([tap_features(half, rate, names) for half in np.array_split(denoised, 2)])


def fit_armin(recordings: Sequence[Recording], settings: ArmInSettings) -> Arrays:
    channels, rate = recordings[0].channels, recordings[0].rate
    if sum(len(recording.spans) for recording in recordings) > _MOST_TAPS:
        raise ModelError(f"ArmIn is for at most {_MOST_TAPS} single taps. Use the ctc method.")
    signals = [Filters(channels, rate, settings.mains)(r.samples) for r in recordings]
    scale = float(np.sqrt(np.mean(np.concatenate(signals) ** 2)))
    if not scale > 0:
        raise ModelError("The signal is flat. Check that the band touches the skin; record again.")
    signals, keys = [signal / scale for signal in signals], [keystrokes_of(r) for r in recordings]
    window, hop = window_and_hop(rate)
    levels = [activity(Windower(channels, window, hop)(signal)[0]) for signal in signals]
    threshold = _threshold(levels, keys, rate)
    taps, classes, pauses = [], [], list[float]()
    for signal, level, typed in zip(signals, levels, keys, strict=True):
        spans = _spans(level > threshold, typed, rate)
        # Someone who rests longer than the paper's pause between letters needs a longer one.
        pauses += [(after[0] - before[1]) / rate for before, after in pairwise(spans)]
        for (start, stop), (_, key) in zip(spans, typed, strict=True):
            if len(tap := signal[max(0, start) : stop]) >= 2 * hop:
                taps.append(tap)
                classes.append(ALPHABET.index(key))
    if len(set(classes)) < 2:
        raise ModelError("Only one key was typed. Teach at least two.")
    names: tuple[str, ...] = CHOSEN if settings.features == "six" else FEATURES
    features = np.array([features_of(tap, rate, names, eemd=settings.eemd) for tap in taps])
    if settings.features == "select":
        names = select_features(settings.classifier, features, np.array(classes))
        features = features[:, [FEATURES.index(name) for name in names]]
    return {
        "settings": np.frombuffer(msgspec.json.encode(settings), np.uint8),
        "scale": np.array(scale),
        "threshold": np.array(threshold),
        "word_pause": np.array(max(WORD_PAUSE_SECONDS, 2 * float(np.median(pauses or [0])))),
        "names": np.array(names),
        "vectors": features.reshape(len(taps), -1),
        "classes": np.array(classes),
    }


def tap_span(windows: tuple[int, int], rate: float) -> tuple[int, int]:
    """A segmenter's windows, which count from 1, as samples."""
    window, hop = window_and_hop(rate)
    return max(0, windows[0] * hop - window), windows[1] * hop


def _threshold(levels: list[Floats], keys: list[list[Keystroke]], rate: float) -> float:
    """The share of the home keys' mean activity that finds the taught taps best."""
    hop, around = window_and_hop(rate)[1], dict[str, list[float]]()
    for level, typed in zip(levels, keys, strict=True):
        for sample, key in typed:
            start, stop = sample - _AROUND_SECONDS[0] * rate, sample + _AROUND_SECONDS[1] * rate
            around.setdefault(key, []).extend(
                level[max(0, int(start / hop)) : int(stop / hop)].tolist()
            )
    home = next((found for row in HOME_KEYS if (found := set(row) & set(around))), set(around))
    usual = float(np.mean([np.mean(around[key] or [0]) for key in home]))
    # Under the arm's rest all is one long tap, so the shares are also tried from there up.
    rest = float(np.percentile(np.concatenate(levels), _RESTING_PERCENTILE))
    thresholds = [low + share * (usual - low) for low in (0, rest) for share in _THRESHOLD_SHARES]
    return max(
        dict.fromkeys(max(threshold, rest) for threshold in thresholds),
        key=lambda threshold: sum(
            1 if inside.size else -1
            for level, typed in zip(levels, keys, strict=True)
            for _, inside in _taps(level > threshold, typed, rate)
        ),
    )


def _taps(active: Bools, typed: list[Keystroke], rate: float) -> list[tuple[tuple[int, int], Ints]]:
    """Each tap that is found, with the numbers of the keys that went down in it."""
    segmenter, times = Segmenter(), np.array([sample for sample, _ in typed])
    ended = [*(segmenter.step(is_active) for is_active in active.tolist()), segmenter.finish()]
    spans = [tap_span(windows, rate) for windows in ended if windows]
    early = _AROUND_SECONDS[0] * rate / 2
    return [
        (span, np.flatnonzero((times >= span[0] - early) & (times < span[1]))) for span in spans
    ]


def _spans(active: Bools, typed: list[Keystroke], rate: float) -> list[tuple[int, int]]:
    """For each key, the tap that was found around it alone; or else a span of the usual length."""
    before, after = (round(seconds * rate) for seconds in _AROUND_SECONDS)
    spans = [(sample - before, sample + after) for sample, _ in typed]
    for span, inside in _taps(active, typed, rate):
        if len(inside) == 1:
            spans[inside[0]] = span
    return spans
