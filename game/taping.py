"""A source's signal on its way into a file, with or without a screen."""

from pathlib import Path

from game.link import Feed, Link
from gestures.recordings.writer import RecordingWriter
from gestures.sources.base import State


class Tape:
    """It must be closed. `breaks` are the seconds into the file at which signal is missing."""

    def __init__(self, path: Path, link: Link, seconds: float | None) -> None:
        self.writer = RecordingWriter(path, link.source.channels, link.source.rate)
        self.breaks: list[float] = []
        self._source = link.source
        self._limit = None if seconds is None else round(seconds * link.source.rate)

    @property
    def seconds(self) -> float:
        return self.writer.samples / self.writer.rate

    @property
    def is_done(self) -> bool:
        is_full = self._limit is not None and self.writer.samples >= self._limit
        return is_full or self._source.status.state is State.FINISHED

    def take(self, feed: Feed, label: str) -> None:
        for chunk in feed.chunks:
            if chunk.after_gap and self.writer.samples:
                self.breaks.append(self.seconds)
            room = None if self._limit is None else self._limit - self.writer.samples
            self.writer.write(chunk.samples[:room], label)

    def close(self) -> None:
        self.writer.close()
