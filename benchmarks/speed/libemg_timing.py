"""LibEMG's times. Runs in its own environment, so it imports nothing of ours.

The argument is an npz of `samples` and `labels`. Prints the seconds as JSON.
"""

import json
import sys
import time
from typing import Any

import numpy as np
from libemg.emg_predictor import EMGClassifier
from libemg.feature_extractor import FeatureExtractor
from libemg.utils import get_windows

WINDOW, HOP = 40, 10


def measure(samples: Any, labels: Any, group: str) -> dict[str, float]:
    extractor, trainings, decisions = FeatureExtractor(), [], []
    for _ in range(5):
        began = time.perf_counter()
        windows = get_windows(samples, WINDOW, HOP)
        features = np.nan_to_num(extractor.extract_feature_group(group, windows, array=True))
        classifier = EMGClassifier("LDA")
        classifier.fit(
            {"training_features": features, "training_labels": labels[WINDOW - 1 :: HOP]}
        )
        trainings.append(time.perf_counter() - began)
    for window in windows:
        began = time.perf_counter()
        features = extractor.extract_feature_group(group, window[None], array=True)
        classifier.model.predict_proba(np.nan_to_num(features))
        decisions.append(time.perf_counter() - began)
    return {"training": float(np.median(trainings)), "decision": float(np.median(decisions))}


if __name__ == "__main__":
    with np.load(sys.argv[1]) as data:
        print(json.dumps({g: measure(data["samples"], data["labels"], g) for g in ("LS9", "HTD")}))
