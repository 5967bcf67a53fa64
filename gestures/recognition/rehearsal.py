"""Trying a model on repetitions that it did not learn from, streamed as in play."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.events import Edge
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.examples import SETTLE_SECONDS, Examples, Repetition
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

HELD_OUT_SHARE = 1 / 3
_EARLY_SECONDS, _LATE_SECONDS = 0.25, 0.6  # a command counts from so long before a move, to after
_MOST_SECONDS = 300.0  # of rehearsed signal, which bounds the time taken
# What each costs, where a missed move costs 1: a stray command, a second of delay, and a
# repetition's whole length in the wrong state.
STRAY_COST, DELAY_COST, WRONG_COST = 0.5, 1.0, 1.0


@dataclass(frozen=True, eq=False)
class Rehearsal:
    """A value for each held-out repetition, rests included. `delays` are in seconds, and zero
    where there is no hit. `wrong` is the share of the time in another state."""

    misses: Floats
    strays: Floats
    delays: Floats
    wrong: Floats

    @property
    def costs(self) -> Floats:
        errors = self.misses + STRAY_COST * self.strays + WRONG_COST * self.wrong
        return errors + DELAY_COST * self.delays


def hold_out(examples: Examples) -> tuple[Examples, list[Recording]]:
    """What to learn from, and the last third of each class's repetitions as stretches of signal.

    A held-out move takes the rests on both sides along. A class with one repetition keeps it.
    """
    numbers, classes, _ = examples.by_repetition()
    known = {n: examples.repetition_signals[n] for n in numbers.tolist()}
    held: set[int] = set()
    for own in (numbers[classes == k].tolist() for k in np.unique(classes)):
        held.update(own[len(own) - round(HELD_OUT_SHARE * len(own)) :])
    rests = {n for n, each in known.items() if each.span.label == REST}
    beside = {n for n in rests for m in held - rests if known[n].touches(known[m])}
    held |= beside if rests - held - beside else set()
    stretches: list[list[Repetition]] = []
    for each in (known[n] for n in sorted(held)):
        if stretches and stretches[-1][-1].touches(each):
            stretches[-1].append(each)
        else:
            stretches.append([each])
    signals = [_signal_of(stretch) for stretch in stretches]
    share = min(1.0, _MOST_SECONDS / max(1.0, sum(each.seconds for each in signals)))
    signals = [each.cut(0, max(round(share * len(each)), round(each.rate))) for each in signals]
    return examples[~np.isin(examples.repetitions, list(held))], signals


def rehearse(model: Model, stretches: Sequence[Recording]) -> Rehearsal:
    return Rehearsal(*np.concatenate([_rehearsed(model, each) for each in stretches], axis=1))


def _signal_of(stretch: list[Repetition]) -> Recording:
    """It leaves out the end of a move that came before it."""
    first, recording = stretch[0].span, stretch[0].recording
    settling = round(SETTLE_SECONDS * recording.rate) * (first.label == REST and first.start > 0)
    return recording.cut(min(first.start + settling, first.stop - 1), stretch[-1].span.stop)


def _rehearsed(model: Model, stretch: Recording) -> Floats:
    """`(4, spans)`, in the order of `Rehearsal`."""
    decisions, rate = list(predict(model, stretch)), stretch.rate
    samples = np.array([decision.sample for decision in decisions], int)
    states = np.array([decision.gesture.casefold() for decision in decisions], str)
    events = (event for decision in decisions for event in decision.events)
    commands = [(e.sample, e.gesture.casefold()) for e in events if e.edge is Edge.START]
    misses, strays, delays, wrong = found = np.zeros((4, len(stretch.spans)))
    for i, span in enumerate(stretch.spans):
        label = span.label.casefold()
        inside = (samples > span.start) & (samples <= span.stop)
        wrong[i] = np.sum(states[inside] != label) / max(1, inside.sum())
        if label == REST:
            continue
        first = span.start - _EARLY_SECONDS * rate
        last = max(span.stop, span.start + _LATE_SECONDS * rate)
        hit = next((at for at, name in commands if name == label and first <= at <= last), None)
        if hit is None:
            misses[i] = 1
        else:
            commands.remove((hit, label))
            delays[i] = np.clip((hit - span.start) / rate, 0, _LATE_SECONDS)
    stops = [span.stop for span in stretch.spans]
    np.add.at(
        strays, np.searchsorted(stops, [at for at, _ in commands]).clip(max=len(stops) - 1), 1
    )
    return found
