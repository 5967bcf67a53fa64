"""A source's signal on its way into a file, with or without a screen."""

import math
from pathlib import Path

from game.session.link import Link
from gestures.recognition.events import Feed
from gestures.recordings.writer import RecordingWriter
from gestures.sources.base import State

_BREAK_SECONDS = 0.2
_SLACK = 1e-6


class FileRecorder:
    """It must be closed. `breaks` are the seconds into the file at which signal is missing."""

    def __init__(self, path: Path, link: Link, seconds: float | None) -> None:
        sensor = link.source.sensor
        self.writer = RecordingWriter(path, sensor.channels, sensor.rate, sensor.is_envelope)
        self.breaks: list[float] = []
        self._source = link.source
        self._time: float | None = None
        self._elapsed = 0.0
        self._limit = None if seconds is None else round(seconds * link.source.rate)

    @property
    def seconds(self) -> float:
        return self.writer.samples / self.writer.rate

    @property
    def is_full(self) -> bool:
        return self._limit is not None and self.writer.samples >= self._limit

    @property
    def is_done(self) -> bool:
        return self.is_full or self._source.status.state is State.FINISHED

    @property
    def loss(self) -> float:
        """The share of the time for which there is no signal in the file."""
        return max(0.0, 1 - self.seconds / self._elapsed) if self._elapsed else 0.0

    def take(self, feed: Feed, label: str) -> None:
        for chunk in feed.chunks:
            if self.is_full:
                return
            length = len(chunk.samples) / self.writer.rate
            step = length if self._time is None else chunk.time - self._time
            if self._time is not None and (chunk.after_gap or step - length > _BREAK_SECONDS):
                self.breaks.append(self.seconds)
            self._time, self._elapsed = chunk.time, self._elapsed + step
            room = None if self._limit is None else self._limit - self.writer.samples
            samples, shift = chunk.samples[:room], self.seconds + length - chunk.time
            end = math.inf if self._limit is None else self._limit / self.writer.rate + _SLACK
            motion = chunk.motion and chunk.motion.between(-shift, end - shift, shift=shift)
            self.writer.write(samples, label, motion)

    def close(self) -> None:
        self.writer.close()
