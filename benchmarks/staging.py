"""Arms that change, staged on a person's own signal. Muscle signals add, so tone can be added."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks import moves
from gestures.arrays import Floats
from gestures.recognition.onsets import labelled
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST

Course = Callable[[Floats], Floats]
"""Seconds -> a share of the gesture."""

_QUIET_SAMPLES = 150
_TIMID_OVER_REST = 2.3


def ramp(first: float, last: float, seconds: float = 30.0, after: float = 0.0) -> Course:
    return lambda time: np.interp(time, (after, after + seconds), (first, last))


def swell(peak: float, period: float) -> Course:
    return lambda time: peak / 2 * (1 - np.cos(2 * np.pi * time / period))


def with_tone(stream: Recording, training: Recording, gesture: str, course: Course) -> Recording:
    """With the training samples of `gesture` added, end to end and at that share."""
    tone = np.resize(labelled([training], gesture), stream.samples.shape)
    share = course(np.arange(len(stream)) / stream.rate)
    return replace(stream, samples=stream.samples + share[:, None] * tone)


def after_moves(stream: Recording, share: float, seconds: float) -> Course:
    """Tone that each move leaves behind, and that fades with this time constant."""
    ends = np.array([-np.inf, *(move.stop / stream.rate for move in moves.moves_of(stream))])
    return lambda time: (
        share * np.exp((ends[ends.searchsorted(time, "right") - 1] - time) / seconds)
    )


def with_moves_scaled(stream: Recording, shares: Floats) -> Recording:
    """By `shares (samples,)`."""
    gains = np.ones(len(stream))
    for move in moves.moves_of(stream):
        gains[move.start : move.stop] = shares[move.start : move.stop]
    return replace(stream, samples=stream.samples * gains[:, None])


def timid_share(training: Recording) -> float:
    """The share of their effort at which the moves are little over twice the rest."""
    moved = np.concatenate([training.samples[m.start : m.stop] for m in moves.moves_of(training)])
    rest = np.abs(training.samples[:_QUIET_SAMPLES]).mean()
    return min(1.0, float(_TIMID_OVER_REST * rest / np.abs(moved).mean()))


def weakened(stream: Recording, training: Recording, share: float | Floats) -> Recording:
    """At this share of the effort. Rest is added back, so that it stays as loud."""
    rest = np.resize(training.samples[:_QUIET_SAMPLES], stream.samples.shape)
    return replace(stream, samples=share * stream.samples + np.sqrt(1 - share**2) * rest)


def lasting(move: Floats, length: int) -> Floats:
    """The move with its own start and end, and its middle cut short or repeated."""
    if length <= len(move):
        return np.concatenate([move[: length // 2], move[len(move) - (length + 1) // 2 :]])
    first, last = len(move) // 4, 3 * len(move) // 4
    middle = np.resize(move[first:last], (length - len(move) + last - first, move.shape[1]))
    return np.concatenate([move[:first], middle, move[last:]])


def with_moves_lasting(stream: Recording, seconds: float) -> Recording:
    parts = [stream.cut(span.start, span.stop) for span in stream.spans]
    length = round(seconds * stream.rate)
    return moves.joined(
        [
            part
            if span.label == REST
            else Recording(lasting(part.samples, length), part.rate, (Span(0, length, span.label),))
            for span, part in zip(stream.spans, parts, strict=True)
        ]
    )


def with_slow_moves(stream: Recording, training: Recording, seconds: float) -> Recording:
    """Each move rises evenly for so long, and is labelled from a quarter of the way up."""
    stream = with_moves_lasting(stream, seconds + 0.5)
    rise, run_up = round(seconds * stream.rate), round(0.3 * stream.rate)
    shares, spans = np.ones(len(stream)), list(stream.spans)
    for i, span in enumerate(stream.spans):
        if span.label != REST and i:
            shares[max(spans[i - 1].start, span.start - run_up) : span.start] = 0
            shares[span.start : span.start + rise] = np.linspace(0, 1, rise)
            spans[i - 1] = replace(spans[i - 1], stop=span.start + rise // 4)
            spans[i] = replace(span, start=span.start + rise // 4)
    return weakened(stream, training, shares[:, None]).with_spans(spans)
