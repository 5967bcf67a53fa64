"""What an activity plays: one of Flexbeat's songs at some tempo, or a person's own file."""

from dataclasses import dataclass
from pathlib import Path

from game.audio.render import LOUDNESS, Performance
from game.audio.synth.basics import gain


@dataclass(frozen=True)
class SoundFile:
    """`loudness` is in LUFS."""

    path: Path
    seconds: float
    loudness: float

    @property
    def gain(self) -> float:
        """Down to the loudness of Flexbeat's songs, so that hits are heard over it."""
        return min(1.0, gain(LOUDNESS - self.loudness))


Music = Performance | SoundFile


def length_words(seconds: float) -> str:
    """140 -> "2:20"."""
    return "{}:{:02}".format(*divmod(round(seconds), 60))
