"""What home-made loggers do to a signal, and files that are no recording."""

import json

import numpy as np
import pytest

from gestures import FlexbeatError, read_recording
from tests.support.made_files import EMG_NAMES, held, labels_in, saved, session, text_of

MYO, LABELS = session()
COUNT, HEADER = np.arange(len(MYO)), [*EMG_NAMES, "label"]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        return read_recording(tmp_path / "a.csv", **options)

    return read


def is_the_session(found):
    return (found.samples.tolist(), labels_in(found), found.rate) == (MYO.tolist(), [*LABELS], 200)


@pytest.mark.parametrize(
    "clock",
    [None, (COUNT / 200).repeat(2), np.arange(2 * len(COUNT)) / 400, (COUNT // 2 / 100).repeat(2)],
    ids=["none", "the same", "its own", "a packet's"],
)
def test_every_row_twice(read, clock):
    columns = [MYO.repeat(2, axis=0), LABELS.repeat(2), *([] if clock is None else [clock])]
    text = text_of(*columns, header=HEADER + ["time"] * (clock is not None))
    assert is_the_session(found := read(text))
    assert ["every row twice" in each for each in found.warnings] == [True]
    assert len(read(text, keep="repeats")) == 2 * len(MYO)


def test_every_packet_twice_and_a_polling_logger(read):
    order = COUNT.reshape(-1, 2).repeat(2, axis=0).ravel()
    assert is_the_session(read(text_of(MYO[order], LABELS[order], header=HEADER)))
    polled = MYO.repeat(np.random.default_rng(0).integers(1, 4, len(MYO)), axis=0)
    found = read(text_of(polled))
    assert (len(found), "repeat an earlier one" in found.warnings[0]) == (len(polled), True)


def test_a_quiet_sensor_that_often_repeats_itself_is_left_alone(read):
    quiet = 512 + (np.random.default_rng(0).normal(size=3000) / 2).round().astype(int)
    assert (len(found := read(text_of(quiet, header=["emg"]))), found.warnings) == (3000, ())


@pytest.mark.parametrize(
    "signal", [MYO, held("rest", 500), (2 * held("fist", 500)).clip(-128, 127)]
)
def test_bytes_with_no_sign(read, signal):
    found = read(text_of(signal % 256))
    assert (found.samples.tolist(), found.is_envelope) == (signal.tolist(), False)
    assert "unwrapped" in found.warnings[0]
    assert read(text_of(signal % 256), keep="unsigned").samples.min() == 0


@pytest.mark.parametrize("signal", [MYO + 128, (8 * np.abs(MYO)).clip(0, 255), np.abs(MYO)])
def test_true_unsigned_signal_stays(read, signal):
    assert np.array_equal(read(text_of(signal)).samples, signal)


PRINTED = {
    "a list": lambda row, label, time: f"{row.tolist()},{label}",
    "a tuple with a time": lambda row, label, time: f"{time};{tuple(row.tolist())};{label}",
    "an array": lambda row, label, time: f"{row} {label}",
    "NumPy's numbers": lambda row, label, time: f"{list(row)}\t{label}",
    "a quoted cell": lambda row, label, time: f'{label},"{row.tolist()}"',
    "a cell with spaces": lambda row, label, time: f"{' '.join(map(str, row))};{label};{time}",
    "parted by a spreadsheet": lambda row, label, time: ",".join(
        f'"{c}"' for c in f"{row.tolist()},{label}".split(",")
    ),
    "a tuple of a time and a list": lambda row, label, time: f"({time}, {row.tolist()}, {label})",
    "the Myo SDK's brackets": lambda row, label, time: (
        "".join(f"[{v:<4}]" for v in row) + f",{label}"
    ),
    "names and values": lambda row, label, time: (
        "".join(f"EMG{i}:{v}," for i, v in enumerate(row)) + f"label:{label}"
    ),
    "with words before": lambda row, label, time: f"EMG: {row.tolist()},{label}",
}


@pytest.mark.parametrize("form", PRINTED)
def test_rows_as_python_prints_them(read, form):
    lines = map(PRINTED[form], MYO, LABELS, COUNT / 200)
    assert is_the_session(found := read("\n".join(lines)))
    assert found.warnings == ()


@pytest.mark.parametrize("above", ["", "emg\n", ",".join(EMG_NAMES) + "\n", "Kim, on Monday\n\n"])
def test_lists_alone(read, above):
    found = read(above + "\n".join(map(str, MYO.tolist())))
    assert (found.samples.tolist(), found.spans, found.warnings) == (MYO.tolist(), (), ())


def test_bytes_as_a_serial_port_gave_them(read):
    lines = (str(f"{a},{b}\r\n".encode()) for a, b in MYO[:, :2])
    assert np.array_equal(read("\n".join(lines)).samples, MYO[:, :2])


def packed(count):
    return MYO.reshape(-1, count, 8), LABELS[::count], COUNT[::count] / 200


def in_cells(count, cell, header="time,emg,label"):
    lines = (
        f"{time},{cell(rows)},{label}" for rows, label, time in zip(*packed(count), strict=True)
    )
    return "\n".join([header, *lines])


def in_a_row(count):
    rows, labels, times = packed(count)
    header = ["time", *(f"emg_{i}" for i in range(8 * count)), "label"]
    return text_of(times, rows.reshape(len(rows), -1), labels, header=header)


PACKED = {
    "a row": in_a_row(8),
    "a cell": in_cells(8, lambda rows: f'"{rows.ravel().tolist()}"'),
    "lists in a list": in_cells(2, lambda rows: rows.tolist()),
    "NumPy's lines": in_cells(4, lambda rows: f'"{rows}"'),
    "a cell for each channel": in_cells(
        20,
        lambda rows: ",".join(f'"{each}"' for each in rows.T.tolist()),
        ",".join(["time", *HEADER]),
    ),
}


@pytest.mark.parametrize("form", PACKED)
def test_several_samples_in_a_row(read, form):
    assert is_the_session(found := read(PACKED[form]))
    assert ["--samples-per-row" in each for each in found.warnings] == [True]


@pytest.mark.parametrize(
    "text", [in_a_row(2), in_cells(2, lambda rows: rows.ravel().tolist())], ids=["a row", "a cell"]
)
def test_two_samples_in_a_row_could_be_two_armbands_so_the_option_is_named(read, text):
    assert read(text).channels == 16
    assert "--samples-per-row 2" in read(text).warnings[-1]
    assert is_the_session(read(text, samples_per_row=2))


SMOOTH = np.column_stack(
    [np.convolve(each, [1, 2, 3, 2, 1], "same") for each in held("rest", 3000).T]
)


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("between", [",", ";", " "])
def test_packets_of_a_quick_sensor(read, channels, between):
    rows = SMOOTH[:, :channels].reshape(300, -1) / 8
    lines = (f"{i / 100},{between.join(map(str, row))}" for i, row in enumerate(rows))
    names = ",".join(f"s{i}" for i in range(rows.shape[1])) if between == "," else "values"
    found = read("\n".join([f"time,{names}", *lines]), samples_per_row=10)
    assert (found.rate, found.samples.tolist()) == (1000, (SMOOTH[:, :channels] / 8).tolist())
    assert np.array_equal(read(text_of(SMOOTH)).samples, SMOOTH)


def test_what_an_arduino_prints_for_its_plotter(read):
    values = 512 + MYO[:, :1]
    found = read("\n".join(f"Time: {10 * i} ms, EMG: {v}" for i, (v,) in enumerate(values)))
    assert (found.rate, found.samples.tolist(), found.spans) == (100, values.tolist(), ())
    bounded = text_of([0] * len(MYO), [1023] * len(MYO), values, separator=" ")
    assert np.array_equal(read(bounded).samples, values)


def test_wide_rows_of_true_channels_stay_and_the_option_decides(read):
    for channels in (16, 64):
        signal = session(channels=channels)[0]
        assert np.array_equal(read(text_of(signal)).samples, signal)
    assert read(text_of(MYO.reshape(-1, 64)), samples_per_row=1).channels == 64
    assert np.array_equal(
        read(text_of(MYO.reshape(-1, 24) / 4), samples_per_row=3).samples, MYO / 4
    )
    one = 512 + MYO[:, :1]
    assert np.array_equal(read("\n".join(map(str, one.reshape(-1, 40).tolist()))).samples, one)


@pytest.mark.parametrize(
    ("hz", "rate", "offset"), [(50, 1000, 512), (60, 2000, 512), (50.1, 200, 0)]
)
def test_hum_is_told_and_filtered(read, hz, rate, offset):
    signal = session(rate)[0] // 2
    hum = (40 * np.sin(2 * np.pi * hz * np.arange(len(signal)) / rate + 1)).round()[:, None]
    text = text_of(signal + hum + offset, header=EMG_NAMES, above=[f"# rate: {rate} Hz"])
    found = read(text)
    assert [f"hum at {hz:.0f} Hz" in each for each in found.warnings] == [True]
    at_rest = (found.samples - offset - signal)[:rate]
    assert np.abs(at_rest[: rate // 10]).max() < 6
    assert at_rest.std() < 2
    assert np.array_equal(read(text, keep="hum").samples, signal + hum + offset)


def test_the_faint_hum_that_a_myo_lets_through_is_left(read):
    signal = held("rest", 2000) // 2 + (3 * np.sin(np.pi * np.arange(2000) / 2)).round()[:, None]
    assert np.array_equal(read(text_of(signal)).samples, signal)


OTHERS = {
    "indented JSON": (json.dumps({"emg": MYO.T.tolist()}, indent=2), "JSON"),
    "a JSON list": (json.dumps(MYO.tolist(), indent=1), "JSON"),
    "JSON beneath a remark": ("// Kim\n" + json.dumps({"emg": MYO.T.tolist()}, indent=2), "JSON"),
    "a JSON list beneath a title": ("Kim\n" + json.dumps(MYO.tolist(), indent="\t"), "JSON"),
    "JSON on one line": (json.dumps(MYO.tolist()), "JSON"),
    "JSON lines": ("\n".join(json.dumps({"emg": row}) for row in MYO.tolist()), "JSON"),
    "XML": ("<?xml version='1.0'?>\n" + "<v> 1 2 3 </v>\n" * 50, "XML"),
    "a pointer": ("version https://git-lfs.example/spec/v1\noid sha256:1\nsize 1234\n", "Git LFS"),
    "a WFDB header": (
        "arm 2 2048 5120\narm.dat 16 200 16 0 1 1 0 a\narm.dat 16 200 16 0 1 1 0 b\n",
        "WFDB",
    ),
    "settings": ("rate,1000\nchannels,8\ngain,24\nbits,16\nnotch,50\n", "settings|header"),
    "an index": (
        text_of(
            [f"s{i}.hdf5" for i in COUNT],
            COUNT % 7,
            MYO[:, :2],
            header=["session", "user", "hours", "keys typed"],
        ),
        "an index",
    ),
    "events": ("onset,duration,trial_type\n0,1.5,rest\n2,1.5,fist\n", "list of events"),
    "a row for each sensor in turn": (
        text_of(COUNT // 4, COUNT % 4, MYO[:, 0], header=["time", "channel", "value"]),
        "take turns among 4",
    ),
    "a training's log": (text_of(MYO[:, :3], header=["epoch", "loss", "accuracy"]), "a training"),
    "features": (
        text_of(MYO[:, :3], LABELS, header=["MAV_1", "RMS_1", "ZC_1", "label"]),
        "features",
    ),
    "a row for each channel": (text_of(MYO[:200].T), "each row seems to be a channel"),
}


@pytest.mark.parametrize("kind", OTHERS)
def test_what_is_no_recording_is_refused_as_what_it_is(read, kind):
    text, cause = OTHERS[kind]
    with pytest.raises(FlexbeatError, match=cause):
        read(text)


def test_a_slip_in_the_new_options_is_told(tmp_path):
    file = saved(tmp_path / "a.csv", MYO)
    for options, message in (({"keep": "all"}, "blanks, hum"), ({"samples_per_row": 3}, "whole")):
        with pytest.raises(FlexbeatError, match=message):
            read_recording(file, **options)
