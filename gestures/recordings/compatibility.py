"""Whether recordings suit each other, and the model that is to read them."""

from collections.abc import Sequence

from gestures.errors import ModelError, RecordingError
from gestures.recordings.known_signal import has_myo_values
from gestures.recordings.recording import Recording
from gestures.recordings.units import require_one_unit

_RATE_TOLERANCE = 0.05  # real armbands run a percent or two off
_ODD_SHARE = 0.25


class UnknownRateError(RecordingError):
    """Only the user can tell a file's rate."""


def require_known_rate(recordings: Sequence[Recording]) -> None:
    """Before they are learnt from or stored. A jolt of the band can make the odd file of a Myo
    as smooth as quicker signal, so that goes with the rest."""
    guessed = [each for each in recordings if each.is_rate_guessed]
    if len(guessed) <= _ODD_SHARE * len(recordings):
        guessed = [each for each in guessed if not has_myo_values(each.samples)]
    if guessed:
        raise UnknownRateError(
            f"Nothing in {guessed[0].name} tells its rate, and it is not plainly a Myo's signal. "
            "Give its samples a second with --rate HZ, or in Python with rate=HZ."
        )


def is_same_shape(trained: tuple[int, float], given: tuple[int, float]) -> bool:
    """Each is channels and rate."""
    return given[0] == trained[0] and abs(given[1] / trained[1] - 1) <= _RATE_TOLERANCE


def require_kind(recording: Recording, *, envelope: bool) -> None:
    """Refuse an envelope where a model was trained on raw signal, and the other way round."""
    if recording.is_envelope and not envelope:
        raise ModelError(
            f"{recording.name} is an envelope (rectified and smoothed), but the model was trained "
            "on raw signal, which an envelope no longer holds. Record in the armband's raw mode."
        )
    if envelope and recording.is_plainly_raw:
        raise ModelError(
            f"{recording.name} is raw signal, but the model was trained on an envelope. "
            "Train a model on raw signal."
        )


def require_shape(trained: tuple[int, float], given: tuple[int, float], name: str) -> None:
    """Refuse signal of another shape than a model was trained on."""
    if given[0] != trained[0]:
        raise ModelError(
            f"{name} has {given[0]} channels, but the model was trained on {trained[0]}. "
            "Use a model trained on the same armband, or choose a file's columns with --channels."
        )
    if not is_same_shape(trained, given):
        raise ModelError(
            f"{name} runs at {given[1]:g} Hz, but the model was trained at {trained[1]:g} Hz. "
            "Use a model trained at the same rate. If a file's rate is misread, give --rate."
        )


def require_alike(recordings: Sequence[Recording]) -> None:
    if not recordings:
        raise ModelError("There is nothing to train on. Give at least one labelled recording.")
    first = recordings[0]
    for other in recordings[1:]:
        for one, another in ((first, other), (other, first)):
            if one.is_envelope and another.is_plainly_raw:
                raise ModelError(
                    f"{one.name} is an envelope, but {another.name} is raw signal. "
                    "Train on raw signal alone."
                )
        if not is_same_shape((first.channels, first.rate), (other.channels, other.rate)):
            raise ModelError(
                f"{other.name} has {other.channels} channels at {other.rate:g} Hz, but "
                f"{first.name} has {first.channels} at {first.rate:g} Hz. "
                "Train on recordings from one armband."
            )
    require_one_unit(recordings)
