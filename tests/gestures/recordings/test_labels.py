"""Labels, from wherever people keep them."""

import json

import numpy as np
import openpyxl
import pytest

from gestures import FlexbeatError, Span, read_recording, read_recordings
from gestures.recordings.labels.from_names import naming_of
from tests.support.made_files import EMG_NAMES, ORDER, held, labels_in, saved, session

MYO, LABELS = session()
COUNT, HEADER = np.arange(len(MYO)), [*EMG_NAMES, "label"]
STARTS = COUNT[::240]


def with_labels(tmp_path, labels, title="label", name="a.csv", **options):
    file = saved(tmp_path / name, MYO, labels, header=[*EMG_NAMES, title])
    return read_recording(file, **options)


@pytest.mark.parametrize("word", ["NA", "null", "None", "NaN", "n/a", "#N/A", "<NA>", "-", "\\N"])
def test_a_missing_value_is_no_gesture(tmp_path, word):
    is_gap = COUNT % 240 < 30
    found = with_labels(tmp_path, np.where(is_gap, word, LABELS))
    assert (labels_in(found), found.warnings) == ([*np.where(is_gap, "", LABELS)], ())


@pytest.mark.parametrize("blank", ["", "NA"])
def test_labels_on_first_rows_are_filled_down(tmp_path, blank):
    marks = np.where(COUNT % 240 == 0, LABELS, blank)
    found = with_labels(tmp_path, marks)
    assert (labels_in(found), "filled down" in found.warnings[0]) == ([*LABELS], True)
    assert with_labels(tmp_path, marks, keep="blanks").label_counts()["fist"] == 1


def test_a_first_row_that_is_damaged_keeps_its_label(tmp_path):
    cells, marks = MYO.astype(str), np.where(COUNT % 240 == 0, LABELS, "")
    cells[240, 2] = "?"
    found = read_recording(saved(tmp_path / "a.csv", cells, marks, header=HEADER))
    assert labels_in(found) == [*LABELS]


def test_keys_and_moments_are_not_filled_down(tmp_path):
    keys = np.where(COUNT % 240 == 0, "j", "")
    for title in ("key", "label"):
        found = with_labels(tmp_path, keys, title)
        assert (found.label_counts(), found.warnings) == ({"j": 6}, ())
    snaps = np.where(COUNT % 240 == 100, "snap", "")
    found = with_labels(tmp_path, snaps)
    assert (found.label_counts(), "not filled" in found.warnings[0]) == ({"snap": 6}, True)
    assert with_labels(tmp_path, snaps, label_column="label").label_counts() == {"snap": 1340}


@pytest.mark.parametrize(
    "name",
    ["Monday, classified.csv", "A1, classified.txt", "R_0_C_3.csv", "D1M2T1.csv", "open.csv"],
)
@pytest.mark.parametrize("header", [HEADER, None])
def test_a_name_never_overrides_the_label_column(tmp_path, name, header):
    saved(tmp_path / name, MYO, LABELS, header=header)
    saved(tmp_path / "pinch.csv", MYO, LABELS, header=header)
    assert [labels_in(each) for each in read_recordings(tmp_path)] == [[*LABELS]] * 2


def test_merged_cells_cover_their_rows_and_no_more(tmp_path):
    book = openpyxl.Workbook()
    for row in [HEADER, *MYO.tolist()]:
        book.active.append(row)
    for start, label in zip(STARTS.tolist(), ORDER, strict=True):
        book.active.cell(start + 2, 9, label)
        book.active.merge_cells(f"I{start + 2}:I{start + 201}")
    book.save(tmp_path / "a.xlsx")
    found = read_recording(tmp_path / "a.xlsx")
    assert labels_in(found) == [*np.where(COUNT % 240 < 200, LABELS, "")]
    assert "merged" in found.warnings[0]


def workbook(file, titles):
    book = openpyxl.Workbook()
    book.active.append(["Notes on Kim"])
    for title in titles:
        sheet = book.create_sheet(title)
        for row in [EMG_NAMES, *held(title, 60).tolist()]:
            sheet.append(row)
    book.save(file)
    return file


def test_a_sheet_for_each_gesture(tmp_path):
    file = workbook(tmp_path / "a.xlsx", ["Rest", "Fist 1", "Fist 2"])
    found = read_recording(file)
    assert found.spans == (Span(0, 60, "rest"), Span(60, 120, "fist"), Span(120, 180, "fist"))
    assert np.array_equal(read_recording(file, part="fist 2").samples, held("Fist 2", 60))
    days = read_recording(workbook(file, ["Day 1", "Day 2"]))
    assert (len(days), days.spans, "--part" in days.warnings[0]) == (60, (), True)


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        ("right_arm_rest1 right_arm_fist1 right_arm_fist2", "rest fist fist"),
        ("pinch1 point1 pinch2", "pinch point pinch"),
        ("anna-fist-01 bob-fist-01 anna-rest-01 bob-rest-02", "fist fist rest rest"),
        ("S1_hand_open_T1 S1_hand_close_T1 S2_rest_T3", "hand_open hand_close rest"),
        ("wave_in wave_out", "wave_in wave_out"),
        (
            "index_flexion ring_flexion index_extension",
            "index_flexion ring_flexion index_extension",
        ),
        ("emgFist2 emgWaveIn2", "Fist WaveIn"),
        ("fist_2024-03-01_12-00-01 fist_(copy) rest_2024-03-01_12-00-09", "fist fist rest"),
        ("gesture1_trial2 gesture2_trial2", "1 2"),
        ("S1_20P_C1_R1 S1_30P_C2_R1", "1 2"),
        ("A_1 B_1 C_2", "A B C"),
        ("0 1 2", "0 1 2"),
        ("finger1 finger2 rest", "finger1 finger2 rest"),
        ("sign_1_trial1 sign_2_trial1 sign_2_trial2", "sign_1 sign_2 sign_2"),
        ("1finger 2fingers", "1finger 2fingers"),
        ("grip1 grip2 rest1 rest2", "grip grip rest rest"),
        ("letter_a_1 letter_b_1 letter_c_1 letter_c_2", "a b c c"),
        ("rest_1 gesture1_1 gesture2_1", "rest 1 2"),
        ("אגרוף1 מנוחה1", "אגרוף מנוחה"),
    ],
)
def test_the_gesture_in_a_name(names, labels):
    assert naming_of(names.split()).labels == labels.split()


@pytest.mark.parametrize(
    "names",
    ["take1 take2", "monday tuesday", "emg-1704110400 emg-1704110500", "kim_1 kim_2", "s1 s2 s3"],
)
def test_names_that_hold_no_gesture(names):
    assert not naming_of(names.split()).is_varied


@pytest.mark.parametrize(
    "form",
    [
        "{gesture}/emg-17041{take}.csv",
        "kim_{gesture}{take}.csv",
        "day{take}/{gesture}.csv",
        "Kim/{gesture}/take {take}/emg.csv",
        "{gesture}/kim_{take}.txt",
    ],
)
def test_a_folder_of_gestures(tmp_path, form):
    wanted = {}
    for take, gesture in enumerate(ORDER):
        file = saved(tmp_path / form.format(gesture=gesture, take=take), held(gesture, 99, take))
        saved(file.with_name("gyro-1.csv"), MYO[:50, :4], header=["timestamp", "x", "y", "z"])
        wanted[str(file)] = {gesture: 99}
    (tmp_path / "notes.txt").write_text("Kim was tired.")
    assert {each.name: each.label_counts() for each in read_recordings(tmp_path)} == wanted


def test_unknown_names_are_a_doubt_that_an_option_settles(tmp_path):
    for name in ("anna/zork", "anna/blip", "bob/zork"):
        saved(tmp_path / f"{name}.csv", MYO)
    found = read_recordings(tmp_path)
    assert "--labels-from name" in found[0].warnings[0]
    by_name = read_recordings(tmp_path, labels_from="name")
    assert [each.spans[0].label for each in by_name] == ["blip", "zork", "zork"]
    assert read_recording(tmp_path / "bob/zork.csv").spans == ()
    assert read_recording(tmp_path / "bob/zork.csv", labels_from="folder").spans[0].label == "bob"


def test_beside_labelled_files_only_a_gesture_is_a_label(tmp_path):
    saved(tmp_path / "kim.csv", MYO, LABELS, header=HEADER)
    for name in ("pinch", "shopping"):
        saved(tmp_path / f"{name}.csv", MYO)
    assert [len(each.label_counts()) for each in read_recordings(tmp_path)] == [4, 1, 0]


def test_newer_libemg_folders_and_their_motion(tmp_path):
    notes = {"class_map": {"0": "Hand_Close", "1": "No_Motion"}}
    (tmp_path / "collection_details.json").write_text(json.dumps(notes))
    for number in (0, 1):
        saved(tmp_path / f"C_{number}_R_0_emg.csv", MYO, separator=" ")
        saved(tmp_path / f"C_{number}_R_0_imu.csv", MYO[:, :6], separator=" ")
    assert [each.spans[0].label for each in read_recordings(tmp_path)] == ["fist", "rest"]


def test_pyomyos_folder(tmp_path):
    level = 200 + np.abs(MYO[:100])
    for number in range(4):
        (tmp_path / f"vals{number}.dat").write_bytes(level.astype("<u2").tobytes() * (number < 2))
    found = read_recordings(tmp_path)
    assert [each.label_counts() for each in found] == [{"0": 100}, {"1": 100}]
    assert (found[0].rate, found[0].is_envelope, found[0].warnings) == (50, True, ())
    assert np.array_equal(found[1].samples, level)


def test_a_relaxed_arms_envelope_follows_the_other_files(tmp_path):
    saved(tmp_path / "rest.csv", 40 + held("rest", 300))
    for name in ("fist", "open"):
        saved(tmp_path / f"{name}.csv", 5 * np.abs(held(name, 300)))
    assert [(each.rate, each.is_envelope) for each in read_recordings(tmp_path)] == [(50, True)] * 3


SECONDS = STARTS / 200
BESIDE = {
    "one a row": ("take1_labels.csv", [LABELS], None),
    "one a row, with a header": ("labels_take1.txt", [LABELS], ["Gesture"]),
    "one a row, with times": ("Take1-Labels.csv", [COUNT / 200, LABELS], ["time", "label"]),
    "one a row, with remarks": ("take1_labels.csv", [LABELS, ["fine"] * len(MYO)], None),
    "BIDS": ("take1_events.tsv", [SECONDS, [1.2] * 6, ORDER], ["onset", "duration", "trial_type"]),
    "no durations": (
        "take1_events.csv",
        [SECONDS, ["n/a"] * 6, ORDER],
        ["onset", "duration", "value"],
    ),
    "starts and ends": (
        "take1_events.csv",
        [ORDER, SECONDS, SECONDS + 1.2],
        ["Label", "Start", "End"],
    ),
    "Audacity": ("take1_labels.txt", [SECONDS, SECONDS + 1.2, ORDER], None),
    "durations in another unit": (
        "take1_cues.csv",
        [SECONDS, [1200] * 6, ORDER],
        ["onset_s", "duration_ms", "label"],
    ),
    "samples": ("take1_markers.csv", [STARTS, ORDER], ["sample", "event"]),
    "milliseconds": ("take1_events.csv", [5 * STARTS, ORDER], ["time_ms", "label"]),
    "the signal's clock": ("take1_events.csv", [1.7e9 + SECONDS, ORDER], ["timestamp", "label"]),
}


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize("form", BESIDE)
def test_labels_in_a_file_beside_the_signal(tmp_path, form, separator):
    name, columns, header = BESIDE[form]
    saved(tmp_path / "take1_emg.csv", 1.7e9 + COUNT / 200, MYO, header=["time", *EMG_NAMES])
    saved(tmp_path / name, *columns, header=header, separator=separator)
    saved(tmp_path / "take2_labels.csv", LABELS[::-1])
    assert labels_in(found := read_recording(tmp_path / "take1_emg.csv")) == [*LABELS]
    assert found.warnings == ()
    assert [labels_in(each) for each in read_recordings(tmp_path)] == [[*LABELS]]


def test_events_that_say_whether_they_start_or_stop(tmp_path):
    header = ["time", "event", "gesture"]
    saved(tmp_path / "events.csv", [1, 2, 4, 5], ["start", "stop"] * 2, ["fist"] * 4, header=header)
    found = read_recording(saved(tmp_path / "emg.csv", MYO))
    assert found.spans == (Span(200, 400, "fist"), Span(800, 1000, "fist"))


def test_a_table_that_lists_the_files(tmp_path):
    for name in ("rec1", "rec2"):
        saved(tmp_path / "data" / f"{name}.csv", MYO)
    saved(
        tmp_path / "labels.csv",
        ["data/rec1.csv", "data\\rec2"],
        ORDER[:2],
        header=["file", "label"],
    )
    assert [(r.spans[0].label, r.warnings) for r in read_recordings(tmp_path)] == [
        ("rest", ()),
        ("fist", ()),
    ]


def test_events_keep_their_place_when_samples_are_lost(tmp_path):
    kept = (COUNT < 100) | (COUNT >= 200)
    file = saved(tmp_path / "emg.csv", COUNT[kept] / 200, MYO[kept], header=["time", *EMG_NAMES])
    saved(tmp_path / "events.csv", SECONDS, ORDER, header=["onset", "label"])
    assert labels_in(read_recording(file)) == [*LABELS[kept]]


def test_a_file_of_labels_that_does_not_fit_is_told(tmp_path):
    file = saved(tmp_path / "a.csv", MYO)
    labels = saved(tmp_path / "a_labels.csv", LABELS[:-50])
    found = read_recording(file)
    assert (found.spans, "1390 labels, but the signal has 1440" in found.warnings[0]) == ((), True)
    with pytest.raises(FlexbeatError, match="1390 labels"):
        read_recording(file, labels_from=labels)
    saved(labels, STARTS, ORDER, header=["onset", "label"])
    found = read_recording(file)
    assert (found.spans, "`onset (ms)` or `sample`" in found.warnings[0]) == ((), True)
    saved(labels, 1.7e9 + SECONDS, ORDER, header=["onset", "label"])
    assert "outside the signal" in read_recording(file).warnings[0]
