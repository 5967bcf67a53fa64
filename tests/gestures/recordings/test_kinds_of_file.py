import zipfile

import edfio
import h5py
import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from gestures import FlexbeatError, Recording, Span, read_recording, write_recording
from gestures.recordings import limits
from tests.support.simulation import labels_of

SAMPLES = np.random.default_rng(0).integers(-128, 128, (333, 8)).astype(np.float32)
SPANS = (Span(0, 100, "rest"), Span(100, 250, "Zoë's"), Span(260, 333, "fist"))
RECORDING = Recording(SAMPLES, 250, SPANS)
LABELS = np.array(labels_of(RECORDING))
HEADER = [f"EMG {i + 1}" for i in range(8)]


def workbook(file, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)


def as_workbook(file):
    rows = [[*row, label or None] for row, label in zip(SAMPLES.tolist(), LABELS, strict=True)]
    workbook(file, [["Notes"]], [["Sampling rate", 250, "Hz"], [], [*HEADER, "Gesture"], *rows])


def as_matlab_73(file):
    with h5py.File(file, "w", userblock_size=512) as opened:
        opened["trial/emg"], opened["Fs"] = SAMPLES.T, [[250.0]]
    with file.open("r+b") as opened:
        opened.write(b"MATLAB 7.3 MAT-file")


WRITERS = {
    "a.csv": lambda file: write_recording(RECORDING, file),
    "a.edf": lambda file: write_recording(RECORDING, file),
    "a.xlsx": as_workbook,
    "a.npz": lambda file: np.savez(file, X=SAMPLES, labels=LABELS, fs=250, acc=SAMPLES[:, :3]),
    "a.mat": lambda file: savemat(file, {"emg": SAMPLES.T, "label": LABELS, "frequency": 250}),
    "struct.mat": lambda file: savemat(
        file,
        {"s": {"data": SAMPLES, "labels": LABELS.astype(object), "Fs": 250}},
        do_compression=True,
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_kind_gives_the_same_recording_whatever_it_is_called(name, tmp_path):
    WRITERS[name](tmp_path / name)
    found = read_recording((tmp_path / name).rename(tmp_path / "download"))
    assert np.array_equal(found.samples, SAMPLES)
    assert (found.rate, found.spans, found.warnings) == (250, SPANS, ())


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "a.csv"])
def test_a_cut_file_never_passes_in_silence(name, tmp_path):
    WRITERS[name](file := tmp_path / name)
    file.write_bytes(file.read_bytes()[:-300])
    try:
        assert "cut short" in read_recording(file).warnings[0]
    except FlexbeatError as error:
        assert "damaged" in str(error)


def test_matlab_73_and_a_bare_matrix(tmp_path):
    as_matlab_73(tmp_path / "a.mat")
    np.save(tmp_path / "a.npy", np.column_stack([SAMPLES, np.arange(333) > 200]))
    new, bare = read_recording(tmp_path / "a.mat"), read_recording(tmp_path / "a.npy")
    assert (new.rate, np.array_equal(new.samples, SAMPLES)) == (250, True)
    assert (bare.channels, bare.label_counts()) == (8, {"rest": 201, "1": 132})


def test_objects_in_an_npz_are_never_loaded(tmp_path):
    np.savez(tmp_path / "a.npz", emg=SAMPLES, labels=LABELS.astype(object))
    with pytest.raises(FlexbeatError, match="Python objects"):
        read_recording(tmp_path / "a.npz")


def test_days_side_by_side_are_read_in_turn_or_chosen(tmp_path):
    first = [[*row, int(i > 150)] for i, row in enumerate(SAMPLES.tolist())]
    second = [*first[::-1][:300], *[[]] * 33]
    rows = [[*a, None, *b] for a, b in zip(first, second, strict=True)]
    workbook(tmp_path / "a.xlsx", [["Monday"], [*HEADER, "Labels", None] * 2, *rows])
    both = read_recording(tmp_path / "a.xlsx")
    assert np.array_equal(both.samples, np.vstack([SAMPLES, SAMPLES[::-1][:300]]))
    assert both.label_counts() == {"rest": 151 + 118, "1": 2 * 182}
    assert read_recording(tmp_path / "a.xlsx", channels="1-8").spans[0] == Span(0, 151, "0")


def test_edf_from_another_program(tmp_path):
    signals = [edfio.EdfSignal(np.zeros(1000), 500, label="Acc X")]
    signals += [
        edfio.EdfSignal(SAMPLES[:200, i] / 7, 100, label=f"EMG {n}") for i, n in enumerate("ab")
    ]
    notes = [edfio.EdfAnnotation(0, None, "Rest"), edfio.EdfAnnotation(1, 0.5, "wave")]
    edfio.Edf(signals, annotations=notes).write(tmp_path / "a.edf")
    found = read_recording(tmp_path / "a.edf")
    assert (found.rate, found.spans) == (100, (Span(0, 100, "rest"), Span(100, 150, "wave")))
    assert found.samples == pytest.approx(SAMPLES[:200, :2] / 7, abs=1e-3)


@pytest.mark.parametrize(("rate", "unit"), [(199.5, 1e-5), (2000, 33.3), (1926, 0.01)])
def test_edf_keeps_any_rate_and_unit_to_16_bits(tmp_path, rate, unit):
    write_recording(Recording(SAMPLES * unit, rate, SPANS), tmp_path / "a.edf")
    found = read_recording(tmp_path / "a.edf")
    assert (found.rate, found.spans) == (rate, SPANS)
    assert found.samples / unit == pytest.approx(SAMPLES, abs=0.01)


def test_a_label_is_never_a_formula(tmp_path):
    write_recording(Recording(SAMPLES, spans=(Span(0, 9, "=1+1"),)), tmp_path / "a.csv")
    assert ",'=1+1\n" in (tmp_path / "a.csv").read_text()
    assert read_recording(tmp_path / "a.csv").label_counts() == {"=1+1": 9}


def test_limits_refuse_before_the_work(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    (tmp_path / "line.csv").write_text("1," * limits.MAX_LINE_LENGTH)
    np.savez(tmp_path / "wide.npz", emg=np.zeros((999, limits.MAX_CHANNELS + 1)))
    for name in ("huge.csv", "line.csv", "wide.npz"):
        with pytest.raises(FlexbeatError, match="the limit"):
            read_recording(tmp_path / name)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 5000)
    savemat(tmp_path / "a.mat", {"emg": SAMPLES}, do_compression=True)
    np.savez_compressed(tmp_path / "a.npz", emg=SAMPLES)
    as_workbook(tmp_path / "a.xlsx")
    as_matlab_73(tmp_path / "b.mat")
    for name in ("a.mat", "a.npz", "a.xlsx", "b.mat"):
        with pytest.raises(FlexbeatError, match="unpacks to more"):
            read_recording(tmp_path / name)


def test_other_zip_files_are_told_apart(tmp_path, model):
    model.save(tmp_path / "kim.model")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", "1,2")
    for name, message in (("kim.model", "is a model"), ("a.zip", "Unpack")):
        with pytest.raises(FlexbeatError, match=message):
            read_recording(tmp_path / name)
