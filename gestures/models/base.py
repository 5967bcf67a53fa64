"""The one interface that every classifier has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

from gestures.archive import Arrays
from gestures.arrays import Floats
from gestures.examples import Examples, Windows
from gestures.patterns import Patterns
from gestures.population import Population
from gestures.signal.placement import Placement
from gestures.signal.windows import WINDOW_SECONDS


@dataclass(frozen=True, eq=False)
class Knowledge:
    """What a model knows of the person, whichever classifier it uses.

    `classes` start with rest when there is a rest class. `floor` is an amplitude far below rest.
    """

    classes: tuple[str, ...]
    rate: float
    floor: float
    patterns: Patterns
    population: Population | None


class Classifier(ABC):
    """Windows in, class probabilities out. Instances never change; learning makes a new one."""

    name: ClassVar[str]
    window_seconds: ClassVar[float] = WINDOW_SECONDS

    @classmethod
    @abstractmethod
    def fit(cls, knowledge: Knowledge, examples: Examples) -> Self:
        """Learn from scratch."""

    @abstractmethod
    def adapted(self, knowledge: Knowledge, examples: Examples, placement: Placement) -> Self:
        """Follow the band to `placement` and learn from that wearing's `examples`, if any.

        `knowledge` is already up to date.
        """

    @abstractmethod
    def probabilities(self, windows: Windows) -> Floats:
        """`(windows, classes)`, each row adding up to 1."""

    @abstractmethod
    def arrays(self) -> Arrays:
        """What `restore` needs besides the knowledge, as plain arrays."""

    @classmethod
    @abstractmethod
    def restore(cls, knowledge: Knowledge, arrays: Arrays) -> Self: ...
