"""A file that does not tell its rate is learnt from or stored only if its signal does."""

import json

import numpy as np
import pytest
from scipy.signal import lfilter

import gestures
from gestures import FlexbeatError, Recording, read_recording, read_recordings, write_recording
from gestures.recordings.write import RecordingWriter
from tests.support.history import recordings_of
from tests.support.made_files import EMG_NAMES, held, saved, session
from tests.support.programs import flexbeat

MYO, LABELS = session()
QUICK = lfilter([0.5], [1, -0.7], MYO, axis=0)  # as smooth as muscles are at 1,000 Hz
LEVEL = 20 + lfilter([1], [1, -0.8], np.abs(MYO), axis=0)
WIDER = np.hstack([LEVEL, LEVEL[::-1, :2]])


@pytest.mark.parametrize(
    ("signal", "rate"),
    [
        pytest.param(MYO, 200, id="a Myo"),
        pytest.param(np.hstack([MYO, MYO[::-1, ::-1]]), 200, id="two"),
        pytest.param((MYO / 128).round(5), 200, id="over 128"),
        pytest.param(LEVEL.round(), 50, id="its envelope"),
        pytest.param((WIDER.round() * 5 / 2048).round(4), 100, id="DB1"),
        pytest.param(QUICK.round(), None, id="small whole numbers at 1,000 Hz"),
        pytest.param(MYO * 1e-6, None, id="small volts"),
        pytest.param(np.vstack([0 * MYO, MYO * 1e-6]), None, id="volts after zeros"),
        pytest.param(np.vstack([MYO, 3 * MYO]), None, id="beyond a byte, later"),
        pytest.param(MYO // 4 + 64, None, id="on an offset"),
        pytest.param(MYO[:, :4], None, id="four channels"),
        pytest.param(np.abs(MYO), None, id="only rectified"),
        pytest.param(LEVEL / 1000, None, id="an envelope in volts"),
        pytest.param(WIDER.round(), None, id="ten sensors on a board"),
    ],
)
def test_only_plain_signal_keeps_a_rate(tmp_path, signal, rate):
    file, out = saved(tmp_path / "a.csv", signal), tmp_path / "b.edf"
    if rate is None:
        with pytest.raises(FlexbeatError, match="--rate"):
            write_recording(read_recording(file).cut(10), out)
        assert not out.exists()
    else:
        write_recording(read_recording(file), out)
        assert read_recording(out).rate == rate


@pytest.fixture
def quick(tmp_path):
    return saved(tmp_path / "quick.csv", QUICK.round(), LABELS, header=[*EMG_NAMES, "label"])


@pytest.mark.parametrize("learn", [gestures.train, gestures.evaluate, gestures.train_typing])
def test_the_api_learns_nothing_at_a_guessed_rate(quick, learn):
    with pytest.raises(FlexbeatError, match="rate=HZ"):
        learn([read_recording(quick)])


@pytest.mark.slow
def test_commands_that_store_ask_and_the_others_do_not(quick, store, tmp_path):
    kim, out, model = store.create_profile("Kim"), tmp_path / "out.csv", tmp_path / "model"
    replay = ("record", "--headless", "--seconds", 0.1, "--source", f"replay:{quick}", "--out", out)
    for command in (
        ("train", quick, "--out", model),
        ("convert", quick, "--out", out),
        ("profiles", "import", quick, "--into", "Kim"),
        replay,
    ):
        assert "--rate" in flexbeat(*command, fails=True).stderr
    assert not (out.exists() or model.exists() or recordings_of(store, kim, simulated=False))
    shown = flexbeat("inspect", quick, "--json")
    assert (json.loads(shown.stdout)["samples"], "Guessed" in shown.stderr) == (len(QUICK), True)
    gestures.train([read_recording(quick, 250)]).save(model)
    assert "fist" in flexbeat("predict", model, quick).stdout
    flexbeat("adapt", model, quick, "--out", model)
    flexbeat(*replay, "--rate", 1000)
    assert read_recording(out).rate == 1000


def test_one_jolted_file_goes_with_the_rest_of_a_myos(tmp_path):
    for name in ("rest", "fist", "open"):
        saved(tmp_path / f"{name}.csv", held(name, 400))
    saved(tmp_path / "pinch.csv", QUICK[240:480].round())
    assert gestures.train(read_recordings(tmp_path)).rate == 200


def test_another_amplifier_at_200_hz_is_written_with_its_rate(tmp_path):
    write_recording(Recording(MYO / 1000, 200), tmp_path / "whole.csv")
    writer = RecordingWriter(tmp_path / "live.csv", 8, 200)
    writer.write(MYO / 1000)
    writer.close()
    assert [each.is_rate_guessed for each in read_recordings(tmp_path)] == [False, False]


@pytest.mark.slow
def test_a_real_amplifier_is_no_myo_in_any_unit(data, tmp_path):
    folder = data("contraction_intensity") / "contraction_intensity/S1"
    for file in sorted(folder.glob("*_20P_*R1.csv")):
        counts = (25 * read_recording(file).samples).round()
        assert read_recording(file).is_rate_guessed
        assert read_recording(saved(tmp_path / "counts.csv", counts)).is_rate_guessed
