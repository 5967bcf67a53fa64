"""What a file states beats every guess, and a doubt becomes a message."""

import edfio
import numpy as np
import pytest
from scipy.io import savemat

from gestures import FlexbeatError, Span, read_recording, read_recordings
from gestures.recordings.formats import text
from tests.support.made_files import EMG_NAMES, ORDER, held, labels_in, saved, session, xdf_bytes

MYO, LABELS = session()
COUNT = np.arange(len(MYO))
SLOW = np.sin(COUNT / 40).round(4)


@pytest.mark.parametrize("form", ["emg{}", "EMG_{}", "ch{}", None])
@pytest.mark.parametrize("channels", [16, 24])
def test_armbands_that_look_alike_are_not_later_samples(tmp_path, form, channels):
    signal = MYO.reshape(-1, channels)
    header = form and [form.format(i + 1) for i in range(channels)]
    assert np.array_equal(
        read_recording(saved(tmp_path / "a.csv", signal, header=header)).samples, signal
    )


def test_the_plain_header_is_believed_however_wide(tmp_path):
    header = [f"emg{i + 1}" for i in range(64)]
    found = read_recording(saved(tmp_path / "a.csv", MYO.reshape(-1, 64), header=header))
    assert (found.channels, "--samples-per-row 8" in found.warnings[0]) == (64, True)


@pytest.mark.slow
def test_every_repetition_of_two_real_armbands_keeps_its_channels(data, tmp_path):
    whole = read_recording(data("ninapro_db5") / "ninapro_db5/Ninapro_DB5/s1/S1_E1_A1.mat")
    header = [f"emg{i + 1}" for i in range(16)]
    for span in whole.spans:
        part = whole.samples[span.start : span.stop].astype(int)
        assert read_recording(saved(tmp_path / "a.csv", part, header=header)).channels == 16


@pytest.mark.parametrize("shape", [(90, 150), (900, 200), (40, 128), (8, 500)])
@pytest.mark.parametrize("form", [None, "{}", "t{}"])
def test_a_trial_or_a_channel_in_each_row_is_asked_about(tmp_path, shape, form):
    values = np.random.default_rng(0).normal(size=shape).round(4)
    file = saved(tmp_path / "a.csv", values, header=form and [*map(form.format, range(shape[1]))])
    with pytest.raises(FlexbeatError, match=r"a channel or a trial.*--samples-per-row 1"):
        read_recording(file)
    if shape[1] <= 256:
        assert read_recording(file, samples_per_row=1).samples.shape == shape


def test_a_column_that_only_rises_is_no_muscle(tmp_path):
    file = saved(
        tmp_path / "a.csv", COUNT / 500, MYO[:, :2], header=["EMG clock 1", *EMG_NAMES[:2]]
    )
    assert np.array_equal(read_recording(file).samples, MYO[:, :2])


@pytest.mark.parametrize("banner", [b"MATLAB 5.0 MAT-file", b"Another program"])
@pytest.mark.parametrize("word", ["sampfreq", "SamplingRate", "srate", "sample_rate_hz", "Fs"])
def test_any_programs_matlab_file_and_its_rate(tmp_path, banner, word):
    savemat(file := tmp_path / "a.mat", {"emg": MYO / 7, word: 1000}, do_compression=True)
    file.write_bytes(banner.ljust(116) + file.read_bytes()[116:])
    assert (read_recording(file).rate, read_recording(file).channels) == (1000, 8)


@pytest.mark.parametrize("rows", [720, 7000])
@pytest.mark.parametrize("others", [0, 1])
def test_vicons_two_families_and_its_other_sections(tmp_path, monkeypatch, rows, others):
    monkeypatch.setattr(text, "_STRETCH", 2**14)
    signal, count = held("fist", rows), np.arange(rows)
    signal[:, 4:] *= others
    titles = [f"{family}{i}" for family in ("EMG", "IM EMG") for i in range(1, 5)]
    above = [
        "Devices",
        "2000",
        ",,Amplifier",
        ",".join(["Frame,Sub Frame", *titles]),
        ",,V" + ",V" * 7,
    ]
    file = saved(tmp_path / "a.csv", count // 20 + 1, count % 20, signal, above=above)
    with file.open("a") as opened:
        opened.write(
            "\nTrajectories\n100\nFrame,Sub Frame,X,Y,Z\n" + "1,0,1,2,3,4,5,6,7,8\n" * 3000
        )
    found = read_recording(file)
    assert np.array_equal(found.samples, signal[:, : 4 + 4 * others])
    assert (found.rate, found.unit, found.warnings) == (2000, "V", ())


def test_vicons_markers_are_not_taken_for_muscles(tmp_path):
    above = ["Trajectories", "100", ",,Wrist", "Frame,Sub Frame,X,Y,Z", ",,mm,mm,mm"]
    file = saved(tmp_path / "a.csv", COUNT + 1, COUNT * 0, MYO[:, :3], above=above)
    with pytest.raises(FlexbeatError, match="Vicon's Trajectories, which are not muscles"):
        read_recording(file)


@pytest.mark.parametrize("form", ["EMG {} \uff081259.259\uff09", "EMG {} (1259.259)"])
def test_a_rate_in_brackets_of_any_width(tmp_path, form):
    header = [form.format(n) for n in (1, 2)]
    assert read_recording(saved(tmp_path / "a.csv", MYO[:, :2] / 7, header=header)).rate == 1259.259


def test_a_unit_in_wide_brackets(tmp_path):
    header = [f"EMG {n}\uff08\u00b5V\uff09" for n in (1, 2)]
    assert read_recording(saved(tmp_path / "a.csv", MYO[:, :2] / 7, header=header)).unit == "uV"


@pytest.mark.parametrize("form", ["Sensor{n}{GESTURE}", "{gesture}_ch{n}", "emg {n} {gesture}"])
@pytest.mark.parametrize("gestures", [("rest", "wave"), ("pinch", "fist", "open")])
def test_gestures_side_by_side_in_the_header(tmp_path, form, gestures):
    header = [
        form.format(n=n + 1, gesture=g, GESTURE=g.upper()) for g in gestures for n in range(8)
    ]
    found = read_recording(
        saved(tmp_path / "a.csv", *(held(g, 200) for g in gestures), header=header)
    )
    assert np.array_equal(found.samples, np.vstack([held(g, 200) for g in gestures]))
    assert [label.lower() for label in labels_in(found)] == [*np.repeat(gestures, 200)]


def test_one_column_that_is_called_like_rest_is_no_gesture(tmp_path):
    found = read_recording(saved(tmp_path / "a.csv", MYO[:, :2], header=["baseline", "flexor"]))
    assert (found.channels, found.spans) == (2, ())


@pytest.mark.parametrize(
    "cues", [{"thumb": [0, 1, 1], "index": [1, 0, 1]}, {"prompt": ORDER[:3]}, {"cue": [0, 4, 7]}]
)
def test_a_table_of_cues_beside_the_signal_is_no_recording(tmp_path, cues):
    saved(tmp_path / "exg.csv", 4 * COUNT, MYO / 7, header=["timestamp", *EMG_NAMES])
    saved(tmp_path / "prompt.csv", [0, 2000, 4000], *cues.values(), header=["timestamp", *cues])
    (found,) = read_recordings(tmp_path)
    assert (found.rate, found.spans, "list of events" in found.warnings[0]) == (250, (), True)


def test_files_that_are_read_together_are_filtered_alike(tmp_path):
    hum = 6 * np.sin(2 * np.pi * 50 * np.arange(3000) / 1000)[:, None]
    for gesture in ("fist", "rest"):
        signal = (held(gesture, 3000) * 1.5 + hum)[:, [0]].round(3)
        saved(tmp_path / f"{gesture}.csv", signal, header=["emg"], above=["# rate: 1000 Hz"])
    alone = read_recording(tmp_path / "fist.csv")
    fist, rest = read_recordings(tmp_path)
    assert (alone.warnings, ["50 Hz" in each for each in rest.warnings]) == ((), [True])
    powers = [abs(np.fft.rfft(each.samples[:, 0])[150]) for each in (alone, fist)]
    assert powers[1] < powers[0] / 10


TIMES = 5000 + COUNT / 200
ARMBAND = {"name": "Armband", "kind": "EMG", "rate": 200, "times": TIMES, "values": MYO}
STEADY = {"name": "Cues", "kind": "Markers", "rate": 20, "times": TIMES[::10]}


def from_xdf(tmp_path, *streams):
    (tmp_path / "a.xdf").write_bytes(xdf_bytes(*streams))
    return read_recording(tmp_path / "a.xdf")


def test_an_empty_stream_of_emg_is_not_replaced_by_eeg(tmp_path):
    empty = ARMBAND | {"times": TIMES[:0], "values": MYO[:0]}
    with pytest.raises(FlexbeatError, match="'Armband' has no samples"):
        from_xdf(tmp_path, empty, ARMBAND | {"name": "Cap", "kind": "EEG"})


@pytest.mark.parametrize("rate", [0, 20])
def test_markers_among_blanks_last_until_the_next(tmp_path, rate):
    cues = STEADY | {"rate": rate, "values": np.where(COUNT % 240, "", LABELS)[::10]}
    blank = STEADY | {"name": "Unused", "times": TIMES, "values": [""] * len(TIMES)}
    found = from_xdf(tmp_path, ARMBAND, blank, cues)
    assert (labels_in(found), found.warnings) == ([*LABELS], ())


def test_a_marker_that_is_repeated_ends_at_a_blank(tmp_path):
    values = np.where(LABELS == "rest", "", LABELS)
    assert labels_in(from_xdf(tmp_path, ARMBAND, STEADY | {"values": values[::10]})) == [*values]


def from_edf(tmp_path, notes=(), rates=None, **options):
    signals = [
        edfio.EdfSignal(np.resize(MYO[:, 0], 6 * rate) / 7, rate, label=label)
        for label, rate in (rates or {"Flexor": 200}).items()
    ]
    annotations = [edfio.EdfAnnotation(*note) for note in notes]
    edfio.Edf(signals, annotations=annotations).write(tmp_path / "a.edf")
    return read_recording(tmp_path / "a.edf", **options)


HOLDS = {
    "with its duration": [(1, 2, "fist")],
    "as a pair": [(1, None, "fist_start"), (3, None, "fist_end")],
}
NOTES = {
    "none": [],
    "about the recording": [(0, None, "Recording starts"), (5.9, None, "Recording ends")],
    "a moment inside": [(2, None, "cough")],
    "a short one inside": [(2, 0.1, "artifact")],
    "around it": [(0.5, 5, "Trial 1")],
}


@pytest.mark.parametrize("hold", HOLDS)
@pytest.mark.parametrize("notes", NOTES)
def test_notes_in_an_edf_neither_become_gestures_nor_cut_a_hold(tmp_path, hold, notes):
    assert from_edf(tmp_path, HOLDS[hold] + NOTES[notes]).spans == (Span(200, 600, "fist"),)


@pytest.mark.parametrize("around", ["Right arm", "rest", "Trial 1"])
@pytest.mark.parametrize("lasts", [None, 1])
def test_a_long_note_swallows_no_gesture_of_ones_own(tmp_path, around, lasts):
    found = from_edf(tmp_path, [(0, 6, around), (1, lasts, "zork"), (3, lasts, "blip")])
    assert [(s.start, s.label) for s in found.spans[-2:]] == [(200, "zork"), (600, "blip")]


@pytest.mark.parametrize("lasts", [None, 2])
def test_a_gesture_may_be_called_like_a_part_of_a_session(tmp_path, lasts):
    found = from_edf(tmp_path, [(0, lasts, "rest"), (2, lasts, "round"), (4, lasts, "rest")])
    assert found.label_counts() == {"rest": 800, "round": 400}


def test_muscles_in_an_edf_beat_a_quicker_sensor_and_a_slower_one_is_told(tmp_path):
    rates = {"Accelerometer": 1000, "Flexor": 500, "Extensor": 500, "Biceps": 250}
    found = from_edf(tmp_path, rates=rates)
    assert (found.channels, found.rate) == (2, 500)
    assert ["Biceps ran at another rate" in each for each in found.warnings] == [True]
    assert from_edf(tmp_path, rates=rates, channels="Biceps").rate == 250


def test_a_wfdb_record_of_several_segments_is_read_once(tmp_path):
    for name, part in (("arm_1", MYO[:700, :2]), ("arm_2", MYO[700:, :2])):
        signals = "".join(f"{name}.dat 16 1(0)/mV 16 0 0 0 0 EMG{i}\n" for i in (1, 2))
        (tmp_path / f"{name}.hea").write_text(f"{name} 2 500 {len(part)}\n{signals}")
        (tmp_path / f"{name}.dat").write_bytes(part.astype("<i2").tobytes())
    (tmp_path / "arm.hea").write_text(
        f"arm/2 2 500 {len(MYO)}\narm_1 700\narm_2 {len(MYO) - 700}\n"
    )
    (found,) = read_recordings(tmp_path)
    assert np.array_equal(found.samples, MYO[:, :2])
