"""What earlier releases stored opens whole."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from calibration.link.linking import link_at_clinic, link_at_home
from calibration.profiles import profile_file
from calibration.profiles.casebook import Message
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.templates import Templates
from calibration.profiles.transfer import import_profile
from calibration.storage.database import BACKUP_NAME, FILE_NAME
from calibration.storage.migrations import MIGRATIONS
from game.study.pseudonyms import Pseudonyms
from gestures import Model, adapt, read_recording
from gestures.io import archive
from gestures.recognition.model import FORMAT_VERSION as MODEL_VERSION
from tests.support.history import recordings_of
from tests.support.make_fixtures import FIXTURES, NEWEST, facts, starts
from tests.support.programs import flexbeat, wait_for
from tests.support.simulation import simulator
from tests.support.user import game_session


@pytest.fixture(params=range(1, NEWEST + 1))
def folder(request):
    return FIXTURES / f"v{request.param}"


@pytest.fixture
def expected(folder):
    return json.loads((folder / "expected.json").read_text())


def test_the_newest_fixtures_are_of_todays_formats():
    folder = FIXTURES / f"v{NEWEST}"
    with closing(sqlite3.connect(f"{(folder / FILE_NAME).as_uri()}?immutable=1", uri=True)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (len(MIGRATIONS),)
    for name, kind, version in (
        ("profile.flexbeat", "profile", profile_file.FORMAT_VERSION),
        ("svm.model", "model", MODEL_VERSION),
    ):
        assert archive.unpack((folder / name).read_bytes(), kind, version)[0]["version"] == version


def test_a_store_and_its_own_export_merge_to_nothing_new(folder, expected, tmp_path):
    shutil.copy(folder / FILE_NAME, tmp_path)
    with Store(tmp_path) as store:
        (said,) = import_profile(store, folder / "profile.flexbeat").sentences()
        assert "nothing new" in said and facts(store) == expected["store"]


def test_the_store(folder, expected, tmp_path):
    shutil.copy(folder / FILE_NAME, tmp_path)
    with Store(tmp_path) as store:
        assert facts(store) == expected["store"]


def test_an_exported_profile(folder, expected, store):
    import_profile(store, folder / "profile.flexbeat")
    assert facts(store) == expected["store"]


def test_models_decide_as_they_did_and_still_adapt(folder, expected):
    recording = read_recording(folder / "recording.edf")
    for name, events in expected["models"].items():
        model = Model.load(folder / name)
        assert (
            starts(model, recording) == starts(adapt(model, [recording]).model, recording) == events
        )


def test_set_ups_daily_life_and_motion_of_version_3(store):
    import_profile(store, FIXTURES / "v3" / "profile.flexbeat")
    (zoe,) = store.profiles()
    assert (list(zoe.setups), zoe.setup) == (["My keys", "Set-up 2"], "Set-up 2")
    assert zoe.setups["My keys"].pointing.is_on and zoe.setups["My keys"].wake.gesture == "open"
    assert zoe.setups["Set-up 2"].bindings["fist"].action == "ctrl+z"
    assert store.current_model(zoe, simulated=True).model.statistics.daily_life is not None
    motion = read_recording(FIXTURES / "v3" / "recording.edf").motion
    assert motion.aim()[:, 0] == pytest.approx(5 * motion.times, abs=1e-3)


def test_the_second_sensor_of_version_4(store):
    import_profile(store, FIXTURES / "v4" / "profile.flexbeat")
    (zoe,) = store.profiles()
    assert store.sensors(zoe) == ["serial, 2 channels at 200 Hz, envelope"]
    model, (first, *_) = (
        store.current_model(zoe, simulated=False).model,
        recordings_of(store, zoe, simulated=False),
    )
    assert (first.envelope, first.is_ring, model.statistics.is_ring) == (True, False, False)
    assert (model.statistics.baseline.rest > 60).all()
    assert {"start flexion", "start extension"} < set(starts(model, first))


def test_a_damaged_store_is_mended_from_a_backup_of_version_1(tmp_path):
    for name in (FILE_NAME, BACKUP_NAME):
        shutil.copy(FIXTURES / "v1" / FILE_NAME, tmp_path / name)
    (tmp_path / FILE_NAME).write_bytes(b"garbled" * 1000)
    assert "Repaired" in repair(tmp_path)
    with Store(tmp_path) as store:
        assert facts(store) == json.loads((FIXTURES / "v1" / "expected.json").read_text())["store"]


@pytest.fixture
def first_version():
    """The data folder holds a store of version 1. Gives its model."""
    (home := Path(os.environ["FLEXBEAT_HOME"])).mkdir()
    shutil.copy(FIXTURES / "v1" / FILE_NAME, home)
    model = stored_model()
    assert not model.statistics.phases.is_trained
    return model


def stored_model():
    with Store() as store:
        return store.current_model(store.profiles()[0], simulated=True).model


def test_an_old_profile_learns_its_phases_in_the_background_and_loses_nothing(first_version):
    with game_session() as user:
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.wait(1)
        user.app.navigation.players()
        user.go("Zoë", "Skip")
        wait_for(lambda: "answer more quickly" in user.screen(), 120)
        assert user.model.current.statistics.phases.repetitions[0, 1:].min() > 0
        expected = json.loads((FIXTURES / "v1" / "expected.json").read_text())
        assert facts(user.app.store) == expected["store"]
    now, before = stored_model().statistics, first_version.statistics
    assert now.phases.is_trained
    assert np.array_equal(now.patterns.means, before.patterns.means)


@pytest.mark.usefixtures("first_version")
def test_playing_without_a_screen_upgrades_too():
    done = flexbeat("play", "--headless", "--profile", "Zoë", "--source", "sim:seed=1", "--json")
    result = json.loads(done.stdout)
    assert result["hits"] > 0.7 * result["notes"]
    assert stored_model().statistics.phases.is_trained


def test_the_games_sites_and_settings_of_version_7(store):
    import_profile(store, FIXTURES / "v7" / "profile.flexbeat")
    (zoe,) = store.profiles()
    plan = store.history(zoe).plan()
    assert (plan.games, plan.close_gain) == ({"let-go": 2, "duel": 0}, 150)
    assert (zoe.settings.notes_come, zoe.settings.side) == ("across", "left")


def test_the_clinic_of_version_8_and_its_folder(tmp_path, store):
    folder = shutil.copytree(FIXTURES / "v8", tmp_path / "v8")
    expected = json.loads((folder / "expected.json").read_text())["clinic"]
    at_home = link_at_home(store, expected["code"], folder / "shared").profile
    home = store.history(at_home)
    assert (home.plan().motion_test_days, at_home.notes_wait) == (14, True)
    assert home.plays()[0].trials and home.plays()[0].plan["close_gain"] == 150
    assert [each.text for each in home.casebook.of(Message)] == ["Well done, Zoë"]
    assert store.current_model(at_home, simulated=True).model.gestures == at_home.gestures
    with Store(folder) as clinic:
        (zoe,) = clinic.profiles()
        history = clinic.history(zoe)
        assert len({type(item) for item in history.casebook.items()}) == 11
        assert history.link().latest.has_left
        assert link_at_clinic(clinic, zoe, folder / "shared") == expected["code"]
        assert history.link().trouble is None and history.plays() == home.plays()
        assert Templates(clinic).named("Gentle").plan.amount == 60
        assert Pseudonyms(clinic, "Pilot", [zoe]).given[zoe.id] == [expected["pseudonym"]]
