"""Moving cue labels to where the muscles really started and stopped."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gestures.arrays import Floats
from gestures.recordings.recording import Recording, Span
from gestures.signal.envelope import Baseline
from gestures.signal.filters import input_filter
from gestures.vocabulary import REST

EARLIEST_SECONDS = 0.5  # people who follow a beat anticipate it
LATEST_SECONDS = 1.5
_LAG_STEP_SECONDS = 0.05
_SHORTEST_SECONDS = 0.3
_EVIDENCE_LIMIT = 8.0  # per sample, so that one spike cannot move an onset


def at_true_onsets(recording: Recording) -> Recording:
    """The recording, with each border between its labels where the muscles changed."""
    rate, is_envelope = recording.rate, recording.is_envelope
    baseline = baseline_of([recording]) if is_envelope else None
    passed = input_filter(recording.channels, rate, is_envelope=is_envelope, baseline=baseline)
    return recording.with_spans(true_spans(passed(recording.samples), rate, recording.spans))


def true_spans(filtered: Floats, rate: float, spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """Shift each border between two touching spans to the change in amplitude near it.

    The person's usual lag is found first, because a short cue may be nearly over before they
    move. Each border then goes to its most likely change point, taking |x| as exponential.
    """
    borders = [
        i
        for i, (before, after) in enumerate(pairwise(spans), start=1)
        if before.stop == after.start and min(len(before), len(after)) >= _SHORTEST_SECONDS * rate
    ]
    rectified = np.abs(filtered)
    if not borders or not rectified.any():
        return spans
    rectified += 1e-3 * rectified.mean()
    totals = np.concatenate([np.zeros_like(rectified[:1]), rectified.cumsum(axis=0)])
    lag = _usual_lag(totals, rate, spans)
    starts, stops = [span.start for span in spans], [span.stop for span in spans]
    for i in borders:
        before, after = spans[i - 1], spans[i]
        first = max(after.start - round(EARLIEST_SECONDS * rate), starts[i - 1] + 1)
        first = max(first, min(after.start, before.start + lag + len(before) // 2))
        last = min(
            after.start + round(LATEST_SECONDS * rate), after.start + lag + 3 * len(after) // 4
        )
        last = min(last, after.stop - 1)
        if first >= last:
            continue
        old, new = _core_level(totals, before, lag), _core_level(totals, after, lag)
        evidence = (np.log(old / new) + rectified[first:last] * (1 / old - 1 / new)).sum(axis=1)
        change = np.argmin(np.clip(evidence, -_EVIDENCE_LIMIT, _EVIDENCE_LIMIT).cumsum())
        starts[i] = stops[i - 1] = first + int(change)
    return tuple(Span(a, b, span.label) for a, b, span in zip(starts, stops, spans, strict=True))


def _usual_lag(totals: Floats, rate: float, spans: tuple[Span, ...]) -> int:
    """The shift of all borders, in samples, under which the spans are most uniform inside."""
    end = len(totals) - 1
    edges = np.unique([0, end, *(edge for span in spans for edge in (span.start, span.stop))])

    # Past half a period, a lag would pair each cue with its neighbour's movement.
    typical = float(np.median([len(span) for span in spans])) / rate
    seconds = np.arange(
        -min(EARLIEST_SECONDS, typical / 4), min(1.0, 0.9 * typical), _LAG_STEP_SECONDS
    )
    if not len(lags := np.round(seconds * rate).astype(int)):
        return 0
    moved = np.clip(edges + lags[:, None], 0, end)
    moved[:, 0], moved[:, -1] = 0, end
    lengths = np.diff(moved)[..., None]
    levels = np.diff(totals[moved], axis=1) / np.maximum(lengths, 1)
    misfits = (lengths * np.log(np.where(lengths, levels, 1))).sum(axis=(1, 2))
    return int(lags[misfits.argmin()])


def _core_level(totals: Floats, span: Span, lag: int) -> Floats:
    """`(channels,)` mean amplitude of the middle of a span."""
    end = len(totals) - 1
    start = min(max(span.start + lag + len(span) // 5, 0), end - 1)
    stop = min(max(span.stop + lag - len(span) // 8, start + 1), end)
    return (totals[stop] - totals[start]) / (stop - start)


def labelled(recordings: Sequence[Recording], label: str) -> Floats:
    """`(samples, channels)`: all that carries this label, end to end."""
    parts = [
        each.samples[span.start : span.stop]
        for each in recordings
        for span in each.spans
        if span.label.casefold() == label.casefold()
    ]
    return np.concatenate([recordings[0].samples[:0], *parts])


def baseline_of(recordings: Sequence[Recording]) -> Baseline | None:
    """None unless they show both rest and a rise from it."""
    labels = {span.label.casefold() for each in recordings for span in each.spans if len(span)}
    if REST not in labels:
        return None
    gestures = [labelled(recordings, label) for label in labels - {REST}]
    return Baseline.measure(labelled(recordings, REST), gestures)
