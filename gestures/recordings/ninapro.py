"""NinaPro's MATLAB files."""

import io
import re
from pathlib import Path

import numpy as np

from gestures.errors import RecordingError
from gestures.recordings.recording import DEFAULT_RATE, Recording, spans_from_labels
from gestures.vocabulary import REST

_DB1_CHANNELS, _DB1_RATE = 10, 100.0  # the one database whose files do not give their rate


def read_ninapro(data: bytes, name: str, rate: float | None) -> Recording:
    """Labels restart in each exercise, so movement 3 of exercise 2 is called `E2-3`."""
    from scipy.io import loadmat

    try:
        found = loadmat(io.BytesIO(data), variable_names=("emg", "restimulus", "frequency"))
        samples = np.asarray(found["emg"], np.float32)
        numbers = np.ravel(found.get("restimulus", [])).astype(int)[: len(samples)].tolist()
        usual = _DB1_RATE if samples.shape[1] == _DB1_CHANNELS else DEFAULT_RATE
        stated = float(np.ravel(found.get("frequency", usual))[0])
    except Exception as error:  # scipy raises a dozen kinds for a damaged file
        raise RecordingError(
            f"{name} is not a NinaPro file with an `emg` matrix. Save the recording as CSV."
        ) from error
    # The file's own `exercise` field is wrong in DB5, so its name decides.
    exercise = re.search(r"(?<![A-Z])E\d", Path(name).stem.upper())
    prefix = f"{exercise[0]}-" if exercise else ""
    spans = spans_from_labels(f"{prefix}{number}" if number else REST for number in numbers)
    return Recording(samples, stated if rate is None else rate, spans, name)
