"""A stretch of signal with its labels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.io import archive
from gestures.recordings import content
from gestures.signal.motion import Motion

FORMAT_VERSION = 2  # 1 did not say what kind of sensor it came from
DEFAULT_RATE = 200.0
MIN_RATE, MAX_RATE = 50.0, 20_000.0


@dataclass(frozen=True)
class Span:
    """Samples `start` up to, but not including, `stop` carry `label`."""

    start: int
    stop: int
    label: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", str(self.label))  # classes often come as numbers

    def __len__(self) -> int:
        return self.stop - self.start


@dataclass(frozen=True, eq=False)
class Recording:
    """Signal `(samples, channels)` in any unit, at `rate` Hz.

    `spans` are in order and do not overlap; samples outside them have no label.
    `warnings` tell what the reader had to repair or assume. The times of `motion` are seconds
    from the start. `envelope` is what the sensor said of its signal, if anything. Without
    `is_ring`, the electrodes are not on one band around the arm. `unit` is the one that its
    file stated, such as `mV`. With `is_rate_guessed`, nothing told the rate, so the signal may be
    looked at, but not learnt from or written.
    """

    samples: Floats
    rate: float = DEFAULT_RATE
    spans: tuple[Span, ...] = ()
    name: str = "The recording"
    warnings: tuple[str, ...] = ()
    motion: Motion | None = None
    envelope: bool | None = None
    is_ring: bool = True
    unit: str | None = None
    is_rate_guessed: bool = False

    def __post_init__(self) -> None:
        if self.samples.ndim != 2 or self.samples.shape[1] == 0:
            raise RecordingError(f"{self.name}: samples must have the shape (samples, channels).")
        # The extremes show any NaN, and need no copy of a recording that is mapped from disk.
        if len(self.samples) and not np.isfinite([self.samples.min(), self.samples.max()]).all():
            raise RecordingError(f"{self.name} holds NaN or infinite samples. Remove or fill them.")
        if not MIN_RATE <= self.rate <= MAX_RATE:
            raise RecordingError(
                f"A rate of {self.rate:g} Hz is out of range. "
                f"Give the samples a second, from {MIN_RATE:g} to {MAX_RATE:g}."
            )

    def __len__(self) -> int:
        return len(self.samples)

    @property
    def channels(self) -> int:
        return int(self.samples.shape[1])

    @property
    def seconds(self) -> float:
        return len(self) / self.rate

    @cached_property
    def is_envelope(self) -> bool:
        """Whether it is a rectified level, and not raw signal."""
        if self.envelope is not None:
            return self.envelope
        return content.is_envelope(self.samples, self.rate)

    @property
    def is_plainly_raw(self) -> bool:
        """A relaxed arm's envelope can pass for raw signal, but it never goes below zero."""
        if self.envelope is not None:
            return not self.envelope
        return bool(len(self) and self.samples.min() < 0)

    def label_counts(self) -> dict[str, int]:
        """Label -> samples, in order of first appearance."""
        counts: Counter[str] = Counter()
        for span in self.spans:
            counts[span.label] += len(span)
        return dict(counts)

    def with_spans(self, spans: Iterable[Span]) -> Self:
        return self._part(self.samples, spans, self.motion)

    def cut(self, start: int, stop: int | None = None) -> Self:
        """The samples from `start` to `stop`, with their labels. They count as in a slice."""
        start, stop, _ = slice(start, stop).indices(len(self))
        spans = (
            Span(max(s.start - start, 0), min(s.stop, stop) - start, s.label) for s in self.spans
        )
        begin = start / self.rate
        motion = self.motion and self.motion.between(begin, stop / self.rate, shift=-begin)
        return self._part(self.samples[start:stop], spans, motion)

    def _part(self, samples: Floats, spans: Iterable[Span], motion: Motion | None) -> Self:
        kept = tuple(span for span in spans if span.stop > span.start)
        part = replace(self, samples=samples, spans=kept, motion=motion)
        # A short piece cannot show what kind of signal it is, so it is the kind of the whole.
        vars(part)["is_envelope"] = self.is_envelope
        return part

    def to_bytes(self) -> bytes:
        spans = [[int(span.start), int(span.stop), span.label] for span in self.spans]
        header = {
            "rate": self.rate,
            "spans": spans,
            "envelope": self.envelope,
            "ring": self.is_ring,
        }
        return archive.pack("recording", FORMAT_VERSION, header, {"samples": self.samples})

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "The recording") -> Self:
        try:
            header, arrays = archive.unpack(data, "recording", FORMAT_VERSION)
            spans = tuple(Span(int(a), int(b), str(label)) for a, b, label in header["spans"])
            envelope, is_ring = header.get("envelope"), bool(header.get("ring", True))
            envelope = None if envelope is None else bool(envelope)
            rate = float(header["rate"])
            return cls(arrays["samples"], rate, spans, name, envelope=envelope, is_ring=is_ring)
        except archive.ArchiveError as error:
            raise RecordingError(f"{name} {error}.") from error
        except (KeyError, TypeError, ValueError) as error:
            raise RecordingError(f"{name} is damaged. Record it again.") from error


def as_recordings(given: Recording | Sequence[Recording]) -> list[Recording]:
    """For the public functions, which are often handed one recording, file names or arrays."""
    found = [given] if isinstance(given, Recording | str | np.ndarray) else list(given)
    for each in found:
        if not isinstance(each, Recording):
            raise RecordingError(
                f"A Recording is needed, not {type(each).__name__}. "
                "Make one with `read_recording(path)` or `Recording(samples, rate)`."
            )
    return found
