"""A recording as a source."""

import math

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recordings.recording import Recording
from gestures.signal.motion import Motion
from gestures.sources.paced import PacedSource


class ReplaySource(PacedSource):
    """Plays `recording` in time with `clock`, or with no clock as fast as it is read."""

    kind = "replay"
    recording: Recording

    def __init__(self, recording: Recording, clock: Clock | None = None) -> None:
        super().__init__(clock)
        self.recording = recording
        self.channels = recording.channels
        self.rate = recording.rate
        if recording.motion is not None:
            self.motion_rate = len(recording.motion) / max(recording.seconds, 1 / self.rate)

    def seek(self, seconds: float) -> None:
        self.start()
        self._position = round(seconds * self.rate)
        self._origin -= self._position / self.rate

    def _produce(self, count: int) -> Floats:
        return self.recording.samples[self._position : self._position + count]

    def _sense(self, start: float, stop: float) -> Motion | None:
        motion = self.recording.motion
        return motion and motion.between(start or -math.inf, stop, shift=self._origin)
