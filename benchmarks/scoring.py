"""One scoring rule for every recogniser. All data is at 200 Hz, and counts are in samples."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

HOP = 10
FIRST_SCORED = 100
SKIPPED_AFTER_CHANGE = 200  # labels are cue times, so they lead the movement
EARLIEST_CATCH, LATEST_CATCH = -100, 400
_RATE = 200

Figures = dict[str, float]


@dataclass
class Tally:
    """One person's results, gathered over their test recordings."""

    skipped: int = SKIPPED_AFTER_CHANGE
    scored: Counter[str] = field(default_factory=Counter)
    correct: Counter[str] = field(default_factory=Counter)
    cues: int = 0
    delays: list[int] = field(default_factory=list)
    strays: int = 0
    samples: int = 0
    unknown_fired: list[bool] = field(default_factory=list)

    def add(self, recording: Recording, states: Sequence[str], known: Sequence[str]) -> None:
        """`states[i]` is the decoder's state after `10 * (i + 1)` samples.

        A label that is not `known` to the recogniser should give no command.
        """
        if len(states) != len(recording) // HOP:
            raise ValueError(f"{len(states)} states do not cover {len(recording)} samples")
        spans = [span for span in recording.spans if span.label in known]
        for span in spans:
            first = max(FIRST_SCORED, span.start + self.skipped + 1 if span.start else 0)
            held = states[-(-first // HOP) - 1 : span.stop // HOP]
            self.scored[span.label] += len(held)
            self.correct[span.label] += sum(state == span.label for state in held)
        unclaimed = commands(states)
        self.unknown_fired += [
            any(span.start + EARLIEST_CATCH <= at < span.stop for at, _ in unclaimed)
            for span in recording.spans
            if span.label not in known and 0 < span.start <= len(recording) - LATEST_CATCH
        ]
        for span in spans:
            window = range(span.start + EARLIEST_CATCH, span.start + LATEST_CATCH + 1)
            catch = next((c for c in unclaimed if c[1] == span.label and c[0] in window), None)
            if catch:
                unclaimed.remove(catch)
            # A gesture under way when the file starts, or cued as it ends, is no cue.
            if span.label != REST and 0 < span.start <= len(recording) - LATEST_CATCH:
                self.cues += 1
                self.delays += [catch[0] - span.start] if catch else []
        self.strays += len(unclaimed)
        self.samples += len(recording)

    def figures(self) -> Figures:
        recalls = [self.correct[label] / count for label, count in self.scored.items() if count]
        figures = {"accuracy": 100 * float(np.mean(recalls))}
        if self.cues:
            figures["caught"] = 100 * len(self.delays) / self.cues
            figures["strays"] = self.strays / (self.samples / _RATE / 60)
        if self.delays:
            figures["delay"] = float(np.median(self.delays)) * 1000 / _RATE
        if self.unknown_fired:
            figures["fired"] = 100 * float(np.mean(self.unknown_fired))
        return figures


def commands(states: Sequence[str]) -> list[tuple[int, str]]:
    """(samples seen, gesture) wherever the state changes to a gesture."""
    changes = enumerate(zip([REST, *states], states, strict=False), start=1)
    return [(HOP * i, now) for i, (before, now) in changes if now not in (before, REST)]
