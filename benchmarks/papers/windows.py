"""Training and scoring on windows that an experiment cuts itself, as the papers do."""

from collections.abc import Sequence

import numpy as np

from gestures.recognition.classifiers import classifier_named
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.signal.windows import window_length, windows_ending_at


def every_window(
    recordings: Sequence[Recording],
    classes: Sequence[str],
    floor: float,
    spec: str,
    hop: int,
    *,
    by_start: bool = False,
) -> Examples:
    """None is left out at a change of label. Each takes the label of its middle sample, or of its
    first."""
    signals, labels, numbers = [], [], []
    for number, recording in enumerate(recordings):
        length = window_length(recording.rate, classifier_named(spec).window_seconds)
        ends = np.arange(length, len(recording) + 1, hop)
        samples = ends - (length if by_start else length // 2)
        spans = np.searchsorted([span.stop for span in recording.spans], samples, "right")
        signals.append(
            windows_ending_at(high_pass(recording.samples, recording.rate), ends, length)
        )
        labels.append(np.array([classes.index(span.label) for span in recording.spans])[spans])
        numbers.append(np.full(len(ends), number))
    windows = Windows.of(np.concatenate(signals), recordings[0].rate, floor)
    return Examples(windows, np.concatenate(labels), np.concatenate(numbers))
