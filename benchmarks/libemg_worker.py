"""LibEMG's side of one trial. Runs in LibEMG's own environment, so it imports nothing of ours.

The argument is a folder for cached features. Each line of input names an npz that `peer.py`
wrote. The states of every pipeline go to a file beside it, and its name is printed.
"""

import hashlib
import json
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
from libemg.feature_extractor import FeatureExtractor
from libemg.utils import get_windows
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

HOPS_A_WINDOW, VOTE = 4, 5
REJECTION = 0.9
NO_DECISION = -1
Array = Any


def features(samples: Array, group: str, hop: int) -> Array:
    """Kept on disk, because LS9 takes about a millisecond a window."""
    digest = hashlib.sha256(samples.tobytes()).hexdigest()[:24]
    file = Path(sys.argv[1]) / f"{group}-{hop}-{samples.shape[1]}-{digest}.npy"
    if not file.exists():
        windows = get_windows(samples.astype(float), HOPS_A_WINDOW * hop, hop)
        found = FeatureExtractor().extract_feature_group(group, windows, array=True)
        partial = file.with_name(f"{os.getpid()}.npy")
        np.save(partial, np.nan_to_num(found, posinf=0, neginf=0))
        partial.replace(file)
    return np.load(file)


def labelled(files: Array, names: list[str], group: str, hop: int) -> tuple[Array, Array]:
    """Windows whose label is known; `peer.py` has blanked the reaction time after each cue."""
    rows = np.concatenate([features(files[name], group, hop) for name in names])
    labels = np.concatenate(
        [files[f"{name}-labels"][HOPS_A_WINDOW * hop - 1 :: hop] for name in names]
    )
    return rows[labels >= 0], labels[labels >= 0]


def voted(decisions: Array) -> list[int]:
    """The majority of the last five, from the first hop on."""
    counts = np.eye(decisions.max() + 2)[decisions + 1].cumsum(axis=0)
    counts[VOTE:] -= counts[:-VOTE].copy()
    return [NO_DECISION] * (HOPS_A_WINDOW - 1) + (counts.argmax(axis=1) - 1).tolist()


def run_pipelines(group: str, training: tuple[Array, Array], tests: list[Array]) -> dict[str, Any]:
    count = len(set(training[1]))
    states = {}
    # Rest is the commonest class but is scored like any other, so equal priors can help the peer.
    for suffix, priors in (("", None), (", equal priors", np.full(count, 1 / count))):
        lda = LinearDiscriminantAnalysis(priors=priors).fit(*training)
        chances = [lda.predict_proba(test) for test in tests]
        states[f"{group}+LDA{suffix}"] = [voted(each.argmax(axis=1)) for each in chances]
        if group == "LS9":
            states[f"LS9+LDA, rejection{suffix}"] = [
                voted(np.where(each.max(axis=1) > REJECTION, each.argmax(axis=1), NO_DECISION))
                for each in chances
            ]
    if group == "LS9":
        svm = make_pipeline(StandardScaler(), SVC(class_weight="balanced")).fit(*training)
        states["LS9+SVM"] = [voted(svm.predict(test)) for test in tests]
    return states


def run_trial(files: Array) -> dict[str, list[list[int]]]:
    plan = json.loads(files["plan"].tobytes())
    hop = plan["hop"]
    states: dict[str, list[list[int]]] = {}
    for group in ("HTD", "LS9"):
        history = [labelled(files, plan["train"], group, hop)]
        for step in plan["steps"]:
            tests = [features(files[name], group, hop) for name in step["test"]]
            trainings = {"": history[0]}
            if step["adapt"]:
                history.append(labelled(files, step["adapt"], group, hop))
                everything = tuple(np.concatenate(part) for part in zip(*history, strict=True))
                trainings = {", new data": history[-1], ", old and new": everything}
            for suffix, training in trainings.items():
                for name, found in run_pipelines(group, training, tests).items():
                    states.setdefault(name + suffix, []).extend(found)
    return states


if __name__ == "__main__":
    for line in sys.stdin:
        request = Path(line.strip())
        with np.load(request) as trial:
            request.with_suffix(".json").write_text(json.dumps(run_trial(trial)))
        print(f"done {request.name}", flush=True)
