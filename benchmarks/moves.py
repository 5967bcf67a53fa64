"""Quick moves: finding the move in a clip, and joining clips into streams."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy.signal import lfilter

from benchmarks.datasets import DataFolder
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST

FOUR_GESTURES = ("extension", "flexion", "fist", "open")
OPPOSITES = ("flexion", "extension")
SIX_GESTURES = (*FOUR_GESTURES, "finger_gun", "thumbs_up")
OTHER_MOVES = ("double_tap", "finger_gun", "point", "snap", "thumbs_up")
_ENVELOPE_SAMPLES = 15
_MOVE_SHARE = 0.25  # of the way from the envelope's 10th percentile to its peak
_RUN_LEAD_SECONDS, _RUN_BEFORE_SECONDS, _RUN_AFTER_SECONDS = 2.0, 0.15, 0.25
_SENSOR_SMOOTHING = 0.9


def labelled_move(clip: Recording, gesture: str) -> Recording:
    """The clip, model-labelled: the stretch around its envelope's peak, and rest elsewhere."""
    if gesture == REST:
        return clip.with_spans([Span(0, len(clip), REST)])
    kernel = np.ones(_ENVELOPE_SAMPLES) / _ENVELOPE_SAMPLES
    envelope = np.convolve(np.abs(clip.samples).mean(axis=1), kernel, "same")
    peak, low = int(envelope.argmax()), np.percentile(envelope, 10)
    quiet = np.flatnonzero(envelope <= low + _MOVE_SHARE * (envelope[peak] - low))
    start = int(quiet[quiet < peak].max(initial=-1)) + 1
    stop = int(quiet[quiet > peak].min(initial=len(clip)))
    return clip.with_spans(
        [Span(0, start, REST), Span(start, stop, gesture), Span(stop, len(clip), REST)]
    )


def moves_of(recording: Recording) -> list[Span]:
    return [span for span in recording.spans if span.label != REST]


def joined(parts: Sequence[Recording]) -> Recording:
    """End to end. Labels that meet and are alike become one."""
    spans: list[Span] = []
    offset = 0
    for part in parts:
        for span in part.spans:
            start = offset + span.start
            if spans and (spans[-1].label, spans[-1].stop) == (span.label, start):
                start = spans.pop().start
            spans.append(Span(start, offset + span.stop, span.label))
        offset += len(part)
    samples, first = np.concatenate([part.samples for part in parts]), parts[0]
    return Recording(
        samples, first.rate, tuple(spans), envelope=first.envelope, is_ring=first.is_ring
    )


def stream(
    data: DataFolder, person: str, part: str, repetitions: Iterable[int], gestures: Sequence[str]
) -> Recording:
    """For each repetition, its rest clip and then its gestures in a seeded random order."""
    clips = []
    for repetition in repetitions:
        order = np.random.default_rng(repetition).permutation(len(gestures))
        for gesture in (REST, *(gestures[i] for i in order)):
            clips.append(labelled_move(data.disco(person, part, repetition, gesture), gesture))
    return joined(clips)


def as_run(whole: Recording) -> Recording:
    """The stream without the rests between its moves."""
    before, after = (round(s * whole.rate) for s in (_RUN_BEFORE_SECONDS, _RUN_AFTER_SECONDS))
    parts = [whole.cut(0, round(_RUN_LEAD_SECONDS * whole.rate))]
    for move in moves_of(whole):
        start = max(0, move.start - before)
        part = whole.cut(start, move.stop + after)
        first, last = move.start - start, move.stop - start
        own = [Span(0, first, REST), Span(first, last, move.label), Span(last, len(part), REST)]
        parts.append(part.with_spans(own))
    return joined(parts)


def telling_electrodes(training: Recording, gestures: tuple[str, str]) -> list[int]:
    """For each of two gestures, the electrode that it raises most over the other."""
    first, second = (
        np.abs(np.concatenate(held)).mean(axis=0)
        for gesture in gestures
        if (
            held := [
                training.samples[s.start : s.stop] for s in training.spans if s.label == gesture
            ]
        )
    )
    return [int((first - second).argmax()), int((second - first).argmax())]


def as_envelope(recording: Recording, electrodes: Sequence[int]) -> Recording:
    """These channels rectified and smoothed, as a cheap sensor gives them."""
    rectified = np.abs(recording.samples[:, electrodes].astype(float))
    smooth = lfilter([1 - _SENSOR_SMOOTHING], [1, -_SENSOR_SMOOTHING], rectified, axis=0)
    return replace(recording, samples=smooth)
