"""Colli-Alfaro's support vector machine."""

from dataclasses import dataclass
from itertools import combinations, product
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import Meta

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.networks.single_session import (
    SingleSessionClassifier,
    colli_alfaro_features,
)
from gestures.recognition.classifiers import Training
from gestures.recognition.statistics.examples import Examples
from gestures.signal.network_inputs import flat_features

_WANTED_WINDOWS = 3000
_SHARPNESS = 6.0  # log odds at the margin. Much less leaves the decoder waiting for a sure window.


@dataclass(frozen=True)
class SvmSettings:
    """The defaults are the best of the paper's Table IV."""

    c: Annotated[float, Meta(gt=0, le=1e6)] = 10.0
    kernel: Literal["linear", "poly", "rbf", "sigmoid"] = "poly"
    degree: Annotated[int, Meta(ge=1, le=9)] = 1
    gamma: Literal["scale", "auto"] = "scale"
    paper: bool = True


RECIPE = {"kernel": "rbf", "c": 3.0}


class SupportVectors(SingleSessionClassifier):
    """Trained by scikit-learn, and kept as plain arrays."""

    name = "svm"
    Settings = SvmSettings
    recipe = RECIPE

    @property
    def standardises(self) -> bool:
        return True

    @property
    def weights(self) -> int:
        used = np.count_nonzero(self._arrays["coefficients"]) + self._arrays["intercepts"].size
        return int(self._arrays["supports"].size + used)

    @classmethod
    def search_space(cls) -> list[dict[str, Any]]:
        """Table I, without the settings that a kernel ignores."""
        shapes: list[dict[str, Any]] = [{"kernel": "linear"}]
        for gamma in ("scale", "auto"):
            shapes += [{"kernel": "poly", "degree": d, "gamma": gamma} for d in (1, 3, 5, 7)]
            shapes += [{"kernel": kernel, "gamma": gamma} for kernel in ("rbf", "sigmoid")]
        return [{"c": c, **shape} for c, shape in product((1, 10, 100, 1000), shapes)]

    def inputs(self, signal: Floats) -> Floats:
        return flat_features(signal)

    def paper_inputs(self, signal: Floats) -> Floats:
        return colli_alfaro_features(signal)

    def _learn(self, examples: Examples, training: Training) -> Arrays:
        return self._relearn(*self._with_copies(examples, _WANTED_WINDOWS))

    def _relearn(self, vectors: Floats, classes: Ints) -> Arrays:
        from sklearn.svm import SVC

        settings, count = self.settings, len(self.statistics.classes)
        gamma = 1 / (vectors.shape[1] * (float(vectors.var()) if settings.gamma == "scale" else 1))
        machine = SVC(
            C=settings.c,
            kernel=settings.kernel,
            degree=settings.degree,
            gamma=gamma,
            class_weight="balanced",
        ).fit(vectors, classes)
        # One column for each pair of classes, positive for the first of the two.
        owner = classes[machine.support_]
        columns = [
            machine.dual_coef_[j - 1] * (owner == i) + machine.dual_coef_[i] * (owner == j)
            for i, j in combinations(range(count), 2)
        ]
        sign = -1 if count == 2 else 1  # scikit-learn turns the two-class case round
        return {
            "supports": machine.support_vectors_.astype(np.float32),
            "coefficients": sign * np.column_stack(columns).astype(np.float32),
            "intercepts": sign * machine.intercept_,
            "gamma": np.array(gamma),
        }

    def margins(self, inputs: Floats) -> Floats:
        """`(windows, pairs)`."""
        supports, gamma = self._arrays["supports"].astype(float), self._arrays["gamma"]
        kernel = inputs @ supports.T
        match self.settings.kernel:
            case "poly":
                kernel = (gamma * kernel) ** self.settings.degree
            case "sigmoid":
                kernel = np.tanh(gamma * kernel)
            case "rbf":
                squares = (inputs**2).sum(axis=1)[:, None] + (supports**2).sum(axis=1)
                kernel = np.exp(-gamma * (squares - 2 * kernel))
        return kernel @ self._arrays["coefficients"] + self._arrays["intercepts"]

    def _probabilities(self, inputs: Floats) -> Floats:
        """A class is as likely as its pairwise odds against all the others allow."""
        count = len(self.statistics.classes)
        log_odds = (_SHARPNESS * self.margins(inputs)).clip(-30, 30)
        against = np.zeros((len(inputs), count, count))
        first, second = np.triu_indices(count, 1)
        against[:, first, second], against[:, second, first] = np.exp(-log_odds), np.exp(log_odds)
        chances = 1 / (1 + against.sum(axis=2))
        return chances / chances.sum(axis=1, keepdims=True)
