"""What a band's motion sensor reports."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from gestures.arrays import Floats

VALUES = 10


@dataclass(frozen=True, eq=False)
class Motion:
    """Samples taken at `times (samples,)`, in seconds on the clock of the signal beside them.

    `orientation (samples, 4)` is the unit quaternion w, x, y, z that turns the band's axes into the
    room's, whose z is up. `acceleration (samples, 3)` is in g, with gravity, and `rotation
    (samples, 3)` in degrees a second. Both are on the band's axes, whose x runs along the arm.
    """

    times: Floats
    orientation: Floats
    acceleration: Floats
    rotation: Floats

    @classmethod
    def of(cls, times: Floats, values: Floats) -> Self:
        """`values (samples, 10)` are orientation, acceleration and rotation side by side."""
        return cls(times, values[:, :4], values[:, 4:7], values[:, 7:])

    @classmethod
    def joined(cls, parts: Sequence["Motion | None"]) -> "Motion | None":
        found = [part for part in parts if part is not None]
        if len(found) < 2:
            return found[0] if found else None
        times, values = zip(*((part.times, part.values) for part in found), strict=True)
        return cls.of(np.concatenate(times), np.concatenate(values))

    def __len__(self) -> int:
        return len(self.times)

    @property
    def values(self) -> Floats:
        return np.hstack([self.orientation, self.acceleration, self.rotation])

    def between(self, start: float, stop: float, *, shift: float = 0.0) -> "Motion | None":
        """The samples after `start` and up to `stop`, with `shift` added to their times."""
        first, last = np.searchsorted(self.times, (start, stop), "right")
        if first >= last:
            return None
        parts = (self.orientation, self.acceleration, self.rotation)
        return Motion(self.times[first:last] + shift, *(part[first:last] for part in parts))

    def aim(self) -> Floats:
        """`(samples, 2)` degrees: where the x axis points, to the left and above the horizon."""
        w, x, y, z = self.orientation.T
        along = (w * w + x * x - y * y - z * z, 2 * (x * y + w * z), 2 * (x * z - w * y))
        angles = np.arctan2(along[1], along[0]), np.arctan2(along[2], np.hypot(*along[:2]))
        return np.degrees(np.stack(angles, axis=1))
