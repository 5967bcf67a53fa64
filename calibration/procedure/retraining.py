"""Giving a calibrated person another classifier, with no new recording."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from calibration.procedure.labelling import without_slips
from gestures.errors import ModelError
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.model import Model
from gestures.recognition.onsets import at_true_onsets
from gestures.recognition.training import fit, prepare
from gestures.recordings.recording import Recording

REPLAYED_RECALIBRATIONS = 3  # each outweighs those before it, so older ones hardly count


def retrain(
    rounds: Sequence[Recording],
    recalibrations: Sequence[Recording],
    classes: tuple[str, ...],
    classifier: str,
    progress: Callable[[float], None],
) -> Model:
    """Learn the calibration, and then the quick ones since, as they were learnt at the time."""
    recordings, _ = without_slips([at_true_onsets(recording) for recording in rounds])
    _, floor, examples = prepare(recordings, classifier, classes=classes, find_onsets=False)
    model = fit(classes, rounds[0].rate, floor, examples, classifier, progress=progress)
    for recording in recalibrations:
        with suppress(ModelError):  # it belongs to a calibration that was undone
            model = adapt(model, [recording]).model
    return model
