"""Keeping a source's signal, and labelling it from cues given in clock time."""

from collections.abc import Iterable

import numpy as np

from calibration.procedure.cues import Cue
from gestures.arrays import Floats
from gestures.recordings.keys import spans_of
from gestures.recordings.recording import Recording, Span
from gestures.signal.chunk import Chunk
from gestures.signal.sensor import Sensor
from gestures.vocabulary import REST


class Recorder:
    def __init__(self, sensor: Sensor) -> None:
        self._sensor, self._rate = sensor, sensor.rate
        self._samples: list[Floats] = [np.zeros((0, sensor.channels), np.float32)]
        self._times: list[Floats] = [np.zeros(0)]
        self.seconds = 0.0

    def add(self, chunk: Chunk) -> None:
        self.seconds += len(chunk.samples) / self._rate
        self._samples.append(chunk.samples)
        self._times.append(chunk.time - np.arange(len(chunk.samples))[::-1] / self._rate)

    def typing(
        self, presses: Iterable[tuple[float, str]], within: float | None = None
    ) -> Recording:
        """All that was added, with a label at each key-down.

        With `within`, the times are only cues, and a key goes to the loudest moment so soon after.
        """
        times, samples = (
            np.maximum.accumulate(np.concatenate(self._times)),
            np.concatenate(self._samples),
        )
        keys = []
        for time, key in presses:
            start, stop = np.searchsorted(times, [time, time + (within or 0)]).tolist()
            if 0 < start <= stop < len(times):
                swing = np.abs(np.diff(samples[start - 1 : stop + 1], axis=0)).sum(axis=1)
                loudness = np.convolve(
                    swing, np.ones(min(len(swing), round(0.15 * self._rate))), "same"
                )
                keys.append((start + int(loudness.argmax()), key))
        return self._of(samples, spans_of(keys, len(samples)))

    def recording(self, cues: Iterable[Cue]) -> Recording:
        """All that was added: rest, but for the cues. A cue with no gesture stays unlabelled,
        as does one at an unusual effort, which would shift what the usual effort means."""
        times = np.maximum.accumulate(np.concatenate(self._times))
        spans = []
        position = 0
        for cue in cues:
            if cue.gesture != REST:
                start, stop = np.maximum(position, np.searchsorted(times, [cue.start, cue.stop]))
                spans += [
                    Span(position, int(start), REST),
                    Span(int(start), int(stop), cue.gesture if cue.effort == 1 else ""),
                ]
                position = int(stop)
        spans.append(Span(position, len(times), REST))
        recording = self._of(np.concatenate(self._samples))
        return recording.with_spans(span for span in spans if span.label)

    def _of(self, samples: Floats, spans: tuple[Span, ...] = ()) -> Recording:
        is_envelope, is_ring = self._sensor.is_envelope, self._sensor.is_ring
        return Recording(samples, self._rate, spans, envelope=is_envelope, is_ring=is_ring)
