"""Rock, paper and scissors in two-second clips: for one person, and for a new one."""

from collections.abc import Sequence

import numpy as np

from benchmarks.datasets import DataFolder
from benchmarks.scoring import Figures
from gestures.networks.papers import CLIP_AFTER_SECONDS
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.model import Model
from gestures.recognition.statistics.examples import collect_examples
from gestures.recognition.training import fit, prepare
from gestures.recordings.recording import Recording, Span
from gestures.signal.filters import high_pass
from gestures.vocabulary import REST

PAPER = {"rnn": (97.86, 67.91), "cnn": (89.64, 69.16)}  # one person, and a new one
_CLASSES = (REST, "rock", "paper", "scissors")
_SMOOTHED, _LATEST_REST = 20, 60  # samples
_ONSET_SHARE = 0.3  # of the rise from rest to the peak
_HELD = 200  # samples from the onset. Some people let go soon after.


def one_person(data: DataFolder, spec: str, person: str) -> Figures:
    model = _trained(data.rps(person, (1, 2)), spec)
    return _scored(model, data.rps(person, (3,)))


def new_person(data: DataFolder, spec: str, person: str) -> Figures:
    """Takes 1 to 3 of everyone else train. Alignment sees the test clips, but not their labels."""
    others = [other for other in data.people("tum_rps_michidk") if other != person]
    model = _trained([clip for other in others for clip in data.rps(other, (1, 2, 3))], spec)
    clips = data.rps(person, (1, 2, 3))
    aligned = adapt(model, [clip.with_spans(()) for clip in clips]).model
    return _scored(model, clips) | {"aligned": _scored(aligned, clips)["clip"]}


def at_onset(clip: Recording) -> Recording:
    """Rest, and then the gesture from its onset. Which gesture it is plays no part in that."""
    size = np.abs(high_pass(clip.samples, clip.rate)).mean(axis=1)
    envelope = np.convolve(size, np.ones(_SMOOTHED) / _SMOOTHED, "valid")
    quietest = int(envelope[:_LATEST_REST].argmin())
    rise = envelope[quietest:] - envelope[quietest]
    onset = quietest + int((rise >= _ONSET_SHARE * rise.max()).argmax()) + _SMOOTHED // 2
    held = Span(onset, min(len(clip), onset + _HELD), clip.spans[0].label)
    return clip.with_spans([Span(0, onset, REST), held])


def _trained(clips: Sequence[Recording], spec: str) -> Model:
    labelled = [at_onset(clip) for clip in clips]
    _, floor, examples = prepare(labelled, spec, classes=_CLASSES, find_onsets=False)
    return fit(_CLASSES, clips[0].rate, floor, examples, spec)


def _scored(model: Model, clips: Sequence[Recording]) -> Figures:
    """Among the three gestures: by the onset's window alone, and by the mean over the clip's."""
    onset, whole = [], []
    for clip in clips:
        held = clip.with_spans(at_onset(clip).spans[-1:])
        examples = collect_examples(
            [held],
            _CLASSES,
            model.statistics.floor,
            model.classifier.window_seconds,
            find_onsets=False,
            onset_seconds=CLIP_AFTER_SECONDS,
        )
        chances = model.classifier.probabilities(examples.windows)[:, 1:]
        truth = _CLASSES.index(clip.spans[0].label) - 1
        onset.append(len(chances) > 0 and chances[0].argmax() == truth)
        whole.append(len(chances) > 0 and chances.sum(axis=0).argmax() == truth)
    return {"onset": 100 * float(np.mean(onset)), "clip": 100 * float(np.mean(whole))}
