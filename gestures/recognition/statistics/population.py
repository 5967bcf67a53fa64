"""How the features of other people's arms vary, which helps where one person's data is thin.

`population.npz` holds four covariances, and no one's gestures. It was learnt from
aljazfrancic/myo-readings-dataset (MIT licence, copyright 2021 Aljaž), and
`python -m benchmarks.build_population` rebuilds it.
"""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Self

from gestures.arrays import Floats
from gestures.io import archive
from gestures.signal.myo import is_like_myo

FORMAT_VERSION = 1
SHIPPED_FILE = Path(__file__).with_name("population.npz")


@dataclass(frozen=True, eq=False)
class Population:
    """`(features, features)` covariances: inside rest, inside a gesture, between one person's
    gestures, and of a gesture from one session to the next once the band's turn is undone."""

    within_rest: Floats
    within_gesture: Floats
    between_gestures: Floats
    between_days: Floats

    def to_bytes(self) -> bytes:
        arrays = {name: matrix.astype("float32") for name, matrix in asdict(self).items()}
        return archive.pack("population", FORMAT_VERSION, {}, arrays)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return cls.from_arrays(archive.unpack(data, "population", FORMAT_VERSION)[1])

    @classmethod
    def from_arrays(cls, arrays: archive.Arrays) -> Self:
        return cls(**{name: matrix.astype(float) for name, matrix in arrays.items()})


@cache
def shipped_population(channels: int, rate: float) -> Population | None:
    """The shipped population if the signal is shaped like the Myo's, from which it was learnt."""
    if not is_like_myo(channels, rate):
        return None
    return Population.from_bytes(SHIPPED_FILE.read_bytes())
