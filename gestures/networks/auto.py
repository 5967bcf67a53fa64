"""`auto`: the ensemble of classifiers that serves one person best.

Ensembles are compared by hits, strays and delay on held-out repetitions, streamed as in play.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Literal, Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io.archive import Arrays, group
from gestures.networks.process import can_train_networks
from gestures.networks.training_settings import Seconds
from gestures.recognition.classifiers import (
    NETWORKS,
    Classifier,
    Training,
    classifier_named,
    part_of,
    settings_of,
)
from gestures.recognition.events import Edge
from gestures.recognition.model import Model
from gestures.recognition.recogniser import predict
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import SETTLE_SECONDS, Examples, Repetition, Windows
from gestures.recordings.recording import Recording
from gestures.signal.placement import Placement
from gestures.vocabulary import REST

Member = Literal["default", "svm", "ffnn", "lstm", "rnn", "cnn", "attention"]

_SMALLEST_CHANCE = 1e-9
_CHOOSING_SHARE = 0.85  # of the time that training takes

Ensemble = tuple[Member, ...]

FEWEST_REPETITIONS = 6  # held out; fewer could show only luck
LEAST_GAIN = 0.01  # in the mean cost of a repetition
STANDARD_ERRORS = 1.0  # of that gain, which must be left over

HELD_OUT_SHARE = 1 / 3
_EARLY_SECONDS, _LATE_SECONDS = 0.25, 0.6  # a command counts from so long before a move, to after
_MOST_SECONDS = 300.0  # of streamed signal, which bounds the time taken
# What each costs, where a missed move costs 1: a stray command, a second of delay, and a
# repetition's whole length in the wrong state.
STRAY_COST, DELAY_COST, WRONG_COST = 0.5, 1.0, 1.0


@dataclass(frozen=True)
class AutoSettings:
    """No classifier is begun after `seconds`."""

    seconds: Seconds = 300.0
    among: tuple[Member, ...] = ("svm", "ffnn", "attention", "cnn", "rnn", "lstm")


class Auto(Classifier):
    """Its members' probabilities are combined by their geometric mean. With the default as its
    only member, it decides exactly as the default does."""

    name = "auto"
    Settings = AutoSettings

    def __init__(self, members: Sequence[Classifier]) -> None:
        self.members = tuple(members)
        self._others = [member for member in members if member.share]
        self.share = sum(member.share for member in members) / len(members)
        self.is_eager = all(member.is_eager for member in self._others)
        # Members learn from the usual window, but a paper's own input has a fixed length.
        fixed = [member.window_seconds for member in self._others if not member.is_eager]
        self.window_seconds = max([self.window_seconds, *fixed])

    @property
    def weights(self) -> int:
        return sum(member.weights for member in self.members)

    @property
    def curve(self) -> Floats:
        return max((member.curve for member in self.members), key=len)

    @classmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        """Chooses its members, which then learn from all the examples."""
        choosing = replace(training, progress=part_of(training.progress, 0, _CHOOSING_SHARE))
        names, members = choose(examples, choosing), []
        learning = part_of(training.progress, _CHOOSING_SHARE, 1)
        for number, name in enumerate(names):
            progress = part_of(learning, number / len(names), (number + 1) / len(names))
            lesson = replace(training, settings=settings_of(name), progress=progress)
            members.append(classifier_named(name).fit(statistics, examples, lesson))
        return cls(members)

    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        return type(self)(
            [member.adapted(statistics, examples, placement) for member in self.members]
        )

    def probabilities(self, windows: Windows) -> Floats:
        return _combined([member.probabilities(windows) for member in self.members])

    def own_probabilities(self, windows: Windows) -> Floats:
        return _combined([member.probabilities(windows) for member in self._others])

    def arrays(self) -> Arrays:
        inside = {
            f"{m.name}/{key}": array for m in self.members for key, array in m.arrays().items()
        }
        return inside | {"members": np.array([member.name for member in self.members])}

    @classmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self:
        names = [str(name) for name in arrays["members"]]
        if not names or cls.name in names:
            raise ModelError("The model is damaged. Train or calibrate again.")
        return cls([classifier_named(n).restore(statistics, group(arrays, f"{n}/")) for n in names])


def _combined(chances: Sequence[Floats]) -> Floats:
    if len(chances) == 1:
        return chances[0]
    mean = np.exp(np.mean(np.log(np.add(chances, _SMALLEST_CHANCE)), axis=0))
    return mean / mean.sum(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class StreamScore:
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


def choose(examples: Examples, training: Training) -> Ensemble:
    """The default alone, unless another ensemble is clearly better.

    Each classifier is tried beside the default. The best is also tried alone, and the best two
    together with the default.
    """
    began, settings = monotonic(), training.settings
    usual: Ensemble = ("default",)
    if not examples.repetition_signals:
        return usual
    taught, stretches = hold_out(examples)
    if sum(len(each.spans) for each in stretches) < FEWEST_REPETITIONS:
        return usual
    try:
        statistics = training.statistics_of(taught)
    except ModelError:  # a class has too little to spare any
        return usual
    members, tried = dict[Member, Classifier](), dict[Ensemble, StreamScore]()

    def cost(ensemble: Ensemble) -> float:
        if ensemble not in tried:
            model = Model(statistics, Auto([members[name] for name in ensemble]))
            tried[ensemble] = score_streams(model, stretches)
        return float(tried[ensemble].costs.mean())

    names = list(dict.fromkeys([*usual, *settings.among]))
    for number, name in enumerate(names):
        is_late = number > 0 and monotonic() - began > settings.seconds
        if is_late or (name in NETWORKS and not can_train_networks()):
            continue
        tell = part_of(training.progress, number / len(names), (number + 1) / len(names))
        lesson = Training(settings_of(name), training.statistics_of, tell)
        members[name] = classifier_named(name).fit(statistics, taught, lesson)
        cost(tuple(dict.fromkeys([*usual, name])))
        tell(1.0)
    if ranked := sorted(list(members)[1:], key=lambda name: cost((*usual, name))):
        cost((ranked[0],))
        cost((*usual, *ranked[:2]))
    better = [ensemble for ensemble in tried if is_clearly_better(tried[ensemble], tried[usual])]
    return min(better, key=cost, default=usual)


def is_clearly_better(rival: StreamScore, usual: StreamScore) -> bool:
    """It gains more than chance would explain, and neither misses nor strays more."""
    gains = usual.costs - rival.costs
    doubt = STANDARD_ERRORS * gains.std(ddof=1) / np.sqrt(len(gains))
    is_as_sure = (
        rival.misses.sum() <= usual.misses.sum() and rival.strays.sum() <= usual.strays.sum()
    )
    return bool(is_as_sure and gains.mean() > max(LEAST_GAIN, doubt))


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


def score_streams(model: Model, stretches: Sequence[Recording]) -> StreamScore:
    return StreamScore(*np.concatenate([_stream_score(model, each) for each in stretches], axis=1))


def _signal_of(stretch: list[Repetition]) -> Recording:
    """It leaves out the end of a move that came before it."""
    first, recording = stretch[0].span, stretch[0].recording
    follows_a_move = first.label == REST and first.start > 0
    settling = round(SETTLE_SECONDS * recording.rate) if follows_a_move else 0
    return recording.cut(min(first.start + settling, first.stop - 1), stretch[-1].span.stop)


def _stream_score(model: Model, stretch: Recording) -> Floats:
    """`(4, spans)`, in the order of `StreamScore`."""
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
