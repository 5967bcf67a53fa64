"""The interface of a classifier, the default one, and finding any by a name with options, such as
`rnn:cell=gru,units=64`. The others are in `gestures.networks`.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.errors import ModelError
from gestures.io.archive import Arrays
from gestures.options import options_of, parse_options
from gestures.recognition.evidence import Evidence
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import ONSET_SECONDS, Examples, Windows
from gestures.signal.placement import Placement
from gestures.signal.windows import WINDOW_SECONDS

Progress = Callable[[float], None]

_LEAST_CHANCE, _EAGER_LEAST_CHANCE = 1e-4, 1e-9
_EAGER_GAIN = 1.5  # the decoder's margins suit the phases' odds, which are sharper than true ones

DEFAULT_CLASSIFIER = "default"
_PAPER_INPUT_OPTIONS = frozenset({"envelope", "flip", "rectify"})


def part_of(progress: Progress, start: float, stop: float) -> Progress:
    """For a step that takes the whole from the share `start` to `stop`."""
    return lambda share: progress(start + share * (stop - start))


@dataclass(frozen=True, eq=False)
class Training:
    """`progress` is told the share done, from 0 to 1. A network stops early by `validation`, or
    else by the last part of its examples. `statistics_of` measures any part of the examples."""

    settings: Any
    statistics_of: Callable[[Examples], ClassStatistics]
    progress: Progress = lambda share: None
    validation: Examples | None = None


@dataclass(frozen=True)
class NoSettings:
    pass


class Classifier(ABC):
    """Windows in, class probabilities out. Instances never change; learning makes a new one."""

    name: ClassVar[str]
    window_seconds = WINDOW_SECONDS
    onset_seconds: ClassVar[float] = ONSET_SECONDS
    """How far into a gesture its first training window reaches."""
    Settings: ClassVar[type] = NoSettings
    recipe: ClassVar[Mapping[str, Any]] = {}
    """The settings in which Flexbeat's version differs from the paper's."""
    votes = 1
    """The decoder is given the majority of so many windows."""
    share = 1.0
    """Its share of the decoder's evidence on which class it is. The phases have the remainder."""
    is_eager = False
    """Whether the decoder asks it about every window, and trusts its odds further."""

    @property
    @abstractmethod
    def weights(self) -> int:
        """How many numbers were learnt."""

    @property
    def curve(self) -> Floats:
        """`(checks, 5)`: step, training loss and accuracy, validation loss and accuracy."""
        return np.zeros((0, 5))

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """The options that the paper searched, one dictionary a trial."""
        return []

    @classmethod
    @abstractmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        """Learn from scratch."""

    @abstractmethod
    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        """Follow the band to `placement` and learn from that wearing's `examples`, if any.

        `statistics` is already up to date.
        """

    @abstractmethod
    def probabilities(self, windows: Windows) -> Floats:
        """`(windows, classes)`, each row adding up to 1."""

    def own_probabilities(self, windows: Windows) -> Floats:
        """The same, without any part that the phases already hold."""
        return self.probabilities(windows)

    def streamed_odds(self) -> "StreamedOdds | None":
        """What the decoder is given of one stream, if anything."""
        return StreamedOdds(self) if self.share else None

    @abstractmethod
    def arrays(self) -> Arrays:
        """What `restore` needs besides the knowledge, as plain arrays."""

    @classmethod
    @abstractmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self: ...


class StreamedOdds:
    """`Windows -> (windows, classes)` log odds. A paper's recipe is asked only about the windows
    at which a decision `is_due`, as in its paper, and may take a vote over them."""

    def __init__(self, classifier: Classifier) -> None:
        self._classifier = classifier
        self._ballots: deque[int] = deque(maxlen=classifier.votes)
        self._latest: Floats | None = None

    def __call__(self, windows: Windows, is_due: Bools) -> Floats:
        classifier = self._classifier
        if classifier.is_eager and classifier.votes == 1:
            return _EAGER_GAIN * np.log(classifier.own_probabilities(windows) + _EAGER_LEAST_CHANCE)
        chances = [] if self._latest is None else [self._latest]  # a stream's first one is due
        places = is_due.cumsum() + len(chances) - 1
        for row in classifier.own_probabilities(windows[is_due]) if is_due.any() else ():
            self._ballots.append(int(row.argmax()))
            votes = np.bincount(self._ballots, minlength=len(row)) / len(self._ballots)
            chances.append(votes if classifier.votes > 1 else row)
        self._latest = chances[-1]
        return np.log(np.array(chances)[places] + _LEAST_CHANCE)


class TDistributionClassifier(Classifier):
    """The default, which is the decoder's own evidence and adds nothing to it."""

    name = "default"
    share = 0.0

    def __init__(self, statistics: ClassStatistics) -> None:
        self._statistics = statistics

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self._statistics)

    @property
    def weights(self) -> int:
        classes, size = self._statistics.patterns.means.shape
        return classes * (size + size * (size + 1) // 2)

    @classmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        return cls(statistics)

    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        return type(self)(statistics)

    def arrays(self) -> Arrays:
        return {}

    @classmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self:
        return cls(statistics)

    def probabilities(self, windows: Windows) -> Floats:
        return self._evidence.probabilities(windows)


class Entry(NamedTuple):
    """Its class is imported on use, so it costs nothing to those who do not choose it."""

    place: str
    title: str
    about: str


CLASSIFIERS = {
    DEFAULT_CLASSIFIER: Entry(
        "recognition.classifiers:TDistributionClassifier", "Standard", "Ready at once"
    ),
    "auto": Entry("networks.auto:Auto", "Automatic", "Tries all and keeps the best, in 2 minutes"),
    "svm": Entry("networks.svm:SupportVectors", "SVM", "Support vector machine, in seconds"),
    "ffnn": Entry("networks.papers:FeedForward", "FFNN", "Small network, in under a minute"),
    "lstm": Entry("networks.papers:Lstm", "LSTM", "Small recurrent network, in under a minute"),
    "attention": Entry(
        "networks.papers:Attention", "Attention", "Network with attention, in under a minute"
    ),
    "rnn": Entry("networks.papers:Recurrent", "RNN", "Larger recurrent network, in under a minute"),
    "cnn": Entry(
        "networks.papers:Convolutional", "CNN", "Convolutional network, in under a minute"
    ),
}
NETWORKS = ("ffnn", "lstm", "attention", "rnn", "cnn")


def classifier_named(spec: str) -> type[Classifier]:
    name = spec.partition(":")[0]
    if name not in CLASSIFIERS:
        raise ModelError(f"There is no classifier {name!r}. Choose from: {', '.join(CLASSIFIERS)}.")
    return resolve_name(f"gestures.{CLASSIFIERS[name].place}")


def settings_of(spec: str) -> Any:
    """Flexbeat's recipe, unless `spec` asks for the paper's or changes the paper's input."""
    kind, given = classifier_named(spec), options_of(spec)
    settings = parse_options(spec, kind.Settings)
    is_papers = settings.paper if "paper" in given else not _PAPER_INPUT_OPTIONS.isdisjoint(given)
    if is_papers or not kind.recipe:
        return settings
    return replace(
        settings, paper=False, **{k: v for k, v in kind.recipe.items() if k not in given}
    )


def with_options(spec: str, options: dict[str, Any]) -> str:
    """`spec` with these options added; a later one wins."""
    words = [
        f"{key}={'+'.join(map(str, value)) if isinstance(value, tuple) else value}"
        for key, value in options.items()
    ]
    return spec + ("," if ":" in spec else ":") + ",".join(words) if words else spec
