"""Whether recordings suit each other, and the model that is to read them."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median, median_high

import numpy as np

from gestures.errors import ModelError, RecordingError
from gestures.recordings.content import has_myo_values
from gestures.recordings.recording import Recording, Span

_RATE_TOLERANCE = 0.05  # real armbands run a percent or two off
_ODD_SHARE = 0.25
# People and days differ by a few times. Rest and a firm gesture may differ by fifty.
_SAME_LABEL_RATIO, _OTHER_LABEL_RATIO = 20.0, 300.0
_OUTSIDE_RATIO = 5.0  # this far outside all that was calibrated, it is not just another day
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.2, 2.0
_MOST_SPANS = 20  # of each label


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


def require_kind(recording: Recording, *, is_envelope: bool) -> None:
    """Refuse an envelope where a model was trained on raw signal, and the other way round."""
    if recording.is_envelope and not is_envelope:
        raise ModelError(
            f"{recording.name} is an envelope (rectified and smoothed), but the model was trained "
            "on raw signal, which an envelope no longer holds. Record in the armband's raw mode."
        )
    if is_envelope and recording.is_plainly_raw:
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


def is_another_unit(
    recording: Recording, levels: tuple[float, float], known: tuple[float, float]
) -> bool:
    """`levels` are its quietest and loudest amplitudes, and `known` those that a model learnt."""
    (quiet, loud), (lowest, highest) = levels, known
    shifts = (quiet / lowest, loud / highest)
    return (
        quiet > highest * _OUTSIDE_RATIO
        or loud < lowest / _OUTSIDE_RATIO
        or min(shifts) > _SAME_LABEL_RATIO
        or max(shifts) < 1 / _SAME_LABEL_RATIO
        # Counts are whole numbers, so a model that never saw an amplitude of 1 learnt from none.
        or (highest < 1 and shifts[0] > _SAME_LABEL_RATIO and _is_whole(recording))
    )


def require_one_unit(recordings: Sequence[Recording]) -> None:
    """Like is compared with like: each label's amplitude with that label's in the other files."""
    if len(recordings) < 2:
        return
    if any(each.is_envelope for each in recordings):  # its ripple says little of its unit
        _require_all_or_none_in_counts([each for each in recordings if len(each)])
        return
    found = [(each, levels) for each in recordings if (levels := _levels(each))]
    by_label: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for recording, levels in found:
        for label, level in levels.items():
            by_label[label].append((level, recording.name))
    usual = {label: median_high(each) for label, each in by_label.items() if len(each) > 1}
    overall = [(median(levels.values()), recording.name) for recording, levels in found]
    for recording, levels in found:
        pairs, limit = [(levels[k], usual[k]) for k in levels if k in usual], _SAME_LABEL_RATIO
        if not pairs:
            pairs, limit = [(median(levels.values()), median_high(overall))], _OTHER_LABEL_RATIO
        if all(not 1 / limit < own / other < limit for own, (other, _) in pairs):
            own, (other, name) = pairs[0]
            _refuse(f"{recording.name} has an amplitude of {own:.2g} where {name} has {other:.2g}")
    _require_all_or_none_in_counts([recording for recording, _ in found])


def _require_all_or_none_in_counts(recordings: Sequence[Recording]) -> None:
    """This tells the two usual units apart even in files that share no label."""
    peaks = [(max(-each.samples.min(), each.samples.max()), each) for each in recordings]
    scaled = [each for peak, each in peaks if peak <= 1 and not _is_whole(each)]
    counted = [each for peak, each in peaks if peak > 1 and _is_whole(each)]
    if scaled and counted:
        _refuse(f"{scaled[0].name} stays within 1, but {counted[0].name} has whole numbers")


def _refuse(finding: str) -> None:
    raise ModelError(
        f"{finding}, so the unit differs, as volts do from counts. "
        "Convert the files to one unit, or leave the odd one out."
    )


def _is_whole(recording: Recording) -> bool:
    some = recording.samples[:: max(1, len(recording) // 1000)]
    return bool((some == some.round()).all())


def _levels(recording: Recording) -> dict[str, float]:
    """Label -> its median amplitude. Typing has only marks, so there it is that of the whole."""
    shortest, longest = (round(s * recording.rate) for s in (_SHORTEST_SECONDS, _LONGEST_SECONDS))
    spans = [span for span in recording.spans if len(span) >= shortest]
    spans = spans or [Span(span.start, span.start + shortest, "") for span in recording.spans]
    levels = defaultdict[str, list[float]](list)
    for span in spans:
        if len(seen := levels[span.label.casefold()]) < _MOST_SPANS:
            start = span.start + max(0, len(span) - longest) // 2
            part = recording.samples[start : min(span.stop, start + longest)].astype(float)
            seen.append(float(np.abs(part - part.mean(axis=0)).mean()) if len(part) else 0.0)
    return {label: level for label, seen in levels.items() if (level := median(seen)) > 0}
