"""Keeping a source's signal, and labelling it from cues given in clock time."""

from collections.abc import Iterable

import numpy as np

from calibration.cues import Cue
from gestures.arrays import Floats
from gestures.recordings.recording import Recording, Span
from gestures.sources.base import Chunk
from gestures.vocabulary import REST


class Recorder:
    def __init__(self, channels: int, rate: float) -> None:
        self._rate = rate
        self._samples: list[Floats] = [np.zeros((0, channels), np.float32)]
        self._times: list[Floats] = [np.zeros(0)]

    def add(self, chunk: Chunk) -> None:
        self._samples.append(chunk.samples)
        self._times.append(chunk.time - np.arange(len(chunk.samples))[::-1] / self._rate)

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
        recording = Recording(np.concatenate(self._samples), self._rate)
        return recording.with_spans(span for span in spans if span.label)
