"""The streaming path that live play, replay, `predict` and the benchmarks all share:

chunks -> causal filter -> windows -> classifier -> decoder -> decisions and events
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.decoder import DEFAULT_SENSITIVITY, Decoder
from gestures.errors import ModelError
from gestures.events import Decision, with_events
from gestures.examples import Windows
from gestures.model import Model
from gestures.recordings.recording import Recording, as_recordings
from gestures.signal.filters import HighPass
from gestures.signal.windows import Windower, hop_length, window_length
from gestures.sources.base import Chunk
from gestures.vocabulary import REST

MAX_EFFORT = 2.0
_EFFORT_SMOOTHING = 0.5
_BATCH_SECONDS = 20.0  # bounds the memory that a long recording needs


class Recogniser:
    """Turns one stream into decisions, 20 a second. Any chunking gives the same ones."""

    def __init__(self, model: Model, sensitivity: float = DEFAULT_SENSITIVITY) -> None:
        self.model = model
        self._sensitivity = sensitivity
        self._length = window_length(model.rate, model.classifier.window_seconds)
        self._rest = model.rest_amplitudes
        self._rises = model.knowledge.patterns.amplitudes - self._rest
        self._class_index = {name: i for i, name in enumerate(model.classes)}
        self._last = Decision(0, 0.0, REST, 1.0, 0.0)
        self._seen = 0
        self._start_afresh()

    def _start_afresh(self) -> None:
        model = self.model
        self._filter = HighPass(model.channels, model.rate)
        # Raw and filtered channels travel side by side: saturation shows only before the filter.
        self._windower = Windower(2 * model.channels, self._length, hop_length(model.rate))
        self._watch = model.electrode_watch()
        self._decoder = Decoder(model.classes, self._sensitivity)
        self._ballots: deque[int] = deque(maxlen=model.classifier.votes)

    def feed(self, chunk: Chunk) -> list[Decision]:
        """Take a source's chunk. After a gap, nothing from before it counts."""
        ended = self.interrupt() if chunk.after_gap else []
        return ended + self.push(chunk.samples, chunk.time)

    def interrupt(self) -> list[Decision]:
        """The signal has stopped: end any gesture now, and forget the stream so far."""
        self._start_afresh()
        if self._last.gesture == REST:
            return []
        return [self._with_events(Decision(self._last.sample, self._last.time, REST, 0.0, 0.0))]

    def push(self, samples: Floats, time: float | None = None) -> list[Decision]:
        """Take `(samples, channels)`. `time` is when the last was taken; by default, its count."""
        model, channels = self.model, self.model.channels
        if samples.ndim != 2:
            raise ModelError("Samples need the shape (samples, channels), also if there is one.")
        model.require_signal(samples.shape[1], model.rate, "The signal")
        self._seen += len(samples)
        both, ends = self._windower(np.concatenate([samples, self._filter(samples)], axis=1))
        if time is None:
            time = self._seen / model.rate
        ages = (self._windower.seen - ends).tolist()
        stamps = [(self._seen - age, time - age / model.rate) for age in ages]
        filling = int(np.searchsorted(ends, self._length))
        decisions = [
            self._with_events(Decision(*stamp, REST, 0.0, 0.0)) for stamp in stamps[:filling]
        ]
        if filling < len(ends):
            usable = self._watch(both[filling:, :channels])
            windows = Windows.of(
                both[filling:, channels:], model.rate, model.knowledge.floor, usable
            )
            decisions += self._decide(windows, stamps[filling:])
        return decisions

    def _decide(self, windows: Windows, stamps: list[tuple[int, float]]) -> Iterator[Decision]:
        probabilities = self.model.classifier.probabilities(windows)
        if self.model.classifier.votes > 1:
            self._vote(probabilities)
        bad_channels: list[tuple[int, ...]] = [()] * len(windows)
        if not windows.usable.all():
            bad_channels = [tuple(np.flatnonzero(~row).tolist()) for row in windows.usable]
            # With most electrodes gone the band is off the arm, which is no gesture.
            off = 2 * windows.usable.sum(axis=1) < self.model.channels
            probabilities[off] = [name == REST for name in self.model.classes]
        amplitudes = np.exp(windows.features[:, : self.model.channels])
        rows = zip(
            stamps,
            probabilities.tolist(),
            self.model.strangeness(windows).tolist(),
            self._efforts(amplitudes, windows.usable),
            bad_channels,
            map(tuple, amplitudes.tolist()),
            strict=True,
        )
        for (sample, time), chances, strange, efforts, bad, levels in rows:
            gesture = self._decoder.step(chances, strange)
            effort = 0.0 if gesture == REST else efforts[self._class_index[gesture]]
            if gesture == self._last.gesture:
                effort += _EFFORT_SMOOTHING * (self._last.effort - effort)
            confidence = self._decoder.confidence
            yield self._with_events(
                Decision(sample, time, gesture, confidence, effort, (), bad, levels)
            )

    def _vote(self, probabilities: Floats) -> None:
        """Replace each row by the classes' shares of the latest windows' votes."""
        for row in probabilities:
            self._ballots.append(int(row.argmax()))
            row[:] = np.bincount(self._ballots, minlength=len(row)) / len(self._ballots)

    def _efforts(self, amplitudes: Floats, usable: Bools) -> list[list[float]]:
        """`(windows, classes)`: how far the amplitudes have gone from rest toward each class."""
        rise = (amplitudes - self._rest) * usable
        full = usable @ (self._rises**2).T + self.model.knowledge.floor**2
        return (rise @ self._rises.T / full).clip(0, MAX_EFFORT).tolist()

    def _with_events(self, now: Decision) -> Decision:
        self._last = with_events(self._last, now)
        return self._last


def predict(
    model: Model, recording: Recording, sensitivity: float = DEFAULT_SENSITIVITY
) -> Iterator[Decision]:
    """Stream a recording from a fresh state. Its labels are never read."""
    (recording,) = as_recordings([recording])
    model.require_recording(recording)
    recogniser = Recogniser(model, sensitivity)
    batch = round(_BATCH_SECONDS * recording.rate)
    for start in range(0, len(recording), batch):
        yield from recogniser.push(recording.samples[start : start + batch])
