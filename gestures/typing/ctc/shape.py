"""The network's dimensions, which follow the rate, and what it is fed."""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Annotated, Self

import numpy as np
from msgspec import Meta

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET
from gestures.typing.amplitudes import BANDS, history, log_amplitudes

FRAME_RATE = 2000 / 27
FILTERS = (16, 32, 50)
MERGED, STATE, DENSE = 128, 64, 64
BLANK = len(ALPHABET)
SPANS = (1, 3, 9, 18)  # in frames
_FRAMES_A_KEY = 10
_FRAME_SECONDS = (0.02, 0.05)


@dataclass(frozen=True)
class CtcSettings:
    """Training ends after `epochs`, or after `minutes`, whichever comes first. With `paper`, the
    network learns its own features from the raw signal."""

    epochs: Annotated[int, Meta(ge=1)] = 300
    minutes: Annotated[float, Meta(gt=0)] = 8.0
    block_seconds: Annotated[float, Meta(ge=1, le=15)] = 4.0
    seed: Annotated[int, Meta(ge=0, le=2**31)] = 0
    paper: bool = False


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

    def inputs(self, signal: Floats) -> Floats:
        """Scaled `(samples, channels) -> (channels, samples, 1)`, compressed, so that faint keys
        and loud ones differ by a few units."""
        return np.arcsinh(signal).astype(np.float32).T[..., None]


@dataclass(frozen=True)
class AmplitudeShape:
    """Log amplitudes in place of the convolutions, which need far more typing to learn them."""

    hop: int

    @classmethod
    def for_pace(cls, rate: float, gap: float) -> Self:
        """`gap` is the usual time from key to key, in seconds. Slow typing needs fewer frames."""
        return cls(max(1, round(rate * float(np.clip(gap / _FRAMES_A_KEY, *_FRAME_SECONDS)))))

    @property
    def field(self) -> int:
        return history(self.hop, SPANS) + self.hop

    @staticmethod
    def features(channels: int) -> int:
        return len(SPANS) * BANDS * channels

    def inputs(self, signal: Floats) -> Floats:
        """Scaled `(samples, channels) -> (frames, features)`."""
        return log_amplitudes(signal, self.hop, SPANS).astype(np.float32)


Shape = NetworkShape | AmplitudeShape


def shape_of(rate: float, hop: int) -> Shape:
    """`hop` is that of an `AmplitudeShape`, or 0 for the paper's."""
    if not 0 <= hop <= rate:
        raise ValueError("the frames do not fit the rate")
    return AmplitudeShape(hop) if hop else NetworkShape.for_rate(rate)
