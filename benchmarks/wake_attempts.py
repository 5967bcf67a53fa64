"""Attempts to wake gesture control, spliced together from a person's real moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks import moves
from benchmarks.datasets import DataFolder
from gestures.arrays import Floats
from gestures.recognition.onsets import at_true_onsets
from gestures.recordings.recording import Recording, Span

GAP_SECONDS = (0.5, 1.5)
REST_BEFORE_SECONDS, REST_AFTER_SECONDS = 1.0, 0.5
_LEAD_SECONDS, _TAIL_SECONDS = 0.15, 0.25  # of its own clip, around each move
_CALM_SECONDS, _CALM_RISE = 0.2, 2.5
_HALF_HOLD_SECONDS, _AROUND_HOLD_SECONDS, _OUTSIDE_SECONDS = 1.0, 1.5, 2.5


@dataclass(frozen=True)
class Splicer:
    """`rest (samples, channels)` is the person's relaxed arm."""

    rest: Floats
    rate: float
    rng: np.random.Generator

    @classmethod
    def of(cls, data: DataFolder, person: str, part: str = "day1") -> "Splicer":
        """From their rest clips, without those in which they moved."""
        clips = [data.disco(person, part, repetition, "rest") for repetition in range(6, 20)]
        length = round(_CALM_SECONDS * clips[0].rate)
        levels = [np.convolve(np.abs(c.samples).mean(1), np.ones(length), "valid") for c in clips]
        limit = _CALM_RISE * np.median(np.concatenate(levels))
        calm = [c.samples for c, level in zip(clips, levels, strict=True) if level.max() < limit]
        return cls(np.concatenate(calm), clips[0].rate, np.random.default_rng(0))

    def over_rest(self, source: Recording, placed: Sequence[tuple[float, Span]]) -> Recording:
        """Moves of `source` with their onsets at these seconds. Each cuts the one before short."""
        lead, tail = self._count(_LEAD_SECONDS), self._count(_TAIL_SECONDS)
        length = self._count(placed[-1][0] + REST_AFTER_SECONDS) + len(placed[-1][1])
        shifted = np.roll(self.rest, -int(self.rng.integers(len(self.rest))), axis=0)
        samples = np.resize(shifted, (length, source.channels))
        for seconds, move in placed:
            start = self._count(seconds) - min(lead, move.start)
            part = source.samples[max(0, move.start - lead) : move.stop + tail][: length - start]
            samples[start : start + len(part)] = part
        return Recording(samples, self.rate)

    def attempt(self, source: Recording, first: Span, second: Span) -> Recording:
        gap = self.rng.uniform(*GAP_SECONDS)
        placed = [(REST_BEFORE_SECONDS, first), (REST_BEFORE_SECONDS + gap, second)]
        return self.over_rest(source, placed)

    def attempts(self, source: Recording, gesture: str) -> list[Recording]:
        """Each of that gesture's moves, followed by the next."""
        own = [move for move in moves.moves_of(source) if move.label == gesture]
        return [self.attempt(source, *pair) for pair in zip(own, own[1:] + own[:1], strict=True)]

    def amid(self, attempts: Sequence[Recording], life: Recording, seconds: float) -> Recording:
        """With so many seconds of `life` before each and after the last. Each is one span."""
        length, parts = self._count(seconds), []
        for attempt in (*attempts, None):
            start = int(self.rng.integers(len(life) - length))
            parts.append(life.cut(start, start + length).with_spans(()))
            if attempt is not None:
                parts.append(attempt.with_spans([Span(0, len(attempt), "attempt")]))
        return moves.joined(parts)

    def _count(self, seconds: float) -> int:
        return round(seconds * self.rate)


def slow_attempts(recording: Recording, count: int) -> list[Recording]:
    """Runs of `count` of a recording's holds, each cut to 2 s, with 3 s of rest between them."""
    half, around, outside = (
        round(seconds * recording.rate)
        for seconds in (_HALF_HOLD_SECONDS, _AROUND_HOLD_SECONDS, _OUTSIDE_SECONDS)
    )
    holds = [
        hold
        for hold in moves.moves_of(at_true_onsets(recording))
        if outside <= hold.start and hold.stop + outside <= len(recording) and len(hold) > 2 * half
    ]
    attempts = []
    for first in range(len(holds) - count + 1):
        run = holds[first : first + count]
        parts = [recording.cut(run[0].start - outside, run[0].start - around)]
        for hold in run:
            parts.append(recording.cut(hold.start - around, hold.start + half))
            parts.append(recording.cut(hold.stop - half, hold.stop + around))
        parts.append(recording.cut(run[-1].stop + around, run[-1].stop + outside))
        attempts.append(moves.joined(parts))
    return attempts
