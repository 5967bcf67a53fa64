"""The best of the other classifiers, or several together, judged on held-out repetitions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from time import monotonic
from typing import Literal, Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io.archive import Arrays, group
from gestures.networks.process import can_train_networks
from gestures.networks.training_settings import Seconds
from gestures.recognition.classifiers import (
    DEFAULT_CLASSIFIER,
    classifier_named,
    settings_of,
    with_options,
)
from gestures.recognition.classifiers.base import Classifier, Training
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.recognition.statistics.patterns import Patterns
from gestures.signal.placement import Placement

Member = Literal["default", "svm", "ffnn", "lstm", "rnn", "cnn", "attention"]

# About what each network needs on two cores. One is begun only if that much time is left.
_NEEDED_SECONDS = {"ffnn": 20, "attention": 40, "lstm": 45, "rnn": 110, "cnn": 110}
_VARIANTS = {"attention": "attention:envelope"}  # better on real signal than the paper's order
_SETTING_UP_SECONDS = 15  # of a network's time, for loading TensorFlow and exporting
_LEAST_GAIN = 0.005  # in balanced accuracy, for each member beyond the default
_MOST_MEMBERS = 3
_SMALLEST_CHANCE = 1e-3


@dataclass(frozen=True)
class AutoSettings:
    seconds: Seconds = 100.0
    among: tuple[Member, ...] = ("svm", "attention", "ffnn", "lstm", "rnn", "cnn")


class Auto(Classifier):
    """Its members' probabilities are combined by their geometric mean."""

    name = "auto"
    Settings = AutoSettings
    window_seconds = classifier_named("attention").window_seconds  # the longest

    def __init__(self, members: Sequence[Classifier]) -> None:
        self.members = tuple(members)

    @property
    def weights(self) -> int:
        return sum(member.weights for member in self.members)

    @property
    def curve(self) -> Floats:
        return max((member.curve for member in self.members), key=len)

    @classmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        began, budget = monotonic(), training.settings.seconds
        taught, held_out = _held_out_repetitions(examples)
        count, channels = len(statistics.classes), statistics.patterns.channels
        patterns = Patterns.measure(taught.windows.features, taught.classes, count, channels)
        if not patterns.counts.all():  # too little to spare any
            return cls([_fitted(DEFAULT_CLASSIFIER, statistics, examples)])

        def tell(_: float) -> None:
            training.progress(min(1.0, (monotonic() - began) / budget))

        tried: dict[str, Classifier] = {}
        for name in dict.fromkeys([DEFAULT_CLASSIFIER, *training.settings.among]):
            left, spec = budget - (monotonic() - began), name
            if name in _NEEDED_SECONDS:
                if left < _NEEDED_SECONDS[name] or not can_train_networks():
                    continue
                spec = with_options(
                    _VARIANTS.get(name, name), {"seconds": left - _SETTING_UP_SECONDS}
                )
            lesson = Training(settings_of(spec), tell, held_out)
            tried[name] = classifier_named(name).fit(
                replace(statistics, patterns=patterns), taught, lesson
            )
        chosen = _best(
            {name: each.probabilities(held_out.windows) for name, each in tried.items()}, held_out
        )
        # The quick ones learn again from everything. A network has time only for its last layer.
        members = [
            tried[name].adapted(statistics, examples, Placement())
            if name in _NEEDED_SECONDS
            else _fitted(name, statistics, examples)
            for name in chosen
        ]
        return cls(members)

    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        return type(self)(
            [member.adapted(statistics, examples, placement) for member in self.members]
        )

    def probabilities(self, windows: Windows) -> Floats:
        return _combined([member.probabilities(windows) for member in self.members])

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


def _fitted(name: str, statistics: ClassStatistics, examples: Examples) -> Classifier:
    return classifier_named(name).fit(statistics, examples, Training(settings_of(name)))


def _held_out_repetitions(examples: Examples) -> tuple[Examples, Examples]:
    """The last third of each class's repetitions; by time, if a class has only one."""
    numbers, classes, _ = examples.by_repetition()
    own = [numbers[classes == k] for k in np.unique(classes)]
    if min(map(len, own)) < 2:
        return examples.split(1 / 3)
    last = np.concatenate([each[-max(1, round(len(each) / 3)) :] for each in own])
    is_last = np.isin(examples.repetitions, last)
    return examples[~is_last], examples[is_last]


def _combined(chances: Sequence[Floats]) -> Floats:
    if len(chances) == 1:
        return chances[0]
    mean = np.exp(np.mean(np.log(np.add(chances, _SMALLEST_CHANCE)), axis=0))
    return mean / mean.sum(axis=1, keepdims=True)


def _best(chances: dict[str, Floats], held_out: Examples) -> tuple[str, ...]:
    def merit(names: tuple[str, ...]) -> float:
        right = _combined([chances[name] for name in names]).argmax(axis=1) == held_out.classes
        accuracy = np.mean(
            [right[held_out.classes == k].mean() for k in np.unique(held_out.classes)]
        )
        return float(accuracy) - _LEAST_GAIN * sum(name != DEFAULT_CLASSIFIER for name in names)

    sizes = range(1, _MOST_MEMBERS + 1)
    return max((names for size in sizes for names in combinations(chances, size)), key=merit)
