"""Finding signal that was given twice, whole or in part."""

import hashlib
from collections import Counter
from collections.abc import Sequence

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.recordings.recording import Recording

_REACH = 100  # samples; a landmark is the loudest so far to either side
_SHARED = 0.25  # of the shorter recording's landmarks


def require_different(recordings: Sequence[Recording]) -> None:
    marks = [_landmarks(recording.samples) for recording in recordings]
    owners: dict[bytes, int] = {}
    for index, own in enumerate(marks):
        shared = Counter(owners[mark] for mark in own if mark in owners)
        for other, count in shared.items():
            if count >= _SHARED * min(len(own), len(marks[other])):
                raise ModelError(
                    f"{recordings[index].name} has the same signal as {recordings[other].name}, "
                    "whole or in part, so it would be tested on what it trained. "
                    "Give each recording once."
                )
        owners |= dict.fromkeys(own, index)


def _landmarks(samples: Floats) -> set[bytes]:
    """Digests of stretches chosen by their content, so that a trimmed copy has the same ones."""
    from scipy.ndimage import maximum_filter1d  # slow to load

    steps = np.abs(np.diff(samples, axis=0)).sum(axis=1)
    peaks = np.flatnonzero((steps == maximum_filter1d(steps, 2 * _REACH + 1)) & (steps > 0))
    parts = [samples[peak : peak + _REACH] for peak in peaks if peak + _REACH <= len(samples)]
    return {hashlib.sha256(part.tobytes()).digest() for part in parts or [samples]}
