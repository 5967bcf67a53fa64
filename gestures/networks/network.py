"""A network: trained by TensorFlow in another process, and run here by ONNX Runtime."""

import weakref
from functools import cached_property
from typing import Any

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.errors import ModelError
from gestures.io.archive import Arrays
from gestures.networks.graph_check import require_trained_graph
from gestures.networks.process import train_network
from gestures.networks.runtime import open_session, run
from gestures.networks.single_session import SingleSessionClassifier
from gestures.recognition.classifiers import Training
from gestures.recognition.statistics.examples import Examples
from gestures.vocabulary import REST

VALIDATION_SHARE = 0.2
_WANTED_WINDOWS = 10_000
_LONGEST_SEQUENCE = 64
_POOLED_STEPS = 40
_STIFFNESS = 0.01  # holds the output layer near what it was trained to be
_EXPORT_TOLERANCE = 1e-3

# Adapted copies of a model share their graph's array, and so its session.
_sessions: dict[int, Any] = {}


class Network(SingleSessionClassifier):
    """Later days correct only the output layer, which needs no TensorFlow and takes a moment."""

    @property
    def weights(self) -> int:
        return int(self._arrays["weights"])

    @property
    def curve(self) -> Floats:
        return self._arrays["curve"]

    @property
    def export_error(self) -> float:
        """The most by which a probability differed between TensorFlow and ONNX Runtime."""
        return float(self._arrays["export_error"])

    def _learn(self, examples: Examples, training: Training) -> Arrays:
        if getattr(self.settings, "clips", False):
            examples = self._onset_clips(examples)
        data = self._lessons(examples, training.validation)
        count = len(self.statistics.classes)
        found = train_network(self.name, self.settings, count, data, training.progress)
        expected = found.pop("probabilities")
        logits, hidden = _run(_session(found["graph"]), data["validation_inputs"][: len(expected)])
        error = np.abs(softmax(logits) - expected).max()
        if not error < _EXPORT_TOLERANCE:
            raise ModelError(
                f"The {self.name} network did not train to usable numbers. "
                "Try a lower learning_rate, or another classifier."
            )
        correction = np.zeros((hidden.shape[1] + 1, count), np.float32)
        return found | {"correction": correction, "export_error": np.array(error)}

    def _lessons(self, examples: Examples, validation: Examples | None) -> Arrays:
        """A calibration is too short to waste a fifth, so Flexbeat's recipe ends on all of it."""
        parts, wanted = {"": examples}, max(_WANTED_WINDOWS, 2 * len(examples))
        if validation is None:
            parts[""], validation = examples.split(VALIDATION_SHARE)
            parts |= {} if self.settings.paper else {"last_": examples}
        data: Arrays = {
            "validation_inputs": self.prepared(validation.windows),
            "validation_classes": validation.classes,
        }
        for key, part in parts.items():
            data[f"{key}inputs"], data[f"{key}classes"] = self._with_copies(part, wanted)
        return data

    def _onset_clips(self, examples: Examples) -> Examples:
        """Rest, and of each gesture only the window around its onset."""
        is_first = np.diff(examples.repetitions, prepend=-1) != 0
        is_rest = np.array([name == REST for name in self.statistics.classes])
        return examples[is_first | is_rest[examples.classes]]

    def _vectors(self, inputs: Floats) -> Floats:
        """The logits, and then the last hidden layer."""
        return np.concatenate(_run(self._loaded, inputs), axis=1)

    def _probabilities(self, inputs: Floats) -> Floats:
        logits, hidden = _run(self._loaded, inputs)
        correction = self._arrays["correction"]
        return softmax(logits + hidden @ correction[:-1] + correction[-1])

    def _relearn(self, vectors: Floats, classes: Ints) -> Arrays:
        from scipy.optimize import minimize

        count = len(self.statistics.classes)
        logits, hidden = np.split(vectors.astype(float), [count], axis=1)
        size = np.sqrt(np.mean(hidden**2)) + 1e-9
        design = np.column_stack([hidden / size, np.ones(len(hidden))])
        shares = 1 / (count * np.bincount(classes, minlength=count)[classes])
        wanted = np.eye(count)[classes]

        def cost(flat: Floats) -> tuple[float, Floats]:
            change = flat.reshape(-1, count)
            chances = softmax(logits + design @ change)
            loss = -shares @ np.log(chances[np.arange(len(classes)), classes] + 1e-30)
            slope = design.T @ (shares[:, None] * (chances - wanted)) + _STIFFNESS * change
            return loss + _STIFFNESS / 2 * flat @ flat, slope.ravel()

        start = np.zeros(design.shape[1] * count)
        best = minimize(cost, start, jac=True, method="L-BFGS-B", options={"maxiter": 100}).x
        correction = best.reshape(-1, count)
        correction[:-1] /= size
        return {"correction": correction.astype(np.float32)}

    @cached_property
    def _loaded(self) -> Any:
        return _session(self._arrays["graph"])


def sequences(signal: Floats, *, rectify: bool) -> Floats:
    """`(windows, channels, length) -> (windows, steps, channels)`.

    Far above the Myo's rate, the steps are 40 means of |x|, which keeps the networks' size.
    """
    length = signal.shape[2]
    if length > _LONGEST_SEQUENCE:
        edges = np.linspace(0, length, _POOLED_STEPS + 1).astype(int)
        signal = np.add.reduceat(np.abs(signal), edges[:-1], axis=2) / np.diff(edges)
    return (np.abs(signal) if rectify else signal).transpose(0, 2, 1)


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max(axis=1, keepdims=True), dtype=float)
    return odds / odds.sum(axis=1, keepdims=True)


def _session(graph: Any) -> Any:
    if id(graph) not in _sessions:
        require_trained_graph(data := graph.tobytes())
        _sessions[id(graph)] = open_session(data)
        weakref.finalize(graph, _sessions.pop, id(graph))
    return _sessions[id(graph)]


def _run(session: Any, inputs: Floats) -> tuple[Floats, Floats]:
    """The logits and the last hidden layer."""
    logits, hidden = run(session, {session.get_inputs()[0].name: inputs})
    return logits, hidden
