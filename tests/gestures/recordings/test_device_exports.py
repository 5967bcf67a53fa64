"""Files as devices' own programs write them."""

import json

import numpy as np
import pytest

from gestures import FlexbeatError, read_recording
from tests.support.made_files import held, saved, text_of

ROWS = 900
COUNT, ZEROS = np.arange(ROWS), np.zeros(ROWS, int)
EMG = held("fist", ROWS, channels=16)
SLOW = np.sin(COUNT / 40).round(4)
SWITCH = COUNT // 7 % 2


def opensignals(*devices):
    header = {
        f"00:0{i}": {
            "position": i,
            "sampling rate": 1000,
            "sensor": sensors,
            "label": [f"A{n + 1}" for n in range(len(sensors))],
            "column": ["nSeq", "I1", "I2", *(f"A{n + 1}" for n in range(len(sensors)))],
        }
        for i, sensors in enumerate(devices)
    }
    above = ["# OpenSignals Text File Format", f"# {json.dumps(header)}", "# EndOfHeader"]
    columns, used = [], 0
    for sensors in devices:
        columns += [COUNT % 16, SWITCH, ZEROS, 512 + EMG[:, used : used + len(sensors)]]
        used += len(sensors)
    return text_of(*columns, [""] * ROWS, above=above, separator="\t")


def ending_early(values, rows):
    return [str(value) if i < rows else "" for i, value in enumerate(values)]


def emgworks(has_lines):
    titles = [f"EMG sensor {n}: {part} {n}" for n in (1, 2) for part in ("EMG", "ACC.X")]
    rates = [1925.926, 148.148] * 2
    lines = [
        f"Label: {title} Sampling frequency: {rate:e} Number of points: 900 start: 0.000000e+000 "
        f"Unit: {'V' if rate > 200 else 'g'} Domain Unit: s"
        for title, rate in zip(titles, rates, strict=True)
    ]
    quick, slow = (COUNT / 1925.926).round(7), ending_early((COUNT / 148.148).round(5), 70)
    columns = [c for i in (0, 1) for c in (quick, EMG[:, i], slow, ending_early(SLOW, 70))]
    header = [cell for title in titles for cell in ("X[s]", title)]
    return text_of(*columns, header=header, above=lines * 40 if has_lines else ())


def discover(owners, names, rates, *columns):
    above = ["Application:, Trigno Discover (1.6.4)", "Date/Time:, 12/6/2024 10:58:32 AM"]
    above += ["Collection Length (seconds):, 0.4", owners, "sensor mode: 40", names, *rates]
    return text_of(*columns, above=above, separator=", ")


def noraxon(header, unit, *columns):
    above = ['"type","name","time_units","begin_time","frequency","count","units"']
    above += [f'"signal","","s",0.0000,1500.0000,{ROWS},"{unit}"', "", header]
    return text_of((COUNT / 1500).round(4), *columns, above=above)


def openbci(has_header):
    above = ["%OpenBCI Raw EEG Data", "%Number of channels = 8", "%Sample Rate = 250 Hz"]
    header = ["Sample Index", *(f"EXG Channel {i}" for i in range(8))]
    header += ["Accel Channel 0", "Other", "Analog Channel 0", "Timestamp"]
    columns = (COUNT % 256, EMG[:, :8], SLOW, ZEROS + 192, SWITCH, 1.7e12 + COUNT // 10 * 40)
    return text_of(*columns, header=header if has_header else None, above=above, separator=", ")


def brainflow(channels, others, rate):
    times = 1.7e9 + (COUNT // 60 * 60) / rate + COUNT % 60 * 2e-5
    columns = np.column_stack([COUNT % 256, EMG[:, :channels], *[SLOW] * others, times, ZEROS])
    return text_of(np.char.mod("%f", columns), separator="\t")


def biopac(*clock, separator):
    above = ["lesson.acq", "0.5 msec/sample", "4 channels", "EMG (5 - 500 Hz)", "mV", "Grip force"]
    above += ["kg", "Integrated EMG", "mV", "Digital input", "Volts"]
    titles = [*(["sec"] if clock else []), "CH1", "CH2", "CH40", "CH28", ""]
    counts = [*([""] if clock else []), *[str(ROWS)] * 4, ""]
    above += [separator.join(titles), separator.join(counts)]
    columns = (*clock, EMG[:, 0], SLOW, np.abs(EMG[:, 0]), 5 * SWITCH, [""] * ROWS)
    return text_of(*columns, above=above, separator=separator)


def mindrove():
    columns = [EMG[:, :8], np.zeros((ROWS, 12)), EMG[:, 8:14], COUNT, 1.7e9 + COUNT // 2 / 250]
    return text_of(np.char.mod("%f", np.column_stack([*columns, *[ZEROS] * 11])), separator="\t")


EXPORTS = {
    "BITalino": (opensignals(["RAW", "RAW"]), 512 + EMG[:, :2], 1000, "counts"),
    "PLUX": (opensignals(["EMG", "XYZ", "EMGBITREV"]), 512 + EMG[:, [0, 2]], 1000, "counts"),
    "two hubs": (opensignals(["EMG", "ECG"], ["EMG"]), 512 + EMG[:, [0, 2]], 1000, "counts"),
    "EMGworks": (emgworks(True), EMG[:, :2], 1925.926, "V"),
    "EMGworks with no lines above": (emgworks(False), EMG[:, :2], 1925.9, None),
    "Delsys with rates in names": (
        text_of(
            *(EMG[:, 0], ending_early(SLOW, 99), EMG[:, 1], ending_early(SLOW, 99)),
            above=["(1)Avanti,,(2)Avanti,", ",".join(["EMG 1 (1259.259),ACC X (148.148)"] * 2)],
        ),
        *(EMG[:, :2], 1259.259, None),
    ),
    "Discover with a heart sensor": (
        discover(
            "Avanti 1 (547), Avanti 2 (552), EKG 3 (568), Analog 4 (622)",
            "EMG 1 (mV), EMG 1 (mV), EMG 1 (mV), Analog 1 (V)",
            ["2148.1481 Hz, 2148.1481 Hz, 2148.1481 Hz, 4444.4444 Hz"],
            *(ending_early(EMG[:, i], 430) for i in range(3)),
            SLOW,
        ),
        *(EMG[:430, :2], 2148.1481, "mV"),
    ),
    "Discover with times and markers": (
        discover(
            "Avanti 1 (547), , Avanti 2 (552)",
            ", ".join(["EMG 1 Time Series (s), EMG 1 (mV)"] * 2),
            [", 2000 Hz, , 2000 Hz", ", 0.0005 s, , 0.0005 s, , Type, Name, Time (s)"],
            *(COUNT / 2000, EMG[:, 0], COUNT / 2000, EMG[:, 1]),
            ending_early([", General, E1, 0.2"] * ROWS, 2),
        ),
        *(EMG[:, :2], 2000, "mV"),
    ),
    "Discover with one sensor": (
        discover("Avanti 1 (547)", "EMG 1 (mV)", ["2148.1481 Hz"], EMG[:, 0]),
        *(EMG[:, :1], 2148.1481, "mV"),
    ),
    "Noraxon with one muscle": (noraxon('"time","value"', "uV", EMG[:, 0]), EMG[:, :1], 1500, "uV"),
    "Noraxon with angles": (
        noraxon(
            '"time","Activity","Marker","POST.DELTOID RT (uV)","Elbow Flexion RT (deg)",'
            '"FLEX.CARP.R (uV)","Ultium EMG-Internal Accel 1 Ax (mG)","Sync (On)"',
            *("", ['""'] * ROWS, ZEROS, EMG[:, 0], SLOW, EMG[:, 1], EMG[:, 2], SWITCH),
        ),
        *(EMG[:, :2], 1500, "uV"),
    ),
    "older Noraxon": (
        text_of(
            *(COUNT / 1500, EMG[:, :2], SLOW),
            header=["Time,s", "Biceps,uV", "Triceps,uV", "Elbow,deg"],
            above=["Name\tKim 1", "Frequency\t1500", "Gain\t500", "Samples\t900"],
            separator="\t",
        ),
        *(EMG[:, :2], 1500, "uV"),
    ),
    "Biometrics": (
        text_of(
            *(EMG[:, 0], SLOW),
            above=[
                "Channel 1: 'FCR', 900 values, engineering units: mV, no filters.",
                "Channel 2: 'FX', 45 values, engineering units: deg, no filters, extrapolated "
                "from 50 to 1000 samples per second.",
            ],
            separator="\t",
        ),
        *(EMG[:, :1], 1000, "mV"),
    ),
    "Vicon": (
        text_of(
            *(COUNT // 10, COUNT % 10, EMG[:, :2], SLOW),
            above=["Devices", "1000", "Frame,Sub Frame,EMG1,EMG2,Fx", ",,V,V,N"],
        ),
        *(EMG[:, :2], 1000, "V"),
    ),
    "BIOPAC": (biopac(COUNT / 2000, separator=","), EMG[:, :1], 2000, "mV"),
    "BIOPAC with no time": (biopac(separator="\t"), EMG[:, :1], 2000, "mV"),
    "BTS": (
        text_of(
            *(COUNT, COUNT / 1000, EMG[:, :2]),
            header=[" Frame", " Time", "Flexor", "Extensor"],
            above=["Type:\tEmg tracks", "Measure unit:\tmV", "Tracks:\t2", "Frequency:\t1000 Hz"],
            separator="\t",
        ),
        *(EMG[:, :2], 1000, "mV"),
    ),
    "BrainFlow as MindRove has it": (mindrove(), EMG[:, :8], 500, None),
    "OpenBCI": (openbci(True), EMG[:, :8], 250, "uV"),
    "older OpenBCI": (openbci(False), EMG[:, :8], 250, "uV"),
    "BrainFlow Cyton": (brainflow(8, 13, 250), EMG[:, :8], 250, "uV"),
    "BrainFlow Daisy": (brainflow(16, 13, 125), EMG, 125, "uV"),
    "BrainFlow Ganglion": (brainflow(4, 8, 200), EMG[:, :4], 200, "uV"),
    "BrainFlow gForce": (brainflow(8, 0, 500), EMG[:, :8], 500, "uV"),
}
WAYS = {
    "as written": lambda text: text.encode(),
    "on Windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "in capitals": lambda text: text.upper().encode(),
    "with a title and empty rows": lambda text: (
        ("Kim, Monday\n" + text).replace("\n", "\n\n").encode()
    ),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_gives_its_muscles_rate_and_unit(tmp_path, export, way):
    text, samples, rate, unit = EXPORTS[export]
    (tmp_path / "a.txt").write_bytes(WAYS[way](text))
    found = read_recording(tmp_path / "a.txt")
    assert np.array_equal(found.samples, samples)
    assert (found.rate, found.unit, found.spans) == (rate, unit, ())
    assert ["markers" in each for each in found.warnings] == [True] * ("markers" in export)
    assert not found.is_envelope


@pytest.mark.parametrize("export", [each for each in EXPORTS if "BrainFlow" not in each])
def test_a_header_alone_is_no_recording(tmp_path, export):
    (tmp_path / "a.txt").write_text("\n".join(EXPORTS[export][0].splitlines()[:-ROWS]))
    with pytest.raises(FlexbeatError, match="header"):
        read_recording(tmp_path / "a.txt")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (opensignals(["ECG", "EDA"]), "no EMG: its header lists ECG, EDA"),
        (noraxon('"time","value"', "deg", SLOW), "motion data"),
    ],
    ids=["OpenSignals", "Noraxon"],
)
def test_an_export_with_no_muscles_is_refused(tmp_path, text, cause):
    (tmp_path / "a.txt").write_text(text)
    with pytest.raises(FlexbeatError, match=cause):
        read_recording(tmp_path / "a.txt")


@pytest.mark.parametrize(
    ("title", "values"),
    [
        ("X-axis", EMG[:, 5]),
        ("Wrist angle", SLOW),
        ("Elbow (deg)", SLOW),
        ("nSeq", COUNT % 16),
        ("pkg", COUNT % 256),
        ("Digital 1", SWITCH),
        ("I1", SWITCH),
        ("ECG", EMG[:, 5]),
    ],
)
def test_other_inputs_are_no_muscles(tmp_path, title, values):
    header = ["Posterior deltoid", title, "Biceps"]
    file = saved(tmp_path / "a.csv", EMG[:, 0], values, EMG[:, 1], header=header)
    assert np.array_equal(read_recording(file).samples, EMG[:, :2])


@pytest.mark.parametrize("header", [["EMG", "EMG", "acc x"], ["EMG 1", "acc x", "EMG 1"]])
def test_two_sensors_with_one_name_are_two_channels(tmp_path, header):
    found = read_recording(saved(tmp_path / "a.csv", EMG[:, :3], header=header))
    assert np.array_equal(found.samples, EMG[:, [i for i in range(3) if "EMG" in header[i]]])


def test_sensors_at_another_rate_or_in_another_unit_are_told(tmp_path):
    names = ["EMG 1 (1259.259)", "EMG 2 (1259.259)", "EMG 3 (2148.148)"]
    found = read_recording(saved(tmp_path / "a.csv", EMG[:, :3], header=names))
    assert (found.channels, found.rate) == (2, 1259.259)
    assert "EMG 3 (2148.148) (3) ran at another rate" in found.warnings[0]
    assert read_recording(tmp_path / "a.csv", channels="3").rate == 2148.148
    file = saved(tmp_path / "b.csv", EMG[:, 0], 1000 * EMG[:, 1], header=["emg1 (mV)", "emg2 (µV)"])
    found = read_recording(file)
    assert (found.unit, found.samples) == ("mV", pytest.approx(EMG[:, :2], abs=1e-4))


def test_brainflows_rows_through_pandas_or_numpy(tmp_path):
    rows = np.loadtxt(brainflow(8, 13, 250).splitlines())
    np.save(tmp_path / "a.npy", rows.T)
    header = ["", *map(str, range(24)), "label"]
    saved(tmp_path / "a.csv", COUNT, rows, ["fist"] * ROWS, header=header)
    for name, labels in (("a.npy", {}), ("a.csv", {"fist": ROWS})):
        found = read_recording(tmp_path / name)
        assert (found.samples.tolist(), found.rate) == (EMG[:, :8].tolist(), 250)
        assert found.label_counts() == labels


def test_samples_that_a_counter_lacks_are_told(tmp_path):
    lines = opensignals(["EMG"]).splitlines()
    (tmp_path / "a.txt").write_text("\n".join(x for i, x in enumerate(lines) if i % 20 != 9))
    assert "lost samples" in read_recording(tmp_path / "a.txt").warnings[0]


@pytest.mark.parametrize("header", [["Digital Extensor", "Digital Flexor"], ["thumb", "index"]])
def test_muscles_whose_names_look_like_something_else(tmp_path, header):
    file = saved(tmp_path / "a.csv", EMG[:, :2], ZEROS + 500, header=[*header, "sampling_rate"])
    assert (read_recording(file).channels, read_recording(file).rate) == (2, 500)


def test_a_filters_frequency_is_no_rate(tmp_path):
    above = ["Notch frequency: 50 Hz", "Baud rate: 9600", "Sample rate: 1000 Hz"]
    assert read_recording(saved(tmp_path / "a.csv", EMG[:, :4], above=above)).rate == 1000
