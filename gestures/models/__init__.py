"""Classifiers, one a file, chosen by name."""

from importlib import import_module

from gestures.errors import ModelError
from gestures.models.base import Classifier

DEFAULT_CLASSIFIER = "default"

# Imported on use, so that a heavy classifier costs nothing to those who do not choose it.
CLASSIFIERS = {DEFAULT_CLASSIFIER: ("gestures.models.student", "StudentClassifier")}


def classifier_named(name: str) -> type[Classifier]:
    if name not in CLASSIFIERS:
        raise ModelError(f"There is no classifier {name!r}. Choose from: {', '.join(CLASSIFIERS)}.")
    module, attribute = CLASSIFIERS[name]
    return getattr(import_module(module), attribute)
