"""A piece of a stream, with its time."""

from dataclasses import dataclass

from gestures.arrays import Floats
from gestures.signal.motion import Motion


@dataclass(frozen=True, eq=False)
class Chunk:
    """`samples (samples, channels)`, evenly spaced; the last was taken at `time` on the clock.

    `after_gap` says that signal is missing between the chunk before and this one. `motion` is
    what a motion sensor has reported since that chunk, if there is one.
    """

    samples: Floats
    time: float
    after_gap: bool = False
    motion: Motion | None = None
