from datetime import datetime, timedelta

import numpy as np
import pytest

from gestures import FlexbeatError, Recording, adapt, predict, read_recording, train
from gestures.recordings.content import is_envelope
from tests.support.simulation import calibration_rounds, commands, performed

ROWS = 400
EMG = np.random.default_rng(0).integers(-40, 40, (ROWS, 8))
COUNT = np.arange(ROWS)
WORDS = np.where(COUNT < 150, "rest", "fist")


@pytest.fixture
def read(tmp_path):
    def read(header, *columns, **options):
        cells = np.column_stack([np.asarray(column).astype(str) for column in columns])
        lines = [header] * bool(header) + [",".join(row) for row in cells]
        (tmp_path / "a.csv").write_text("\n".join(lines))
        return read_recording(tmp_path / "a.csv", **options)

    return read


def numbered(pattern):
    return ",".join(pattern.format(i + 1) for i in range(8))


@pytest.mark.parametrize(
    "channels",
    [
        numbered("EMG_{} (mV)"),
        numbered("Channel {}"),
        numbered("pod{}"),
        numbered("Avanti sensor {}: EMG"),
        "FCR,FCU,ED,ECU,ECR,BR,PL,FDS",
        "left_emg1,left_emg2,left_emg3,left_emg4,right_emg1,right_emg2,right_emg3,right_emg4",
    ],
)
@pytest.mark.parametrize("label", ["Gesture", "class_label", "what they did"])
def test_columns_are_found_among_others(read, channels, label):
    header = f"Index,{label},{channels},acc_x,gyro1,trial"
    found = read(header, COUNT, WORDS, EMG, EMG[:, :2], COUNT // 200)
    assert np.array_equal(found.samples, EMG)
    assert found.label_counts() == {"rest": 150, "fist": 250}


def test_what_is_unclear_is_asked_and_can_be_answered(read):
    table = (f"time,{numbered('raw_emg{}')},{numbered('rms_emg{}')},cue,done", COUNT / 200)
    table += (EMG, abs(EMG), WORDS, WORDS[::-1])
    with pytest.raises(FlexbeatError, match=r"--channels.*raw_emg1 \(2\)"):
        read(*table)
    assert "--label-column" in read(*table, channels="raw_emg").warnings[0]
    for channels in ("2-9", "raw_emg1-raw_emg8", "RAW_EMG", "2,3,4-9"):
        found = read(*table, channels=channels, label_column="done")
        assert np.array_equal(found.samples, EMG)
        assert (found.spans[0].label, found.warnings) == ("fist", ())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"channels": "1-8"}, r"takes time \(1\) as a channel"),
        ({"channels": "0-7"}, "no column '0'"),
        ({"channels": "2,2"}, "twice"),
        ({"channels": ""}, "no column"),
        ({"label_column": "11"}, "no column '11'.*--label-column"),
    ],
)
def test_a_slip_in_an_option_is_told(read, options, message):
    with pytest.raises(FlexbeatError, match=message):
        read(f"time,{numbered('emg{}')},label", COUNT / 200, EMG, WORDS, **options)


@pytest.mark.parametrize(
    ("title", "clock", "rate"),
    [
        ("time", COUNT / 1000, 1000),
        ("Time (ms)", COUNT, 1000),
        ("index", COUNT, 200),  # it only counts rows
        ("t", (COUNT / 2048).round(6), 2048),
        ("timestamp", 1.7e15 + COUNT // 2 * 10_000, 200),
        ("timestamp", 1.7e12 + COUNT * 2, 500),
        ("when", [datetime(2026, 1, 1) + timedelta(seconds=i / 250) for i in COUNT], 250),
    ],
)
def test_the_rate_comes_from_the_clock_in_any_unit(read, title, clock, rate):
    found = read(f"{title},{numbered('emg{}')}", clock, EMG)
    assert (found.rate, found.channels, found.warnings) == (pytest.approx(rate, abs=0.2), 8, ())


def test_lost_rows_and_an_overruled_rate_are_told(read):
    header = f"time,{numbered('emg{}')}"
    assert "jumps at line 102" in read(header, (COUNT + 7 * (COUNT >= 100)) / 200, EMG).warnings[0]
    slow = read(header, COUNT // 2 * 0.022, EMG)
    assert (slow.rate, "real rate of 91 Hz" in slow.warnings[0]) == (200, True)
    given = read(header, COUNT / 1000, EMG, rate=200)
    assert (given.rate, "runs at 1000 Hz" in given.warnings[0]) == (200, True)


def test_a_label_that_was_cut_is_no_new_gesture(read):
    found = read(f"{numbered('emg{}')},label", EMG, [*WORDS[:-1], "fi"])
    assert (found.label_counts(), len(found.warnings)) == ({"rest": 150, "fist": 249}, 1)


@pytest.mark.slow
def test_fromms_clips_stay_apart_and_train_a_model(read):
    rounds = [each for seed in range(4) for each in calibration_rounds(seed=seed)]
    clips = [(r.samples[s.stop - 60 : s.stop - 20], s.label) for r in rounds for s in r.spans]
    clips.sort(key=lambda clip: clip[1])
    labels, numbers = (np.repeat(x, 40) for x in ([c[1] for c in clips], range(len(clips))))
    header = f"{numbered('EMG{}')},Gesture,ActionID"
    found = read(header, np.vstack([clip for clip, _ in clips]), labels, numbers)
    assert [len(span) for span in found.spans] == [40] * len(clips)
    assert commands(train([found]), performed(("fist", "open"))) == ("fist", "open")


def test_an_envelope_is_told_from_raw_signal_on_an_offset(model, rounds):
    def smoothed(recording):
        level = np.abs(recording.samples).cumsum(axis=0)
        return Recording((level[20:] - level[:-20]) / 20, spans=recording.spans[:-1])

    raw = rounds[0].samples
    assert [is_envelope(x) for x in (raw, raw + 128, raw + 5000, abs(raw))] == [0, 0, 0, 1]
    for use in (lambda r: list(predict(model, r)), lambda r: adapt(model, [r])):
        with pytest.raises(FlexbeatError, match="is an envelope"):
            use(smoothed(rounds[0]))
    of_envelopes = type(model).from_bytes(train([smoothed(each) for each in rounds]).to_bytes())
    with pytest.raises(FlexbeatError, match="trained on an envelope"):
        list(predict(of_envelopes, rounds[0]))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("X[s],Sensor 1: EMG 1 [V],X[s],Sensor 2: EMG 2 [V]", "{t},{a},{t},{b}"),
        ("Timestamp,EXG Channel 0,EXG Channel 1,Analog Channel 0,Other", "{t},{a},{b},{a},0"),
    ],
)
def test_other_amplifiers_exports(tmp_path, header, row):
    signal = np.random.default_rng(0).integers(-99, 99, (600, 2))
    rows = [row.format(t=i / 1000, a=a, b=b) for i, (a, b) in enumerate(signal)]
    (tmp_path / "a.csv").write_text("\n".join([header, *rows, ""]))
    recording = read_recording(tmp_path / "a.csv")
    assert (recording.rate, recording.samples.tolist()) == (1000, signal.tolist())
