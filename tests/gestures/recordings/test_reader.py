import contextlib
import json

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gestures import FlexbeatError, Recording, Span, read_recording
from tests.support.simulation import labels_of, write_csv

CLEAN = "emg1,emg2,label\n1,-2.5,rest\n3,4,rest\n5,6,Zoë\n7,8,\n"
shares_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_recording(tmp_path / name)

    return read


def eight_columns(count, suffix=""):
    rows = np.random.default_rng(0).integers(-20, 20, (count, 8))
    return "".join(",".join(map(str, row)) + f"{suffix}\r\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN.replace("emg", "EMG").replace("label", "Label").replace("4,rest", "4,REST"),
        "Recording of 3 May\n\n" + CLEAN,
        ",emg2,time,emg1,label\n0,-2.5,0.0,1,rest\n1,4,0.1,3,rest\n2,6,0.2,5,Zoë\n3,8,0.3,7,\n",
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(read, content):
    recording = read(content)
    assert recording.samples.tolist() == [[1, -2.5], [3, 4], [5, 6], [7, 8]]
    assert recording.spans == (Span(0, 2, "rest"), Span(2, 3, "Zoë"))
    assert recording.rate == 200


@shares_folder
@given(
    st.integers(1, 12),
    st.lists(
        st.sampled_from(["", "rest", "a,b", '"q"', "=1+1", "手", "3", "x;y"]),
        min_size=1,
        max_size=30,
    ),
)
def test_written_recordings_read_back(tmp_path, channels, labels):
    samples = np.random.default_rng(0).integers(-128, 128, (len(labels), channels))
    spans = [Span(i, i + 1, label) for i, label in enumerate(labels) if label]
    again = read_recording(write_csv(tmp_path / "a.csv", Recording(samples, spans=tuple(spans))))
    assert np.array_equal(again.samples, samples)
    assert labels_of(again) == labels


@shares_folder
@given(st.one_of(st.binary(max_size=80), st.text('0123456789,;.-\n\t "emglab', max_size=120)))
def test_any_bytes_give_a_recording_or_a_plain_error(read, content):
    with contextlib.suppress(FlexbeatError):
        assert np.isfinite(read(content).samples).all()


def test_a_line_break_inside_a_label_is_no_sample_and_a_stray_quote_costs_no_row(read):
    assert read(CLEAN.replace("Zoë", '"big\nwave"')).label_counts() == {"rest": 2, "big wave": 1}
    assert len(read(CLEAN.replace("5,rest", '5,"rest'))) == 4


def test_myo_readings_layout(read):
    text = eight_columns(200, ",0") + eight_columns(100, ",7")
    assert read(text, "7.txt").label_counts() == {"rest": 200, "fist": 100}
    assert read(text, "mine.csv").label_counts() == {"rest": 200, "7": 100}
    assert read(eight_columns(200, ",0"), "0.txt").channels == 8


def test_libemg_layout(read, tmp_path):
    assert read(eight_columns(50), "R_1_C_2.csv").label_counts() == {"2": 50}
    entry = {"class_idx": 2, "class_name": "No_Motion"}
    (tmp_path / "metadata.json").write_text(json.dumps({"gifs": False, "x/R_0_C_2.csv": entry}))
    assert read(eight_columns(50), "R_1_C_2.csv").label_counts() == {"rest": 50}


def test_a_dead_eighth_electrode_is_no_label(read):
    text = "".join(line.rsplit(",", 1)[0] + ",0\n" for line in eight_columns(100).splitlines())
    assert (read(text).channels, read(text).spans) == (8, ())


def test_a_first_row_of_small_numbers_is_no_header(read):
    assert len(read("0,-3,1,2,-1,3,-2,-1\n" + eight_columns(30))) == 31


def test_damaged_lines_are_named_and_do_not_shift_the_signal(read):
    lines = eight_columns(100, ",0").splitlines()
    clean = read("\n".join(lines))
    lines[40], lines[60], lines[99] = "1,2-2,3,4,5,6,7,8,0", "1,2,3,4,5,6,7,0", "1,2,"
    damaged = read("\n".join(lines))
    assert "lines 41, 61" in damaged.warnings[1]
    assert "left out: line 100" in damaged.warnings[0]
    assert np.array_equal(damaged.samples[61:], clean.samples[61:99])
    assert np.array_equal(damaged.samples[40], clean.samples[39])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        ("emg1,emg2,label\n", "no rows of numbers"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a text file"),
        (CLEAN.encode("utf-16-le"), "UTF-16 with no byte-order mark"),
        (b"PK\x03\x04\x00\x00", "damaged or unusual xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or locked Excel"),
        ("timestamp,x,y,z\n1,2,3,4\n", "gyroscope"),
        ("emg1,emg2\n1,2\n" + "1,oops\n" * 9, "lines 3, 4"),
    ],
)
def test_unusable_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FlexbeatError, match=message):
        read(content)


def test_stored_recordings_come_back_whole(rounds):
    again = Recording.from_bytes(rounds[0].to_bytes())
    assert np.array_equal(again.samples, rounds[0].samples)
    assert (again.spans, again.rate) == (rounds[0].spans, rounds[0].rate)


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("19999-2/2.txt", 12322),
        ("64917-1/2.txt", 1032),
        ("64917-2/1.txt", 1998),
        ("64917-2/4.txt", 346),
        ("64917-3/7.txt", 1347),
    ],
)
def test_real_damage_is_found(data, file, line):
    recording = read_recording(data("myo_readings") / "myo_readings/_readings_right_hand" / file)
    assert (recording.channels, len(recording.label_counts())) == (8, 2)
    assert [str(line) in warning for warning in recording.warnings] == [True]


def test_a_real_libemg_folder(data):
    files = sorted(
        (data("libemg_ciil") / "libemg_ciil/ElectrodeShift/subject0/training").glob("R_0_*.csv")
    )
    labels = [label for file in files for label in read_recording(file).label_counts()]
    assert labels == ["fist", "open", "rest", "extension", "flexion"]


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#NAME?", "####"])
def test_a_spreadsheet_error_is_a_damaged_line_not_a_remark(cell, tmp_path):
    lines = ["# a remark", "emg1,emg2", "1,2", "3,4", f"{cell},6", "7,8"]
    (tmp_path / "r.csv").write_text("\n".join(lines))
    recording = read_recording(tmp_path / "r.csv")
    assert recording.samples[:, 0].tolist() == [1, 3, 3, 7]
    assert "line 5" in recording.warnings[0]
