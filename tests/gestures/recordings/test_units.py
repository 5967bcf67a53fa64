"""Signal in another unit is never taken at face value."""

import subprocess
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.desktop import running
from calibration.procedure.importing import import_recordings
from calibration.profiles.records import Reason
from gestures import (
    FlexbeatError,
    Recording,
    adapt,
    evaluate,
    listen,
    predict,
    read_recording,
    train,
    train_typing,
    write_recording,
)
from gestures.recordings.compatibility import require_alike
from gestures.sources.simulated_typist import SimulatedTypist
from tests.support.programs import FLEXBEAT, ROOT, flexbeat
from tests.support.simulation import GESTURES, performed


def scaled(recording, factor, name="odd.csv"):
    return replace(recording, samples=recording.samples * np.float32(factor), name=name)


@pytest.fixture(scope="module")
def in_volts(rounds):
    return train([scaled(each, 1 / 128) for each in rounds])


@pytest.mark.parametrize("factor", [1 / 128, 1e-6, 1000])
@pytest.mark.parametrize("use", [train, evaluate])
def test_the_file_in_another_unit_is_named(rounds, use, factor):
    with pytest.raises(FlexbeatError, match=r"^odd\.csv .* the unit differs"):
        use([rounds[0], scaled(rounds[1], factor), rounds[2]])


def test_also_among_files_that_share_no_label_and_in_typing():
    spans = performed().spans
    rest, fist = (performed().cut(s.start + 100, s.stop - 100) for s in spans[:2])
    require_alike([rest, fist])
    with pytest.raises(FlexbeatError, match=r"odd\.csv"):
        require_alike([rest, scaled(fist, 1 / 128)])
    typing = SimulatedTypist(np.random.default_rng(0)).record("as" * 12)
    with pytest.raises(FlexbeatError, match=r"odd\.csv"):
        train_typing([typing, scaled(typing, 1000)], "armin")


def test_a_weak_day_is_not_another_unit(rounds):
    assert train([rounds[0], scaled(rounds[1], 0.15)]).gestures


@pytest.mark.slow
def test_a_live_source_in_another_unit_presses_nothing_and_says_so(in_volts, dongle, tmp_path):
    dongle.add()
    in_volts.save(tmp_path / "m")
    command = [*FLEXBEAT, "control", "--model", tmp_path / "m", "--source", "dongle", "--dry-run"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with running(command, cwd=ROOT, text=True, **pipes) as control:
        assert "fist = " in control.stdout.readline()
        after = (
            line
            for line in control.stdout
            if not line.startswith(("Check", "Relax", "Hold", "Keys"))
        )
        assert "If the unit differs" in next(after)


def test_listening_gives_no_gesture_from_another_unit(in_volts, tmp_path):
    write_recording(performed(), tmp_path / "counts.csv")
    write_recording(scaled(performed(), 1 / 128), tmp_path / "volts.csv")
    with pytest.warns(UserWarning, match="If the unit differs"):
        assert not list(listen(in_volts, f"replay:{tmp_path / 'counts.csv'}"))
    events = listen(in_volts, f"replay:{tmp_path / 'volts.csv'}")
    assert tuple(event.gesture for event in events)[::2] == GESTURES


def test_the_game_says_so_too(at_home, in_volts):
    at_home.model.adopt(in_volts, Reason.CALIBRATION)
    at_home.gesture(1, 3)
    assert all(words in at_home.screen() for words in ("Hello, Kim", "far stronger or weaker"))


def test_one_wild_sample_does_not_wipe_out_an_edf_file(tmp_path):
    samples = performed().samples.copy()
    samples[700, 2] = 8388607
    with pytest.raises(FlexbeatError, match=r"channel 3.*8388607, at sample 701"):
        write_recording(Recording(samples), tmp_path / "a.edf")
    assert not (tmp_path / "a.edf").exists()


@pytest.mark.parametrize(
    ("name", "offset", "factor"),
    [
        ("a.edf", 8_000_000, 1),
        ("a.edf", -40_000, 1),
        ("a.edf", 1.65, 1e-5),
        ("a.edf", 0, 1e-6),
        ("a.csv", 16_000_000, 1),
    ],
)
def test_small_signal_on_a_large_offset_is_kept(tmp_path, name, offset, factor):
    samples = (offset + factor * performed().samples.astype(float)).astype(np.float32)
    write_recording(Recording(samples), tmp_path / name)
    found = read_recording(tmp_path / name, channels="1-8").samples
    assert np.abs(found - samples).max() < 0.05 * factor


@pytest.mark.parametrize("part", [slice(0, 6000), slice(0, 900)], ids=["gestures", "rest"])
def test_an_arm_with_very_strong_gestures_does_not_hide_another_unit(data, part):
    visit = next(data("myo_readings").glob("myo_readings/*/44444-1"))
    counts = [read_recording(visit / f"{number}.txt").cut(0, 6000) for number in (1, 2, 7)]
    volts = [scaled(each, 1 / 128) for each in counts]
    for own, other in ((counts, volts), (volts, counts)):
        model = train(own)
        assert not model.unit_warning(own[2].cut(part.start, part.stop))
        with pytest.raises(FlexbeatError, match="If the unit differs"):
            adapt(model, [other[2].cut(part.start, part.stop)])


def test_another_unit_never_replaces_a_calibration(store, rounds):
    import_recordings(store, kim := store.create_profile("Kim"), rounds)
    before = store.current_model(kim, simulated=False).id
    with pytest.raises(FlexbeatError, match="another unit"):
        import_recordings(store, kim, [scaled(each, 1 / 128) for each in rounds])
    assert store.current_model(kim, simulated=False).id == before


def test_predicting_gives_no_gesture_from_another_unit(in_volts, tmp_path):
    with pytest.warns(UserWarning, match="If the unit differs"):
        assert {(d.gesture, d.events) for d in predict(in_volts, performed())} == {("rest", ())}
    in_volts.save(tmp_path / "m")
    write_recording(performed(), tmp_path / "counts.csv")
    rows, events = (
        flexbeat("predict", tmp_path / "m", tmp_path / "counts.csv", *options)
        for options in ([], ["--events"])
    )
    assert {row.split(",")[-2] for row in rows.stdout.splitlines()[1:]} == {"rest"}
    assert (len(events.stdout.splitlines()), "If the unit differs" in events.stderr) == (1, True)
