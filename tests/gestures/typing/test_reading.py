import json
from datetime import UTC, datetime

import h5py
import numpy as np
import pytest

from gestures import FlexbeatError, Recording, read_typing
from gestures.evaluation.typing_study import Degradation
from gestures.recordings.keys import keystrokes_of, spans_of
from gestures.typing import reading
from tests.support.simulation import write_csv

SIGNAL = np.random.default_rng(0).integers(-99, 99, (3000, 32)).astype(np.float32)
KEYS = [(100, "h"), (500, " "), (999, ","), (1000, "\b"), (1500, "\n"), (2900, "'")]


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(reading, "PIECE_LINES", 1000)


@pytest.mark.parametrize("largest", [10**9, 100])
def test_a_plain_file_whole_and_in_pieces(tmp_path, monkeypatch, largest):
    monkeypatch.setattr(reading, "LARGEST_IN_MEMORY", largest)
    file = write_csv(tmp_path / "t.csv", Recording(SIGNAL, spans=spans_of([*KEYS, (7, "?")], 3000)))
    file.write_text(file.read_text().replace("label", "key").replace(",h\n", ",H\n") + "1,2")
    found = read_typing(file)
    assert (keystrokes_of(found), np.array_equal(found.samples, SIGNAL)) == (KEYS, True)
    assert "left out: ?" in found.warnings[-1]
    assert isinstance(found.samples, np.memmap) == (largest == 100)


def test_kt_semg(tmp_path):
    rows = ["\t".join(["1e3", *map(str, row)]) for row in SIGNAL]
    (tmp_path / "run1.csv").write_text("\n".join(["\t".join(["Time", *"c" * 32]), *rows, "1\t2"]))
    (tmp_path / "run1_ts.txt").write_text("2020-02-03 10:00:00.500\n")
    start = datetime(2020, 2, 3, 15, 0, 0, 500_000, UTC).timestamp()  # five hours on
    spelt = {"h": "H", "\n": "\r"}
    lines = [f"{spelt.get(key, key)} {start + sample / 2000:.5f}\n" for sample, key in KEYS]
    (tmp_path / "run1_keys.txt").write_bytes(("".join(lines) + "x 15807").encode())
    found = read_typing(tmp_path / "run1.csv")
    assert (found.rate, keystrokes_of(found), np.array_equal(found.samples, SIGNAL)) == (
        2000,
        KEYS,
        True,
    )


def test_emg2qwerty(tmp_path):
    rows = np.zeros(3000, [("emg_right", "f4", 16), ("time", "f8"), ("emg_left", "f4", 16)])
    rows["emg_left"], rows["emg_right"] = SIGNAL[:, :16], SIGNAL[:, 16:]
    rows["time"] = 1.6e9 + np.arange(3000) / 2000
    named = {" ": "Key.space", "\b": "Key.backspace", "\n": "Key.enter"}
    presses = [
        {"key": named.get(k, k), "start": rows["time"][i]} for i, k in [*KEYS, (9, "Key.shift")]
    ]
    with h5py.File(tmp_path / "s.hdf5", "w") as file:
        file["emg2qwerty/timeseries"] = rows
        file["emg2qwerty"].attrs["keystrokes"] = json.dumps(presses)
    found = read_typing(tmp_path / "s.hdf5")
    assert (found.rate, keystrokes_of(found), np.array_equal(found.samples, SIGNAL)) == (
        2000,
        KEYS,
        True,
    )
    (tmp_path / "s.hdf5").write_bytes(b"no")
    with pytest.raises(FlexbeatError, match="damaged"):
        read_typing(tmp_path / "s.hdf5")


def test_fewer_channels_are_interpolated_as_in_the_paper_and_a_low_rate_loses_the_top():
    fewer = Degradation(5, arms=2)(Recording(SIGNAL, 2000)).samples
    assert np.allclose(fewer[:, 6], 0.25 * SIGNAL[:, 19] + 0.75 * SIGNAL[:, 20])
    slower = Degradation(rate=500)(Recording(SIGNAL, 2000)).samples
    assert (slower.shape, slower.std()) == (SIGNAL.shape, pytest.approx(SIGNAL.std() / 2, rel=0.05))
