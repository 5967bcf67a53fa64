"""Other projects' files, as they publish them."""

import pytest

from gestures import FlexbeatError, predict, read_recording


@pytest.mark.parametrize(
    ("file", "shape", "rate", "labels", "warning"),
    [
        ("user_files/emg-1541872381.csv", (12350, 8), 200, 0, None),
        ("user_files/emg-1541872950.csv", (7086, 8), 200, 0, "real rate of 169 Hz"),
        ("user_files/emg_data_myo.csv", (500, 8), 200, 0, None),
        ("user_files/raw_emg.csv", (4900, 8), 200, 0, None),
        ("user_files/20_0x02_raw_filtered.csv", (3990, 8), 200, 0, "left out: column 9"),
        ("user_files/20_0x01_filtered.csv", (994, 8), 50, 0, "left out: column 9"),
        ("user_files/example_myo_leap.csv", (247, 8), 50, 0, None),
        ("user_files/S1_A1_E1.mat", (101014, 10), 100, 13, None),
        ("emg4_author/data/0.csv", (8 * 2896, 8), 200, 1, "8 samples of 8 channels"),
        ("ninapro_db5/Ninapro_DB5/s1/S1_E1_A1.mat", (130267, 16), 200, 13, None),
        ("mused1_stroke/*/patient_1/*.xlsx", (74875, 8), 200, 3, "5 recordings side by side"),
    ],
)
@pytest.mark.slow
def test_it_opens_as_its_authors_describe_it(data, file, shape, rate, labels, warning):
    found = read_recording(next(data(file).glob(file)))
    assert (found.samples.shape, found.rate, len(found.label_counts())) == (shape, rate, labels)
    assert [warning in each for each in found.warnings] == [True] * bool(warning)
    assert found.is_envelope == (rate < 200)
    assert not found.is_rate_guessed


@pytest.mark.parametrize(
    ("file", "label"),
    [
        ("cote_allard/*/Female0/Test0/classe_12.dat", "fist"),
        ("kanoga_longterm/data/sub1/day1/D1M2T1.csv", "flexion"),
        ("tum_rps_michidk/dataset/s1_r_1/*-paper-0-emg.csv", "paper"),
        ("emg4_author/data/0.csv", "rock"),
        ("key_taps/taps/WSpace/WSpace1,*", "space"),
        ("key_taps/taps/D alt/D1 *", "d"),
    ],
)
def test_the_name_of_a_file_labels_it(data, file, label):
    found = read_recording(next(data(file).glob(file)))
    assert (found.channels, found.rate, found.label_counts()) == (8, 200, {label: len(found)})
    assert not found.is_rate_guessed


def test_the_wrong_kind_of_signal_is_refused(data, model):
    with pytest.raises(FlexbeatError, match=r"gyroscope.*emg-\*\.csv"):
        read_recording(data("user_files") / "user_files/gyro-1541872950.csv")
    with pytest.raises(FlexbeatError, match="is an envelope"):
        list(predict(model, read_recording(data("user_files") / "user_files/example_myo_leap.csv")))
