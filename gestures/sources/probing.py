"""Short jobs on a source in real time: waiting for it, buzzing it, and measuring it."""

import time
from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.errors import SourceError
from gestures.sources.base import Source, State
from gestures.sources.myo.advice import NOT_FOUND

PATIENCE_SECONDS = 20.0
_POLL_SECONDS = 0.005
_BUZZ_SECONDS = 0.5


@dataclass(frozen=True)
class Measurement:
    """`loss` is the share of the due samples that never came. Packets carry no number, so a slow
    crystal counts too, with up to 0.01. `longest_wait` is in seconds."""

    rate: float
    loss: float
    longest_wait: float
    breaks: int
    samples: Floats


def raise_if_unreachable(source: Source, silent_seconds: float) -> None:
    status = source.status
    if status.state is State.FAILED or silent_seconds > PATIENCE_SECONDS:
        raise SourceError(status.advice or NOT_FOUND)


def await_signal(source: Source) -> None:
    began = time.monotonic()
    while source.status.state not in (State.STREAMING, State.FINISHED):
        raise_if_unreachable(source, time.monotonic() - began)
        time.sleep(_POLL_SECONDS)


def identify(source: Source) -> None:
    """Connect, buzz and let go."""
    with source:
        await_signal(source)
        source.buzz()
        time.sleep(_BUZZ_SECONDS)


def measure(source: Source, seconds: float) -> Measurement:
    """Of a source that has been started."""
    await_signal(source)
    source.read()
    began = heard_at = time.monotonic()
    parts: list[Floats] = [np.zeros((0, source.channels), np.float32)]
    longest, breaks = 0.0, 0
    while (now := time.monotonic()) - began < seconds and source.status.state is not State.FINISHED:
        time.sleep(_POLL_SECONDS)
        longest = max(longest, now - heard_at)
        for chunk in source.read():
            parts.append(chunk.samples)
            heard_at, breaks = now, breaks + chunk.after_gap
    samples = np.concatenate(parts)
    rate = len(samples) / max(now - began, _POLL_SECONDS)
    return Measurement(rate, max(0.0, 1 - rate / source.rate), longest, breaks, samples)
