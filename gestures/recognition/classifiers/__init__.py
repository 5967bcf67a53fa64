"""Classifiers, one a file, chosen by a name with options: `rnn:cell=gru,units=64`."""

from importlib import import_module
from typing import Any, NamedTuple

from gestures.errors import ModelError
from gestures.options import parse_options
from gestures.recognition.classifiers.base import Classifier

DEFAULT_CLASSIFIER = "default"


class Entry(NamedTuple):
    """Imported on use, so that a heavy classifier costs nothing to those who do not choose it."""

    module: str
    attribute: str
    title: str
    about: str


CLASSIFIERS = {
    DEFAULT_CLASSIFIER: Entry(
        "t_distribution", "TDistributionClassifier", "Standard", "Ready at once"
    ),
    "auto": Entry("auto", "Auto", "Automatic", "Tries several and keeps the best, in 2 minutes"),
    "svm": Entry("svm", "SupportVectors", "SVM", "Support vector machine, in seconds"),
    "ffnn": Entry("ffnn", "FeedForward", "FFNN", "Small network, in under a minute"),
    "lstm": Entry("lstm", "Lstm", "LSTM", "Network on the raw signal, in up to 2 minutes"),
    "attention": Entry("attention", "Attention", "Attention", "Network, in up to 2 minutes"),
    "rnn": Entry("rnn", "Recurrent", "RNN", "Large recurrent network, in up to 5 minutes"),
    "cnn": Entry("cnn", "Convolutional", "CNN", "Large convolutional network, in up to 5 minutes"),
}


def classifier_named(spec: str) -> type[Classifier]:
    name = spec.partition(":")[0]
    if name not in CLASSIFIERS:
        raise ModelError(f"There is no classifier {name!r}. Choose from: {', '.join(CLASSIFIERS)}.")
    module, attribute, *_ = CLASSIFIERS[name]
    return getattr(import_module(f"{__name__}.{module}"), attribute)


def settings_of(spec: str) -> Any:
    return parse_options(spec, classifier_named(spec).Settings)


def with_options(spec: str, options: dict[str, Any]) -> str:
    """`spec` with these options added; a later one wins."""
    words = [
        f"{key}={'+'.join(map(str, value)) if isinstance(value, tuple) else value}"
        for key, value in options.items()
    ]
    return spec + ("," if ":" in spec else ":") + ",".join(words) if words else spec
