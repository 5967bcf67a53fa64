"""ArmIn's four classifiers with the paper's settings, and its wrapper selection of features."""

import warnings
from typing import Any, Literal

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.typing.armin.features import CHOSEN, FEATURES

Kind = Literal["svm", "knn", "forest", "lda"]
_PAPER_WIDTH = 30  # six features of five channels, for which gamma is 0.05
_DRAWS, _FOLDS = 40, 5


def fit_classifier(kind: Kind, vectors: Floats, classes: Ints) -> Any:
    """`vectors` is `(taps, features x channels)`."""
    from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.neighbors import KNeighborsClassifier
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import SVC

    width = vectors.shape[1]
    machines = {
        "svm": SVC(C=2, gamma=0.05 * _PAPER_WIDTH / width),
        "knn": KNeighborsClassifier(min(5, len(classes))),
        "forest": RandomForestClassifier(180, max_features=min(4, width), random_state=0),
        "lda": LinearDiscriminantAnalysis("lsqr", shrinkage=0.05),
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The number of unique classes")  # few taps of many keys
        return make_pipeline(StandardScaler(), machines[kind]).fit(vectors, classes)


def cross_validated(kind: Kind, vectors: Floats, classes: Ints) -> float:
    """Each key's taps are held out in stretches, in the order in which they were made."""
    folds = np.zeros(len(classes), int)
    for k in np.unique(classes):
        folds[classes == k] = np.linspace(0, _FOLDS, np.count_nonzero(classes == k), endpoint=False)
    right = 0
    for held in (folds == fold for fold in np.unique(folds)):
        if len(np.unique(classes[~held])) > 1:
            right += (
                fit_classifier(kind, vectors[~held], classes[~held]).predict(vectors[held])
                == classes[held]
            ).sum()
    return right / len(classes)


def select_features(kind: Kind, features: Floats, classes: Ints) -> tuple[str, ...]:
    """The best of the paper's six and of random subsets. `features` is `(taps, 24, channels)`."""
    rng = np.random.default_rng(0)
    subsets = [[FEATURES.index(name) for name in CHOSEN]]
    subsets += [
        sorted(rng.choice(len(FEATURES), rng.integers(5, 11), replace=False)) for _ in range(_DRAWS)
    ]
    best = max(
        subsets,
        key=lambda s: cross_validated(kind, features[:, s].reshape(len(classes), -1), classes),
    )
    return tuple(FEATURES[i] for i in best)
