"""What programmers ordinarily hand to the public functions."""

from copy import copy

import numpy as np
import pytest
from joblib import Parallel, delayed

import gestures
from gestures import FlexbeatError, Recording, Span
from gestures.typing.model import SIMULATED_MODEL
from tests.support.make_fixtures import FIXTURES
from tests.support.simulation import performed, write_csv


def test_a_cut_counts_from_the_end_as_a_slice_does():
    recording = performed()
    assert recording.cut(-1500).spans == recording.cut(len(recording) - 1500).spans != ()


def test_one_recording_with_numbered_labels_trains():
    recording = performed()
    numbers = list(recording.label_counts())
    numbered = recording.with_spans(
        Span(span.start, span.stop, numbers.index(span.label)) for span in recording.spans
    )
    assert gestures.train(numbered).classes == ("0", "1", "2", "3", "4")


def test_columns_may_be_numbers(tmp_path):
    file = write_csv(tmp_path / "r.csv", performed())
    recording = gestures.read_recording(file, channels=[1, 2, 3], label_column=9)
    assert (recording.channels, len(recording.label_counts())) == (3, 5)


def test_names_and_arrays_are_told_from_recordings(model):
    with pytest.raises(FlexbeatError, match="read_recording"):
        gestures.train(["monday.csv"])
    with pytest.raises(FlexbeatError, match="read_recording"):
        next(gestures.predict(model, np.zeros((100, 8))))
    with pytest.raises(FlexbeatError, match="shape"):
        gestures.Recogniser(model).push(np.zeros(8))


def test_a_trimmed_copy_cannot_be_evaluated_beside_its_original():
    whole = performed()
    with pytest.raises(FlexbeatError, match="same signal"):
        gestures.evaluate([whole, whole.cut(333)], split="day", groups=["a", "b"])


def test_any_two_electrodes_left_give_rest_and_no_fault(model):
    samples = performed(["fist"], hold=1, gap=0.5).samples
    for pair in zip(*np.triu_indices(8, 1), strict=True):
        two = Recording(samples * np.isin(np.arange(8), pair))
        assert {decision.gesture for decision in gestures.predict(model, two)} == {"rest"}


def test_models_that_have_been_used_can_be_sent_to_another_process(model):
    recording = performed()
    models = [
        model,
        *(gestures.Model.load(FIXTURES / "v6" / f"{n}.model") for n in ("svm", "ffnn")),
    ]
    decisions = [list(gestures.predict(each, recording)) for each in models]
    models.append(typing := gestures.TypingModel.load(SIMULATED_MODEL))
    typing.stream()
    *returned, returned_typing = Parallel(2)(map(delayed(copy), models))
    assert [list(gestures.predict(each, recording)) for each in returned] == decisions
    assert returned_typing.keys == typing.keys
