"""The network's dimensions, which follow the rate, and what it is fed."""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Annotated, Self

import numpy as np
from msgspec import Meta

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET

FRAME_RATE = 2000 / 27
FILTERS = (16, 32, 50)
MERGED, STATE, DENSE = 128, 64, 64
BLANK = len(ALPHABET)


@dataclass(frozen=True)
class CtcSettings:
    """Training ends after `epochs`, or after `minutes`, whichever comes first."""

    epochs: Annotated[int, Meta(ge=1)] = 300
    minutes: Annotated[float, Meta(gt=0)] = 8.0
    block_seconds: Annotated[float, Meta(ge=1, le=15)] = 4.0
    seed: Annotated[int, Meta(ge=0, le=2**31)] = 0


@dataclass(frozen=True)
class NetworkShape:
    """Three stages of convolution and pooling. They see only the past, and under 100 ms of it."""

    kernels: tuple[int, ...]
    pools: tuple[int, ...]

    @classmethod
    def for_rate(cls, rate: float) -> Self:
        choices = combinations_with_replacement((7, 5, 4, 3, 2, 1), 3)
        pools = min(
            choices, key=lambda p: (round(abs(math.log(math.prod(p) * FRAME_RATE / rate)), 9), p)
        )
        sizes = (cls(kernels, pools) for kernels in ((9, 7, 7), (5, 3, 3), (3, 2, 2)))
        return next((s for s in sizes if s.field < 0.1 * rate), cls((2, 1, 1), pools))

    @property
    def hop(self) -> int:
        """Samples a frame."""
        return math.prod(self.pools)

    @property
    def field(self) -> int:
        """Samples that one frame sees."""
        field, step = 1, 1
        for kernel, pool in zip(self.kernels, self.pools, strict=True):
            field, step = field + (kernel + pool - 2) * step, step * pool
        return field


def compressed(filtered: Floats, scale: float) -> Floats:
    """Faint keys and loud ones then differ by a few units, whatever the signal's own unit."""
    return np.arcsinh(filtered / scale).astype(np.float32)
