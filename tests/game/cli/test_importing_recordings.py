import json

import pytest

from calibration.procedure.importing import import_recordings
from gestures import Recording, Span, read_recording, write_recording
from tests.support.history import recordings_of
from tests.support.programs import flexbeat
from tests.support.simulation import GESTURES, commands, performed, write_csv


def test_recordings_calibrate_a_player_and_later_ones_update_them(store, rounds, tmp_path):
    kim, folder = store.create_profile("Kim"), tmp_path / "monday"
    folder.mkdir()
    for number, each in enumerate(rounds):
        write_recording(each, folder / f"{number}.edf")
    assert "Kim is calibrated for" in flexbeat("profiles", "import", folder, "--into", "kim").stdout
    assert commands(store.current_model(kim, simulated=False).model, performed()) == GESTURES
    later = write_csv(tmp_path / "tuesday.csv", performed(("fist",)))
    assert "relearnt" in flexbeat("profiles", "import", later, "--into", "Kim").stdout
    assert len(recordings_of(store, kim, simulated=False)) == len(rounds) + 1
    assert set(store.profile_named("Kim").gestures) == set(GESTURES)
    other = write_csv(tmp_path / "other.csv", performed(("fist", "pinch") * 3))
    flexbeat("profiles", "import", other, "--into", "Kim")
    assert "pinch" in store.profile_named("Kim").gestures
    flexbeat("profiles", "undo", "Kim")
    assert set(store.profile_named("Kim").gestures) == set(GESTURES)


@pytest.mark.parametrize(("into", "message"), [((), "--into NAME"), (("--into", "Kim"), "--rest")])
def test_an_import_that_cannot_work_says_why_and_changes_nothing(store, tmp_path, into, message):
    kim = store.create_profile("Kim")
    spans = (Span(0, 900, "idle"), Span(900, 1800, "fist"))
    file = write_csv(tmp_path / "a.csv", Recording(performed().samples, spans=spans))
    assert message in flexbeat("profiles", "import", file, *into, fails=True).stderr
    assert not recordings_of(store, kim, simulated=False)


def test_convert_and_record_write_edf_and_replace_nothing(tmp_path):
    file, out = write_csv(tmp_path / "a.csv", performed()), tmp_path / "a.edf"
    flexbeat("convert", file, "--out", out, "--channels", "emg2-emg5", "--rate", 500)
    facts = json.loads(flexbeat("inspect", out, "--json").stdout)
    assert (facts["channels"], facts["rate"], facts["labels"]) == (
        4,
        500,
        performed().label_counts(),
    )
    assert "exists" in flexbeat("convert", file, "--out", out, fails=True).stderr
    flexbeat(
        "record", "--headless", "--source", "sim", "--seconds", 0.5, "--out", tmp_path / "b.edf"
    )
    assert (len(read_recording(tmp_path / "b.edf")), (tmp_path / "b.csv").exists()) == (100, False)


def test_a_model_is_told_a_files_own_rate(model, tmp_path):
    model.save(tmp_path / "m")
    write_recording(Recording(performed().samples, 1000), file := tmp_path / "fast.csv")
    for arguments in (
        ("predict", tmp_path / "m", file),
        ("play", "--headless", "--model", tmp_path / "m", "--source", f"replay:{file}"),
    ):
        assert "runs at 1000 Hz" in flexbeat(*arguments, fails=True).stderr


def test_an_import_of_recordings_does_not_undo_a_rename(store, rounds):
    stale = store.create_profile("Kim")
    store.change_profile(stale, name="Kimi")
    import_recordings(store, stale, rounds)
    assert store.profile_named("Kimi").gestures
