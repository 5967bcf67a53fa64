"""Several classifiers together. `gestures.recognition.choosing` finds which serve a person best."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io.archive import Arrays, group
from gestures.networks.training_settings import Seconds
from gestures.recognition.classifiers import classifier_named, settings_of
from gestures.recognition.classifiers.base import Classifier, Training, part_of
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.signal.placement import Placement

Member = Literal["default", "svm", "ffnn", "lstm", "rnn", "cnn", "attention"]

_SMALLEST_CHANCE = 1e-9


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
        """All of `among`, which by now are the chosen ones."""
        names, members = training.settings.among, []
        for number, name in enumerate(names):
            progress = part_of(training.progress, number / len(names), (number + 1) / len(names))
            lesson = Training(settings_of(name), progress, training.validation)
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
