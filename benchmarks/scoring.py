"""The scoring rules, the same for every recogniser. Times are in seconds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from gestures.recordings.recording import Recording, Span
from gestures.signal.windows import hop_length
from gestures.vocabulary import REST

Figures = dict[str, float]
Command = tuple[int, str]
"""The samples seen when the state changed to a gesture, and that gesture."""

# People answer a cue a little early or seconds late, and a cut file opens on the tail of a hold.
CATCH_WINDOW = (-1.5, 5.0)
IGNORED_OPENING = 2.5
CUE_MARGIN = 4.0
HIT_WINDOW = (-0.25, 0.6)
PROMPT_SECONDS = 0.25
_UNKNOWN_LEAD, _UNKNOWN_MARGIN = 0.5, 2.0


@dataclass(frozen=True)
class Output:
    """What a recogniser made of one recording: its state after every 50 ms, and its commands."""

    states: Sequence[str]
    commands: Sequence[Command]

    @classmethod
    def of_states(cls, states: Sequence[str], rate: float) -> Self:
        """For a recogniser that decides only every 50 ms."""
        changes = enumerate(zip([REST, *states], states, strict=False), start=1)
        hop = hop_length(rate)
        return cls(states, [(hop * i, now) for i, (old, now) in changes if now not in (old, REST)])


@dataclass
class HoldTally:
    """One person's results on held gestures, gathered over their test recordings.

    Labels are cue times, which lead the movement, so the time `skipped` after each is not scored.
    """

    skipped: float = 1.0
    first_scored: float = 0.5
    scored: Counter[str] = field(default_factory=Counter)
    correct: Counter[str] = field(default_factory=Counter)
    cues: int = 0
    delays: list[float] = field(default_factory=list)
    strays: int = 0
    seconds: float = 0.0
    unknown_fired: list[bool] = field(default_factory=list)

    def add(self, recording: Recording, output: Output, known: Sequence[str]) -> None:
        """A label that is not `known` to the recogniser should give no command."""
        rate, hop = recording.rate, hop_length(recording.rate)
        if len(output.states) != len(recording) // hop:
            raise ValueError(f"{len(output.states)} states do not cover {len(recording)} samples")
        for span in recording.spans:
            if span.label in known:
                first = span.start + round(self.skipped * rate) + 1 if span.start else 0
                first = max(first, round(self.first_scored * rate))
                held = output.states[-(-first // hop) - 1 : span.stop // hop]
                self.scored[span.label] += len(held)
                self.correct[span.label] += sum(state == span.label for state in held)
            elif 0 < span.start <= len(recording) - _UNKNOWN_MARGIN * rate:
                start = span.start - _UNKNOWN_LEAD * rate
                self.unknown_fired.append(any(start <= at < span.stop for at, _ in output.commands))
        unclaimed = [each for each in output.commands if each[0] > IGNORED_OPENING * rate]
        for span in recording.spans:
            if span.label == REST or span.label not in known:
                continue
            delay = _claim(unclaimed, span, CATCH_WINDOW, rate)
            if CUE_MARGIN * rate <= span.start <= len(recording) - CUE_MARGIN * rate:
                self.cues += 1
                self.delays += [] if delay is None else [delay]
        self.strays += len(unclaimed)
        self.seconds += recording.seconds

    def figures(self) -> Figures:
        recalls = [self.correct[label] / count for label, count in self.scored.items() if count]
        figures = {"accuracy": 100 * float(np.mean(recalls))}
        if self.cues:
            figures["caught"] = 100 * len(self.delays) / self.cues
            figures["strays"] = 60 * self.strays / self.seconds
        if self.delays:
            figures["delay"] = 1000 * float(np.median(self.delays))
        if self.unknown_fired:
            figures["fired"] = 100 * float(np.mean(self.unknown_fired))
        return figures


@dataclass
class MoveTally:
    """One person's results on quick moves, whose labels start at the onset."""

    moves: int = 0
    delays: list[float] = field(default_factory=list)
    extra: int = 0

    def add(self, recording: Recording, output: Output, known: Sequence[str]) -> None:
        unclaimed = list(output.commands)
        for span in recording.spans:
            if span.label != REST and span.label in known:
                delay = _claim(unclaimed, span, HIT_WINDOW, recording.rate)
                self.moves += 1
                self.delays += [] if delay is None else [delay]
        self.extra += len(unclaimed)

    def figures(self) -> Figures:
        figures = {
            "hit": 100 * len(self.delays) / self.moves,
            "extra": 100 * self.extra / self.moves,
        }
        return figures | ({"delay": 1000 * float(np.median(self.delays))} if self.delays else {})


@dataclass
class UntaughtTally:
    """How many quick moves that were never taught give a command."""

    fired: list[bool] = field(default_factory=list)

    def add(self, recording: Recording, output: Output, known: Sequence[str]) -> None:
        for span in recording.spans:
            if span.label not in known:
                first, last = (span.start + seconds * recording.rate for seconds in HIT_WINDOW)
                self.fired.append(any(first <= at <= last for at, _ in output.commands))

    def figures(self) -> Figures:
        return {"fired": 100 * float(np.mean(self.fired))}


@dataclass
class KeyTally(MoveTally):
    """Also `prompt`, the share of all moves that were hit in time."""

    def figures(self) -> Figures:
        prompt = sum(delay <= PROMPT_SECONDS for delay in self.delays)
        return super().figures() | {"prompt": 100 * prompt / self.moves}


@dataclass
class ActivityTally:
    """Signal in which every command is unwanted. `stuck` is the share of it in a gesture."""

    commands: int = 0
    seconds: float = 0.0
    states: int = 0
    rests: int = 0

    def add(self, recording: Recording, output: Output, known: Sequence[str]) -> None:
        self.commands += len(output.commands)
        self.seconds += recording.seconds
        self.states += len(output.states)
        self.rests += output.states.count(REST)

    def figures(self) -> Figures:
        stuck = 100 * (1 - self.rests / self.states)
        return {"unwanted": 60 * self.commands / self.seconds, "stuck": stuck}


@dataclass
class LongHoldTally:
    """A hold is whole if its gesture shows without a break, from its second second to its end."""

    whole: list[bool] = field(default_factory=list)

    def add(self, recording: Recording, output: Output, known: Sequence[str]) -> None:
        hop, second = hop_length(recording.rate), round(recording.rate)
        for span in recording.spans:
            states = output.states[(span.start + second) // hop : span.stop // hop]
            is_split = any(span.start + second < at < span.stop for at, _ in output.commands)
            self.whole.append(set(states) == {span.label} and not is_split)

    def figures(self) -> Figures:
        return {"whole": 100 * float(np.mean(self.whole))}


Tally = HoldTally | MoveTally | UntaughtTally | ActivityTally | LongHoldTally


def _claim(
    commands: list[Command], span: Span, window: tuple[float, float], rate: float
) -> float | None:
    """Take the first command that answers `span` out of `commands`, and return its delay."""
    for at, gesture in commands:
        if gesture == span.label and window[0] <= (at - span.start) / rate <= window[1]:
            commands.remove((at, gesture))
            return (at - span.start) / rate
    return None
