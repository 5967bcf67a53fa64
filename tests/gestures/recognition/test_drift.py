"""Keeping up within a play, by what the notes asked for."""

import numpy as np
import pytest

from benchmarks.keeping_up import with_notes
from benchmarks.moves import joined, moves_of
from gestures import Recogniser
from gestures.recognition.onsets import at_true_onsets
from gestures.signal.placement import Placement
from tests.support.simulation import GESTURES, commands, performed


def test_a_band_that_creeps_round_is_followed_only_with_notes(model):
    turns = np.arange(1, 9) * 0.15
    parts = [
        performed(hold=0.7, gap=1.0, seed=i, placement=Placement(turn))
        for i, turn in enumerate(turns)
    ]
    play = at_true_onsets(joined(parts))
    assert [name for _, name in with_notes(model, play).commands][-8:] == list(GESTURES * 2)
    assert commands(model, play)[-8:] != GESTURES * 2


def lessons(model, samples, notes):
    """Which of these notes, each `(gesture, start)`, taught the recogniser."""
    recogniser, seen, taught = Recogniser(model), 0, []
    for gesture, start in notes:
        recogniser.push(samples[seen : (seen := round(200 * (start + 1.3)))])
        taught.append(recogniser.teach(gesture, start - 0.3, start + 1.3))
    return taught


@pytest.mark.parametrize("arm", ["playing", "resting", "clenched", "wrong"])
def test_only_an_arm_that_follows_the_notes_teaches(model, arm):
    play = performed(GESTURES * 2, hold=0.7)
    notes = [(move.label, move.start / 200) for move in moves_of(play)]
    samples = {
        "playing": play.samples,
        "resting": np.resize(play.samples[:380], play.samples.shape),
        "clenched": performed(["fist"], hold=play.seconds, gap=0.5).samples,
        "wrong": performed((GESTURES * 3)[2:10], hold=0.7).samples,
    }[arm]
    assert set(lessons(model, samples, notes)) == {arm == "playing"}
