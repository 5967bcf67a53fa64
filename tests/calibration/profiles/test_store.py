import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from calibration.profiles.lines import KEPT_LARGE_MODELS, KEPT_MODELS
from calibration.profiles.plays import Tally
from calibration.profiles.records import Arm, Pace, Reason
from calibration.profiles.store import Store
from calibration.storage import database
from calibration.storage.database import FILE_NAME, StoreError
from calibration.storage.location import data_folder
from tests.support.history import play, recordings_of

PLAY = play(gestures={"fist": Tally(10, 8, 9)}, measures={"perfect": 4})


def query(statement):
    with closing(sqlite3.connect(data_folder() / FILE_NAME)) as connection:
        return connection.execute(statement).fetchall()


def test_everything_is_there_after_reopening(store, model, rounds):
    kim = store.create_profile("Kim", Arm.LEFT)
    kim = store.save_profile(kim.changed(name="Kimi", gestures=("fist", "手"), pace=Pace.OWN))
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    store.add_recording(kim, rounds[0], simulated=False)
    store.history(kim).add(PLAY)
    with Store() as again:
        assert again.profiles() == [kim]
        assert (kim.name, kim.arm, kim.gestures) == ("Kimi", Arm.LEFT, ("fist", "手"))
        assert again.history(kim).plays() == [replace(PLAY, plan={"arm": "left"})]
        assert again.current_model(kim, simulated=False).model.classes == model.classes
        assert recordings_of(again, kim, simulated=False)[0].spans == rounds[0].spans


@pytest.mark.parametrize(
    "name", ["<b>Zoë</b>", "=1+1", "../../x", "'); DROP TABLE plays;--", "007"]
)
def test_names_stay_text(store, name):
    store.create_profile(name)
    assert store.profile_named(name).name == name
    assert [file.name for file in data_folder().iterdir()] == [FILE_NAME]


@pytest.mark.parametrize(
    ("name", "message"), [(" ", "empty"), ("x" * 41, "long"), ("ZOË ", "already")]
)
def test_bad_names_are_refused(store, name, message):
    store.create_profile("Zoë")
    kim = store.create_profile("Kim")
    for attempt in (
        lambda: store.create_profile(name),
        lambda: store.save_profile(kim.changed(name=name)),
    ):
        with pytest.raises(StoreError, match=message):
            attempt()
    assert [profile.name for profile in store.profiles()] == ["Kim", "Zoë"]


def test_deleting_a_profile_takes_its_data_and_no_one_elses(store, model, rounds):
    for profile in (store.create_profile("Kim"), store.create_profile("Lee")):
        store.add_model(profile, model, Reason.CALIBRATION, simulated=False)
        store.add_recording(profile, rounds[0], simulated=False)
        store.history(profile).add(PLAY)
    store.delete_profile(store.profile_named("Kim"))
    for table in ("models", "recordings", "plays"):
        assert query(f"SELECT profile FROM {table}") == [(profile.id,)]


def test_the_simulator_never_replaces_a_real_model(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    assert store.current_model(kim, simulated=False) is None


def test_undo_goes_back_one_lesson_and_models_stay_bounded(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    with pytest.raises(StoreError, match="no earlier model"):
        store.undo_model(kim, simulated=False)
    for reason in [Reason.PLAY] * 12 + [Reason.ALIGNMENT] * 12:
        store.add_model(kim, model, reason, simulated=False)
    assert query("SELECT count(data) FROM models") == [(1 + 2 * KEPT_MODELS,)]
    assert store.current_model(kim, simulated=False).reason is Reason.ALIGNMENT
    assert store.current_model(kim, simulated=False, aligned=False).id == 13
    store.undo_model(kim, simulated=False)
    assert store.current_model(kim, simulated=False).id == 12


def test_a_newer_store_is_refused_untouched(store):
    query("PRAGMA user_version = 99")
    before = (data_folder() / FILE_NAME).read_bytes()
    with pytest.raises(StoreError, match="newer Flexbeat"):
        Store()
    assert (data_folder() / FILE_NAME).read_bytes() == before


def test_a_failed_migration_changes_nothing(store, monkeypatch):
    store.create_profile("Kim")
    with monkeypatch.context() as patch:
        patch.setattr(
            database, "MIGRATIONS", (*database.MIGRATIONS, ("DELETE FROM profiles", "oops"))
        )
        with pytest.raises(StoreError):
            Store()
    with Store() as again:
        assert len(again.profiles()) == 1


def test_a_damaged_store_is_explained(tmp_path):
    (tmp_path / FILE_NAME).write_bytes(b"not a database" * 100)
    with pytest.raises(StoreError, match="damaged"):
        Store(tmp_path)


def test_few_large_models_are_kept(store, model, monkeypatch):
    monkeypatch.setattr("calibration.profiles.lines.LARGE_MODEL_BYTES", 1000)
    kim = store.create_profile("Kim")
    for reason in [Reason.CALIBRATION] + [Reason.PLAY] * 5:
        store.add_model(kim, model, reason, simulated=False)
    assert store.database.rows("SELECT count(data) FROM models")[0][0] == 1 + KEPT_LARGE_MODELS
