"""The papers' models on real recordings, with limits just short of today's. No held-out signal."""

import pytest

from benchmarks.datasets import DataFolder
from benchmarks.papers import any_classifier, fromm
from benchmarks.typing.taps import spliced, split_taps
from gestures.typing.error_model import accuracy
from gestures.typing.training import decoded_pairs, fit

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("spec", ["svm", "ffnn", "attention"])
def test_runs_are_hit_promptly(data, spec):
    found = any_classifier.runs(DataFolder(data("libemg_myodisco")), spec, "S5")
    assert found["hit"] > 95 and found["extra"] < 8 and found["delay"] < 220


def test_a_new_persons_paper_and_scissors_are_told_apart_without_labels(data):
    assert fromm.new_person(DataFolder(data("tum_rps_michidk")), "default", "s8")["aligned"] > 90


def test_armin_finds_taps_that_are_no_louder_than_rest(data):
    folder = data("key_taps")
    taught, later = (spliced(folder, taps, for_test=False) for taps in split_taps(folder, 0.4, 0.6))
    assert accuracy(decoded_pairs(fit([taught], "armin"), [later])) > 0.7
