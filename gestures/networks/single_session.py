"""What the papers' classifiers share. Each learns one wearing of the band, from its signal."""

import json
from abc import abstractmethod
from functools import cached_property
from typing import Any, Self

import msgspec
import numpy as np

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.recognition.classifiers import Classifier, TDistributionClassifier, Training
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.signal.network_inputs import frame_features, time_domain_features, varied
from gestures.signal.placement import Placement, undo_placement
from gestures.signal.windows import window_length

REMEMBERED_WINDOWS = 120  # of each class, so that a model that goes on learning never grows
# Once it is adapted. It is sure of itself on a wearing that it hardly knows, and alone it strays.
ADAPTED_SHARE = 0.5
_CROSSING_SHARE = 0.05  # of the training signal's RMS
_BATCH = 256


class SingleSessionClassifier(Classifier):
    """Signal is turned back to the trained wearing, and scaled so that its unit does not matter.

    To learn later days without forgetting, it remembers some windows as `vectors`.
    """

    def __init__(self, statistics: ClassStatistics, arrays: Arrays) -> None:
        self.statistics = statistics
        self._arrays = arrays
        self.settings: Any = msgspec.convert(
            json.loads(arrays["settings"].tobytes()), self.Settings
        )
        self.is_eager = not self.settings.paper
        if arrays.get("is_adapted", False) and not self.settings.paper:
            self.share = ADAPTED_SHARE
        self._placement = Placement(float(arrays["turn"]), bool(arrays["flipped"]))

    @abstractmethod
    def paper_inputs(self, signal: Floats) -> Floats:
        """Scaled `(windows, channels, length)` -> what the paper feeds its model."""

    def inputs(self, signal: Floats) -> Floats:
        """The same for Flexbeat's recipe."""
        return frame_features(signal)

    @abstractmethod
    def _learn(self, examples: Examples, training: Training) -> Arrays: ...

    @abstractmethod
    def _relearn(self, vectors: Floats, classes: Ints) -> Arrays: ...

    @abstractmethod
    def _probabilities(self, inputs: Floats) -> Floats: ...

    @property
    def standardises(self) -> bool:
        return False

    def _vectors(self, inputs: Floats) -> Floats:
        return inputs

    @classmethod
    def fit(cls, statistics: ClassStatistics, examples: Examples, training: Training) -> Self:
        arrays: Arrays = {
            "settings": np.frombuffer(msgspec.json.encode(training.settings), np.uint8),
            "scale": np.sqrt(np.mean(examples.windows.signal**2)),
            "flat": np.asarray(~examples.windows.signal.any(axis=(0, 2))),  # an idle trigger, say
            "turn": np.array(0.0),
            "flipped": np.array(False),
            "centre": np.array(0.0),
            "spread": np.array(1.0),
        }
        if (untrained := cls(statistics, arrays)).standardises:
            inputs = untrained.prepared(examples.windows)
            arrays |= {"centre": inputs.mean(axis=0), "spread": inputs.std(axis=0) + 1e-6}
        arrays |= cls(statistics, arrays)._learn(examples, training)
        kept = examples[_spread_out(examples.classes, REMEMBERED_WINDOWS)]
        vectors = cls(statistics, arrays)._vectors_of(kept.windows)
        return cls(statistics, arrays | {"vectors": vectors, "classes": kept.classes})

    def adapted(
        self, statistics: ClassStatistics, examples: Examples, placement: Placement
    ) -> Self:
        now = self._placement.then(placement)
        turn = now.turn % statistics.patterns.channels
        arrays = self._arrays | {"turn": np.array(turn), "flipped": np.array(now.flipped)}
        if len(examples) or placement != Placement():
            arrays["is_adapted"] = np.array(True)
        turned = type(self)(statistics, arrays)
        if not len(examples):
            return turned
        new = examples[_spread_out(examples.classes, REMEMBERED_WINDOWS // 2)]
        old = arrays["classes"]
        # A class that has new windows keeps a third as many old ones, so that today counts most.
        limits = dict.fromkeys(np.unique(new.classes).tolist(), REMEMBERED_WINDOWS // 6)
        kept = _spread_out(old, REMEMBERED_WINDOWS, limits)
        vectors = np.concatenate([arrays["vectors"][kept], turned._vectors_of(new.windows)])
        classes = np.concatenate([old[kept], new.classes])
        arrays |= turned._relearn(vectors, classes) | {"vectors": vectors, "classes": classes}
        return type(self)(statistics, arrays)

    def probabilities(self, windows: Windows) -> Floats:
        found = np.zeros((len(windows), len(self.statistics.classes)))
        for start in range(0, len(windows), _BATCH):
            batch = np.arange(start, min(len(windows), start + _BATCH))
            found[batch] = self._probabilities(self.prepared(windows[batch]))
        # It has never seen a failed electrode, which the default classifier can leave out.
        broken = np.flatnonzero(~(windows.usable | self._arrays["flat"]).all(axis=1))
        if len(broken):
            found[broken] = self._stand_in.probabilities(windows[broken])
        return found

    def prepared(self, windows: Windows) -> Floats:
        return self._inputs_of(windows.signal)

    def _with_copies(self, examples: Examples, wanted: int) -> tuple[Floats, Ints]:
        """The inputs and classes of the examples, and of varied copies up to `wanted` in all."""
        inputs, classes = [self.prepared(examples.windows)], [examples.classes]
        signal, known = examples.windows.signal, self.statistics
        is_rest = (examples.classes == 0) & known.has_rest
        rests = signal[is_rest] if is_rest.any() else 0 * signal[:1]
        rng = np.random.default_rng(getattr(self.settings, "seed", 0))
        count = 0 if self.settings.paper else max(0, wanted - len(examples))
        chosen = np.resize(rng.permutation(len(examples)), count)
        for batch in (chosen[start : start + _BATCH] for start in range(0, count, _BATCH)):
            relaxed = rests[rng.integers(len(rests), size=len(batch))]
            copies = varied(
                signal[batch],
                relaxed,
                is_rest[batch],
                rng,
                is_ring=known.is_ring,
                is_envelope=known.is_unfiltered,
            )
            inputs.append(self._inputs_of(copies))
            classes.append(examples.classes[batch])
        return np.concatenate(inputs), np.concatenate(classes)

    def _inputs_of(self, signal: Floats) -> Floats:
        length = window_length(self.statistics.rate, self.window_seconds)
        signal = undo_placement(signal[..., -length:], self._placement) / self._arrays["scale"]
        inputs = self.paper_inputs(signal) if self.settings.paper else self.inputs(signal)
        return ((inputs - self._arrays["centre"]) / self._arrays["spread"]).astype(np.float32)

    def arrays(self) -> Arrays:
        return self._arrays

    @classmethod
    def restore(cls, statistics: ClassStatistics, arrays: Arrays) -> Self:
        """Tried on one window, so that a damaged file fails now and not in play."""
        restored, rate = cls(statistics, arrays), statistics.rate
        shape = (1, statistics.patterns.channels, window_length(rate, cls.window_seconds))
        noise = np.random.default_rng(0).normal(size=shape) * arrays["scale"]
        window = Windows.of(noise, rate, statistics.floor)
        remembered = (len(arrays["classes"]), restored._vectors_of(window).shape[1])
        if not (
            np.isfinite(restored.probabilities(window)).all()
            and arrays["vectors"].shape == remembered
            and set(arrays["classes"].tolist()) == set(range(len(statistics.classes)))
        ):
            raise ValueError("the parts of the classifier do not fit together")
        return restored

    @cached_property
    def _stand_in(self) -> TDistributionClassifier:
        return TDistributionClassifier(self.statistics)

    def _vectors_of(self, windows: Windows) -> Floats:
        inputs = self.prepared(windows)
        batches = (inputs[start : start + _BATCH] for start in range(0, len(inputs), _BATCH))
        return np.concatenate([self._vectors(batch) for batch in batches])


def colli_alfaro_features(signal: Floats) -> Floats:
    return time_domain_features(signal, _CROSSING_SHARE)


def _spread_out(classes: Ints, most: int, limits: dict[int, int] | None = None) -> Ints:
    """Indices of at most so many of each class, evenly through its windows."""
    chosen = []
    for k in np.unique(classes).tolist():
        own = np.flatnonzero(classes == k)
        count = min(len(own), (limits or {}).get(k, most))
        chosen.append(own[np.linspace(0, len(own) - 1, count).round().astype(int)])
    return np.concatenate(chosen)
