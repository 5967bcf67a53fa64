"""`auto`, and the scores by which it chooses."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from gestures import Model, predict, train
from gestures.networks import auto
from gestures.networks.auto import Auto, StreamScore, hold_out, score_streams
from gestures.recognition.classifiers import NETWORKS, TDistributionClassifier, classifier_named
from gestures.recognition.training import prepare
from tests.support.simulation import GESTURES, commands, performed


def members(model):
    return [member.name for member in model.classifier.members]


def test_with_nothing_to_gain_it_decides_exactly_as_the_default(rounds, model, monkeypatch):
    monkeypatch.setattr(auto, "LEAST_GAIN", 1.0)
    chosen = Model.from_bytes(train(rounds, "auto:among=svm").to_bytes())
    assert members(chosen) == ["default"]
    assert list(predict(chosen, performed())) == list(predict(model, performed()))


def test_it_takes_what_scores_better_and_that_follows_the_stream(rounds, monkeypatch):
    def with_a_slow_default(model, stretches):
        found = score_streams(model, stretches)
        return found if model.classifier.share == 0.5 else replace(found, misses=found.misses + 1)

    monkeypatch.setattr(auto, "score_streams", with_a_slow_default)
    monkeypatch.setattr(auto, "is_clearly_better", lambda a, b: a.costs.sum() < b.costs.sum())
    shares = []
    chosen = Model.from_bytes(train(rounds, "auto:among=svm", progress=shares.append).to_bytes())
    assert members(chosen) == ["default", "svm"]
    assert commands(chosen, performed()) == GESTURES
    assert shares == sorted(shares)


def test_it_tries_every_classifier_but_begins_none_after_its_time(rounds, monkeypatch):
    tried, seconds = [], count(step=10)
    for name in ("svm", *NETWORKS):

        def fit(statistics, *_, name=name):
            tried.append(name)
            return TDistributionClassifier(statistics)

        monkeypatch.setattr(classifier_named(name), "fit", fit)
    monkeypatch.setattr(auto, "score_streams", lambda *_: StreamScore(*np.zeros((4, 9))))
    monkeypatch.setattr(auto, "monotonic", lambda: next(seconds))
    train(rounds, "auto")
    assert set(tried) == {"svm", *NETWORKS}
    tried.clear()
    train(rounds, "auto:seconds=25")
    assert len(tried) == 2


def test_one_repetition_of_each_is_too_little_to_choose_by(monkeypatch):
    monkeypatch.setattr(auto, "score_streams", None)
    assert members(train([performed()], "auto")) == ["default"]


def test_held_out_signal_shares_no_sample_with_what_is_taught(rounds):
    examples = prepare(rounds)[2]
    taught, stretches = hold_out(examples)
    held = {label for each in stretches for label in each.label_counts()}
    assert held == {"rest", *GESTURES} and set(taught.classes) == set(examples.classes)
    for number in set(taught.repetitions):
        each = examples.repetition_signals[number]
        own = each.recording.samples[each.span.start : each.span.stop]
        assert not any(np.shares_memory(own, stretch.samples) for stretch in stretches)


def test_a_score_counts_misses_strays_and_delay(model):
    run = performed()
    right = score_streams(model, [run])
    assert (right.misses.sum(), right.strays.sum(), np.count_nonzero(right.delays)) == (0, 0, 4)
    swapped = [replace(s, label="open") if s.label == "fist" else s for s in run.spans]
    wrong = score_streams(model, [run.with_spans(swapped)])
    assert (wrong.misses.sum(), wrong.strays.sum(), wrong.wrong[1]) == (1, 1, 1)


@pytest.mark.parametrize(
    ("change", "is_better"),
    [
        ({"delays": np.full(12, 0.1)}, True),
        ({"delays": np.full(12, 0.195)}, False),  # too little to matter
        ({"delays": np.tile([0.0, 0.36], 6)}, False),  # it may be luck
        ({"delays": np.zeros(12), "strays": np.eye(12)[0]}, False),
        ({"delays": np.zeros(12), "misses": np.eye(12)[0]}, False),
    ],
)
def test_a_rival_must_be_clearly_better_and_no_less_sure(change, is_better):
    usual = StreamScore(np.zeros(12), np.zeros(12), np.full(12, 0.2), np.zeros(12))
    assert auto.is_clearly_better(replace(usual, **change), usual) == is_better


def test_a_member_with_a_papers_own_input_keeps_its_window(model):
    class Attention:
        share, is_eager, window_seconds = 1.0, False, 0.26

    assert Auto([model.classifier, Attention()]).window_seconds == 0.26
