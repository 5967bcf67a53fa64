import numpy as np
import pytest
from scipy.io import savemat

from benchmarks.datasets import DataFolder
from benchmarks.papers.ninapro import josephs, repetitions
from gestures import FlexbeatError, Span, read_recording

MOVEMENTS = {1: 12, 2: 17, 3: 23}


@pytest.fixture
def db5(tmp_path):
    """One made-up person, laid out as in the database."""
    rng, folder = np.random.default_rng(0), tmp_path / "ninapro_db5" / "s1"
    folder.mkdir(parents=True)
    for exercise, count in MOVEMENTS.items():
        labels = np.repeat([n for k in range(1, count + 1) for n in (0, k) * 6], 150)
        patterns = np.exp(rng.normal(1, 0.5, (count + 1, 16)))
        patterns[0] = 0.3
        emg = rng.normal(size=(len(labels), 16)) * patterns[labels]
        fields = {"emg": emg, "restimulus": labels[:, None], "exercise": 3, "frequency": 200}
        savemat(folder / f"S1_E{exercise}_A1.mat", fields)
    return folder


def test_labels_carry_the_exercise_from_the_files_name(db5):
    recording = read_recording(db5 / "S1_E2_A1.mat")
    assert (recording.channels, recording.rate) == (16, 200)
    assert recording.spans[:2] == (Span(0, 150, "rest"), Span(150, 300, "E2-1"))
    last = repetitions([recording], (6,))
    assert [each.spans[1].label for each in last] == [f"E2-{k}" for k in range(1, 18)]
    assert np.array_equal(last[0].samples, recording.samples[1500:1800])


def test_all_three_exercises_make_the_53_class_experiment(db5):
    found = josephs(DataFolder(db5.parents[1]), "default", "s1")
    assert found["classes"] == 53
    assert found["balanced"] > 70


@pytest.mark.parametrize("kept", [0, 100, 5000])
def test_a_cut_file_is_refused(db5, kept):
    file = db5 / "S1_E1_A1.mat"
    file.write_bytes(file.read_bytes()[:kept])
    with pytest.raises(FlexbeatError, match=r"damaged|no rows|no matrix"):
        read_recording(file)
