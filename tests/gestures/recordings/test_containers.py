"""XDF, WFDB, and MATLAB's ways to keep gestures."""

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from gestures import FlexbeatError, Span, read_recording, read_recordings
from tests.support.made_files import ORDER, held, labels_in, session, xdf_bytes

MYO, LABELS = session()
TIMES = 5000 + np.arange(len(MYO)) / 200
ARMBAND = {"name": "Armband", "kind": "EMG", "rate": 200, "times": TIMES, "values": MYO}
MOTION = ARMBAND | {"name": "Wrist", "kind": "Accelerometer", "rate": 400, "values": MYO[:, :3]}
CUES = {"name": "Cues", "kind": "Markers", "rate": 0, "times": TIMES[::240], "values": ORDER}
NAMES = ["rest", "fist", "open"]
STACK = np.stack([held(name, 300) for name in NAMES], axis=2)


def from_xdf(tmp_path, *streams, **options):
    (tmp_path / "a.xdf").write_bytes(xdf_bytes(*streams))
    return read_recording(tmp_path / "a.xdf", **options)


def test_markers_from_another_computer_label_the_signal(tmp_path):
    found = from_xdf(tmp_path, MOTION, CUES | {"offset": 1234.5}, ARMBAND)
    assert np.array_equal(found.samples, MYO)
    assert (found.rate, labels_in(found), found.warnings) == (200, [*LABELS], ())


def test_markers_that_start_and_end_and_lost_samples(tmp_path):
    kept = np.r_[0:100, 150 : len(MYO)]
    band = ARMBAND | {"times": TIMES[kept], "values": MYO[kept]}
    cues = CUES | {"times": TIMES[[240, 480]], "values": ["fist_start", "fist_end"]}
    found = from_xdf(tmp_path, band, cues)
    assert found.spans == (Span(190, 430, "fist"),)
    assert "jumps at sample 101" in found.warnings[0]


def test_markers_that_are_json_or_only_begin_a_trial(tmp_path):
    times = np.column_stack([TIMES[::240], TIMES[2::240]]).ravel()
    values = [
        v for label in ORDER for v in (f'{{"trial": 1, "gesture": "{label}"}}', "trial_start")
    ]
    assert labels_in(from_xdf(tmp_path, ARMBAND, CUES | {"times": times, "values": values})) == [
        *LABELS
    ]


def test_a_streams_own_list_of_channels(tmp_path):
    channels = [("A", "microvolts", "EMG"), ("B", "microvolts", "EMG"), ("C", "g", "Accelerometer")]
    found = from_xdf(
        tmp_path, ARMBAND | {"kind": "EEG", "values": MYO[:, :3], "channels": channels}
    )
    assert (found.samples.tolist(), found.unit) == (MYO[:, :2].tolist(), "uV")


def test_several_streams_are_told_and_can_be_chosen(tmp_path):
    others = (
        ARMBAND | {"name": "Left", "values": -MYO},
        CUES | {"name": "Keys", "values": [*"abcdef"]},
    )
    told = " ".join(from_xdf(tmp_path, ARMBAND, CUES, *others).warnings)
    assert "--part" in told and "--labels-from" in told
    chosen = from_xdf(tmp_path, ARMBAND, CUES, *others, part="left", labels_from="Keys")
    assert (np.array_equal(chosen.samples, -MYO), chosen.spans[0].label) == (True, "a")
    with pytest.raises(FlexbeatError, match=r"no stream of EMG.*Wrist"):
        from_xdf(tmp_path, MOTION, CUES)


@pytest.mark.parametrize("share", [0.001, 0.3, 0.9])
def test_a_cut_xdf_never_passes_in_silence(tmp_path, share, capfd):
    data = xdf_bytes(ARMBAND)
    (tmp_path / "a.xdf").write_bytes(data[: round(share * len(data))])
    try:
        found = read_recording(tmp_path / "a.xdf")
        assert "cut short" in found.warnings[0]
        assert np.array_equal(found.samples, MYO[: len(found)])
    except FlexbeatError as error:
        assert share < 0.1 and "damaged" in str(error)
    assert capfd.readouterr().err == ""


def wfdb_record(folder, name, signals=("F1", "W1", "F2", "W2", "F3", "W3", "acc x", "ECG")):
    lines = [f"{name} 8 2048 {len(MYO)}"]
    lines += [f"{name}.dat 16 2000(0)/mV 16 0 0 0 0 {signal}" for signal in signals]
    (folder / f"{name}.hea").write_text("\n".join(lines) + "\n")
    (folder / f"{name}.dat").write_bytes(MYO.astype("<i2").tobytes())


def test_a_wfdb_record_by_either_file_or_its_folder(tmp_path):
    wfdb_record(tmp_path, "fist1")
    for name in ("fist1.hea", "fist1.dat"):
        found = read_recording(tmp_path / name)
        assert (found.rate, found.unit, found.warnings) == (2048, "mV", ())
        assert found.samples == pytest.approx(MYO[:, :6] / 2000)
    wfdb_record(tmp_path, "rest1")
    assert [each.spans[0].label for each in read_recordings(tmp_path)] == ["fist", "rest"]
    (tmp_path / "rest1.dat").unlink()
    with pytest.raises(FlexbeatError, match=r"only the header.*rest1\.dat"):
        read_recording(tmp_path / "rest1.hea")
    (tmp_path / "fist1.dat").write_bytes(bytes(160))
    with pytest.raises(FlexbeatError, match="cut short"):
        read_recording(tmp_path / "fist1.hea")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_wfdb_annotations_are_labels(tmp_path):
    import wfdb

    wfdb_record(tmp_path, "arm")
    starts, notes = np.arange(0, len(MYO), 240), [f"({label}" for label in ORDER]
    wfdb.wrann("arm", "atr", starts, ["+"] * 6, aux_note=notes, write_dir=str(tmp_path))
    assert labels_in(read_recording(tmp_path / "arm.hea")) == [*LABELS]


def cells(*values):
    array = np.empty(len(values), object)
    for i, value in enumerate(values):
        array[i] = value
    return array


BY_GESTURE = {
    "samples by channels by gestures": {"emg": STACK, "gestures": cells(*NAMES)},
    "gestures first": {"data": STACK.transpose(2, 0, 1), "labels": cells(*NAMES)},
    "channels first": {"data": STACK.transpose(1, 0, 2), "labels": np.array(NAMES)},
    "cells": {"emg": cells(*STACK.transpose(2, 0, 1)), "names": cells(*NAMES)},
    "a variable each": {name: STACK[..., i] for i, name in enumerate(NAMES)},
}


@pytest.mark.parametrize("layout", BY_GESTURE)
def test_a_matrix_for_each_gesture(tmp_path, layout):
    savemat(tmp_path / "a.mat", BY_GESTURE[layout] | {"fs": 250}, do_compression=True)
    found = read_recording(tmp_path / "a.mat")
    assert np.array_equal(found.samples, np.vstack([held(name, 300) for name in NAMES]))
    assert (found.rate, labels_in(found), found.warnings) == (250, [*np.repeat(NAMES, 300)], ())


@pytest.mark.parametrize("compressed", [True, False])
def test_gestures_with_no_names_are_numbered(tmp_path, compressed):
    savemat(tmp_path / "a.mat", {"emg": STACK[:, :2]}, do_compression=compressed)
    found = read_recording(tmp_path / "a.mat")
    assert (found.channels, found.label_counts()) == (2, {"1": 300, "2": 300, "3": 300})
    assert "taken as gestures 1 to 3" in found.warnings[0]


def test_a_variable_for_each_channel_with_a_row_for_each_trial(tmp_path):
    trials = {name: held(name, 900, channels=2).reshape(3, 300, 2) for name in ("cyl", "hook")}
    savemat(
        tmp_path / "a.mat",
        {f"{k}_ch{c + 1}": v[..., c] for k, v in trials.items() for c in (0, 1)},
        do_compression=True,
    )
    found = read_recording(tmp_path / "a.mat")
    assert np.array_equal(found.samples, np.vstack([*trials.values()]).reshape(-1, 2))
    assert [span.label for span in found.spans] == ["cyl"] * 3 + ["hook"] * 3


@pytest.mark.parametrize(
    "rates", [{"Fs": [2000.0, 148.0, 2000.0]}, {"isi": 0.5, "isi_units": "ms"}]
)
def test_a_matrix_whose_channels_are_listed(tmp_path, rates):
    variables = {"Data": MYO[:, :3].T, "Channels": np.array(["EMG 1", "Acc X 1", "EMG 2"])}
    savemat(tmp_path / "a.mat", variables | rates, do_compression=True)
    found = read_recording(tmp_path / "a.mat")
    assert (found.rate, found.samples.tolist(), found.warnings) == (
        2000,
        MYO[:, [0, 2]].tolist(),
        (),
    )


def characters(group, name, words):
    width = max(map(len, words))
    codes = np.array([[ord(letter) for letter in word.ljust(width)] for word in words], np.uint16)
    group[name] = codes.T
    group[name].attrs["MATLAB_class"] = np.bytes_("char")
    return group[name].ref


@pytest.mark.parametrize("kind", ["numbers", "characters", "cells", "a stack", "strings"])
def test_labels_in_matlab_73(tmp_path, kind):
    wanted = [*LABELS]
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["emg"] = (STACK if kind == "a stack" else MYO).T
        words = {word: characters(file, f"#refs#/{word}", [word]) for word in {*ORDER}}
        if kind == "numbers":
            wanted = [str(ORDER.index(label)) for label in LABELS]
            file["labels"] = np.array([wanted], float)
        elif kind == "characters":
            characters(file, "labels", LABELS)
        elif kind == "strings":
            file["labels"], wanted = np.ones((1, 6), np.uint32), [""] * len(MYO)
            file["labels"].attrs["MATLAB_object_decode"] = 3
        else:
            listed = NAMES if kind == "a stack" else LABELS
            wanted = [*np.repeat(NAMES, 300)] if kind == "a stack" else wanted
            file.create_dataset("labels", data=[[words[w] for w in listed]], dtype=h5py.ref_dtype)
    with (tmp_path / "a.mat").open("r+b") as opened:
        opened.write(b"MATLAB 7.3 MAT-file")
    found = read_recording(tmp_path / "a.mat")
    assert (found.channels, labels_in(found)) == (8, wanted)
    assert ["cellstr" in each for each in found.warnings] == [True] * (kind == "strings")
