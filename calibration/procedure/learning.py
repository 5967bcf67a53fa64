"""Learning from play: a level's notes label its signal, where the player really followed them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from calibration.procedure.cues import Cue
from calibration.procedure.labelling import is_movement
from gestures.arrays import Bools
from gestures.recognition.adaptation.adapt import examples_for, require_sound_electrodes, update
from gestures.recognition.adaptation.alignment import between_day_whitener
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.statistics.examples import Examples
from gestures.recordings.recording import Recording
from gestures.signal.placement import Placement

LEVEL_SHARE = 0.5  # what one level counts against everything before it
# A response counts as its note's gesture unless another is this much nearer (squared distance).
# Above 1, so that the model also learns from the near misses that it gets wrong.
BENEFIT_OF_DOUBT = 1.6
HELD_OUT_EVERY = 3
_EARLY_SECONDS, _TAUGHT_SECONDS, _LATE_SECONDS = 0.3, 2.5, 0.3  # before a note, of it, and after


@dataclass(frozen=True)
class LearningResult:
    """`notes` is how many responses were trusted. The accuracies, in percent, are of the old and
    the new model on the held-out ones among them; None if there were too few to tell."""

    notes: int
    before: float | None = None
    after: float | None = None


def keep_up(recogniser: Recogniser, cues: Iterable[Cue], before: float, now: float) -> None:
    """Within a play, teach the notes whose moves have been made between these two times."""
    for cue in cues:
        stop = min(cue.stop, cue.start + _TAUGHT_SECONDS) + _LATE_SECONDS
        if before < stop <= now:
            recogniser.teach(cue.gesture, cue.start - _EARLY_SECONDS, stop)


def learn_from_play(model: Model, level: list[Recording]) -> tuple[Model | None, LearningResult]:
    """A new model, if it is no worse on notes that it did not learn from.

    The recordings' spans are the notes, with rest between them.
    """
    require_sound_electrodes(model, level)
    examples = examples_for(model, level)
    if not model.statistics.has_rest or not (examples.classes == 0).any():
        return None, LearningResult(0)
    examples = examples[_followed(model, examples)]
    numbers, classes, _ = examples.by_repetition()
    notes = int(np.count_nonzero(classes))
    # A class is learnt only if it can also be tested.
    testable = [k for k in np.unique(classes) if np.count_nonzero(classes == k) >= 2]
    if len(testable) < 2 or testable[0] != 0:
        return None, LearningResult(notes)
    examples = examples[np.isin(examples.classes, testable)]
    held_out = np.concatenate([numbers[classes == k][1::HELD_OUT_EVERY] for k in testable])
    is_held_out = np.isin(examples.repetitions, held_out)
    candidate = update(model, examples[~is_held_out], Placement(), LEVEL_SHARE).model
    before, after = (_accuracy(each, examples[is_held_out]) for each in (model, candidate))
    return (candidate if after >= before else None), LearningResult(notes, before, after)


def _followed(model: Model, examples: Examples) -> Bools:
    """Which windows belong to a response that can be trusted to be what was cued."""
    numbers, cued, means = examples.by_repetition()
    whitener = between_day_whitener(model.statistics)
    points, centres = means @ whitener, model.statistics.patterns.means @ whitener
    sure = ((points[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1) == cued
    # Responses that are plainly right show where each gesture is today. Against those, a wrong
    # gesture stands out far more than against the old patterns.
    for k in np.unique(cued[sure]):
        centres[k] = (centres[k] + points[sure & (cued == k)].mean(axis=0)) / 2
    distances = ((points[:, None] - centres) ** 2).sum(axis=2)
    trusted = distances[np.arange(len(cued)), cued] <= BENEFIT_OF_DOUBT * distances.min(axis=1)
    amplitudes = np.exp(examples.windows.features[:, : model.channels])
    rests = numbers[cued == 0]
    for i in np.flatnonzero(trusted & (cued > 0)):
        nearest_rests = rests[np.abs(rests - numbers[i]) == np.abs(rests - numbers[i]).min()]
        relaxed = amplitudes[np.isin(examples.repetitions, nearest_rests)]
        held = amplitudes[examples.repetitions == numbers[i]]
        trusted[i] = is_movement(held, relaxed, is_ring=model.statistics.is_ring)
    return np.isin(examples.repetitions, numbers[trusted])


def _accuracy(model: Model, examples: Examples) -> float:
    """Balanced, over single windows."""
    right = model.probabilities(examples.windows).argmax(axis=1) == examples.classes
    recalls = [right[examples.classes == k].mean() for k in np.unique(examples.classes)]
    return 100 * float(np.mean(recalls))
