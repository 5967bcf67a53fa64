import json
from datetime import UTC, datetime

import h5py
import numpy as np
import pytest

from gestures import FlexbeatError, Recording, read_recordings, read_typing
from gestures.evaluation.typing_study import ReducedSignal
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


def kt_semg(folder, stamp="10:00:00.500", spelt=(), encoding="utf-8"):
    rows = ["\t".join(["1e3", *map(str, row)]) for row in SIGNAL]
    (folder / "run1.csv").write_text("\n".join(["\t".join(["Time", *"c" * 32]), *rows, "1\t2"]))
    (folder / "run1_ts.txt").write_text(f"2020-02-03 {stamp}\n")
    start = datetime(2020, 2, 3, 15, 0, 0, 500_000, UTC).timestamp()  # five hours on
    spelt = {"h": "H", "\n": "\r", **dict(spelt)}
    lines = [f"{spelt.get(key, key)} {start + sample / 2000:.5f}\n" for sample, key in KEYS]
    (folder / "run1_keys.txt").write_bytes(("".join(lines) + "x 15807").encode(encoding))
    return folder / "run1.csv"


def emg2qwerty(folder, rate=2000, spelt=(), late=0.0, **attributes):
    rows = np.zeros(3000, [("emg_right", "f4", 16), ("time", "f8"), ("emg_left", "f4", 16)])
    rows["emg_left"], rows["emg_right"] = SIGNAL[:, :16], SIGNAL[:, 16:]
    rows["time"] = 1.6e9 + np.arange(3000) / rate
    named = {" ": "Key.space", "\b": "Key.backspace", "\n": "Key.enter", **dict(spelt)}
    pressed = [*KEYS, (9, "Key.shift")]
    presses = [{"key": named.get(k, k), "start": rows["time"][i] + late} for i, k in pressed]
    with h5py.File(folder / "s.hdf5", "w") as file:
        file["emg2qwerty/timeseries"] = rows
        file["emg2qwerty"].attrs.update(keystrokes=json.dumps(presses), **attributes)
    return folder / "s.hdf5"


@pytest.mark.parametrize("write", [kt_semg, emg2qwerty])
def test_the_data_sets(write, tmp_path):
    found = read_typing(write(tmp_path))
    assert (found.rate, keystrokes_of(found)) == (2000, KEYS)
    assert np.array_equal(found.samples, SIGNAL)
    assert not any("outside" in warning for warning in found.warnings)


def test_a_damaged_session(tmp_path):
    (tmp_path / "s.hdf5").write_bytes(b"no")
    with pytest.raises(FlexbeatError, match="damaged"):
        read_typing(tmp_path / "s.hdf5")


def test_keys_outside_the_signal_are_counted_and_refused_if_they_are_most(tmp_path):
    assert "2 of 6 keys fall outside" in read_typing(kt_semg(tmp_path, "10:00:00.800")).warnings[0]
    assert "1 of 7 keys fall outside" in read_typing(emg2qwerty(tmp_path, late=0.1)).warnings[0]
    with pytest.raises(FlexbeatError, match=r"5 of 6 keys fall outside.*run1_ts\.txt"):
        read_typing(kt_semg(tmp_path, "10:00:01.500"))
    with pytest.raises(FlexbeatError, match="7 of 7 keys fall outside"):
        read_typing(emg2qwerty(tmp_path, late=-60))


@pytest.mark.parametrize("stated", [200, 200.0, "200", "200.0", np.bytes_(b"200"), [200]])
def test_a_session_runs_at_the_rate_that_it_states(stated, tmp_path):
    file = emg2qwerty(tmp_path, 200, daq_sample_rate=stated)
    assert (read_typing(file).rate, keystrokes_of(read_typing(file))) == (200, KEYS)
    assert read_typing(file, rate=250).rate == 250


def test_keys_that_are_logged_as_symbols(tmp_path):
    symbols = {"'": "’", "\n": "⏎", "\b": "⌫"}
    spans = spans_of([(sample, symbols.get(key, key)) for sample, key in KEYS], 3000)
    plain = write_csv(tmp_path / "t.csv", Recording(SIGNAL, spans=spans))
    for file in (plain, kt_semg(tmp_path, spelt=symbols), emg2qwerty(tmp_path, spelt=symbols)):
        assert keystrokes_of(read_typing(file)) == KEYS
    assert (
        keystrokes_of(read_typing(kt_semg(tmp_path, spelt={"'": "’"}, encoding="cp1252"))) == KEYS
    )


def test_fewer_channels_are_interpolated_as_in_the_paper_and_a_low_rate_loses_the_top():
    fewer = ReducedSignal(5, arms=2)(Recording(SIGNAL, 2000)).samples
    assert np.allclose(fewer[:, 6], 0.25 * SIGNAL[:, 19] + 0.75 * SIGNAL[:, 20])
    slower = ReducedSignal(rate=500)(Recording(SIGNAL, 2000)).samples
    assert (slower.shape, slower.std()) == (SIGNAL.shape, pytest.approx(SIGNAL.std() / 2, rel=0.05))


def test_an_index_beside_emg2qwerty_sessions_is_passed_over(tmp_path):
    session = emg2qwerty(tmp_path)
    rows = [f"{user},session-{user},{user / 3:.2f},{100 + user}" for user in range(30)]
    (tmp_path / "metadata.csv").write_text("\n".join(["user,session,hours,num_keystrokes", *rows]))
    for given in ([tmp_path], tmp_path.iterdir()):
        assert [(each.name, each.channels) for each in read_recordings(*given)] == [
            (str(session), 32)
        ]
