"""A source's signal on its way into a file, with or without a screen."""

import math
from pathlib import Path

import numpy as np

from game.session.live_stream import LiveStream
from gestures.arrays import Floats
from gestures.recognition.events import Feed
from gestures.recordings.write import RecordingWriter
from gestures.sources.base import State
from gestures.vocabulary import join_words

_BREAK_SECONDS = 0.2
_NOTABLE_LOSS = 0.03  # above any crystal's drift
_JUDGE_EVERY_SECONDS = 2.0
_SLACK = 1e-6


class FileRecorder:
    """It must be closed. `breaks` are the seconds into the file at which signal is missing."""

    def __init__(self, path: Path, stream: LiveStream, seconds: float | None) -> None:
        sensor = stream.source.sensor
        self.writer = RecordingWriter(path, sensor.channels, sensor.rate, sensor.is_envelope)
        self.breaks: list[float] = []
        self._source, self._is_envelope = stream.source, sensor.is_envelope
        self._time: float | None = None
        self._elapsed = self._judged_at = 0.0
        self._first: Floats | None = None
        self._has_changed = np.zeros(sensor.channels, bool)
        self._resampled: tuple[float, float] | None = None  # from which second, and which rate
        self._advice = ""
        self._limit = None if seconds is None else round(seconds * stream.source.rate)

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

    @property
    def warnings(self) -> list[str]:
        """What whoever uses the file must know."""
        found = [self._advice] if self._advice else []
        if (is_envelope := self._source.sensor.is_envelope) != self._is_envelope:
            found.append(
                "A move showed that the signal is of another kind than the file says. Record "
                f"again, with ,signal={'envelope' if is_envelope else 'raw'} after the port."
            )
        if self._resampled is not None:
            second, rate = self._resampled
            found.append(
                f"At {second:.1f} s into the file, the sensor's rate was about {rate:.0f} a "
                f"second. From there on, samples are left out or repeated to keep the file at "
                f"{self.writer.rate:g} Hz. The last seconds before may run too slow or too fast."
            )
        if self.loss > _NOTABLE_LOSS:
            found.append(f"{self.loss:.0%} of the signal never arrived. Try `flexbeat doctor`.")
        if self.breaks:
            times = ", ".join(f"{second:.1f}" for second in self.breaks[:10])
            found.append(f"Signal is missing at about {times} s into the file.")
        if self.seconds >= 1 and not self._has_changed.all():
            still = join_words([str(i + 1) for i in np.flatnonzero(~self._has_changed)])
            found.append(f"Channel {still} never changed, so it holds no muscle's signal.")
        return found

    def take(self, feed: Feed, label: str) -> None:
        if feed.chunks and not self.is_full:
            self._watch_source()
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
            self._first = samples[:1] if self._first is None else self._first
            self._has_changed |= (samples != self._first).any(axis=0)

    def _watch_source(self) -> None:
        if self.seconds >= self._judged_at + _JUDGE_EVERY_SECONDS:
            self._judged_at = self.seconds
            self._source.judge_signal()
        status = self._source.status
        if status.state is State.STREAMING:
            self._advice = status.advice
        if status.is_resampled and status.rate and self._resampled is None:
            self._resampled = self.seconds, status.rate

    def close(self) -> None:
        self.writer.close()
