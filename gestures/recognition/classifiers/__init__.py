"""Classifiers, one a file, chosen by a name with options: `rnn:cell=gru,units=64`."""

from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from gestures.errors import ModelError
from gestures.options import options_of, parse_options
from gestures.recognition.classifiers.base import Classifier

DEFAULT_CLASSIFIER = "default"
_PAPER_INPUT_OPTIONS = frozenset({"envelope", "flip", "rectify"})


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
    "auto": Entry("auto", "Auto", "Automatic", "Tries all and keeps the best, in 2 minutes"),
    "svm": Entry("svm", "SupportVectors", "SVM", "Support vector machine, in seconds"),
    "ffnn": Entry("ffnn", "FeedForward", "FFNN", "Small network, in under a minute"),
    "lstm": Entry("lstm", "Lstm", "LSTM", "Small recurrent network, in under a minute"),
    "attention": Entry(
        "attention", "Attention", "Attention", "Network with attention, in under a minute"
    ),
    "rnn": Entry("rnn", "Recurrent", "RNN", "Larger recurrent network, in under a minute"),
    "cnn": Entry("cnn", "Convolutional", "CNN", "Convolutional network, in under a minute"),
}


NETWORKS = ("ffnn", "lstm", "attention", "rnn", "cnn")


def classifier_named(spec: str) -> type[Classifier]:
    name = spec.partition(":")[0]
    if name not in CLASSIFIERS:
        raise ModelError(f"There is no classifier {name!r}. Choose from: {', '.join(CLASSIFIERS)}.")
    module, attribute, *_ = CLASSIFIERS[name]
    return getattr(import_module(f"{__name__}.{module}"), attribute)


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
