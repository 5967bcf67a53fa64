"""A deleted player is in no byte of the data folder, and the others keep all their backups."""

import shutil
from pathlib import Path

import pytest

from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from calibration.storage.backups import generations
from calibration.storage.database import BACKUP_NAME, FILE_NAME, DamagedStoreError, StoreError
from tests.support.make_fixtures import FIXTURES
from tests.support.stores import PLAYERS, files_with, flip, on_day, records, traces_of, two_players

KIM, LEO = PLAYERS


@pytest.fixture(scope="module")
def filled(model, rounds, tmp_path_factory):
    return two_players(tmp_path_factory.mktemp("filled"), model, rounds[0])


@pytest.fixture
def home(filled, tmp_path):
    return shutil.copytree(filled, tmp_path / "two players")


def delete(folder, name):
    with on_day(folder, 2) as store:
        store.delete_profile(store.profile_named(name))


def test_nothing_of_theirs_is_left_and_the_others_keep_every_generation(home):
    traces, older = traces_of(home, KIM), [records(home, LEO, f.name) for f in generations(home)]
    left_over = (".a1.flexbeat/0.f32", ".repair-a1/flexbeat.sqlite3", ".backup-a1.partial")
    named = ("damaged-1.sqlite3", "errors.log", "studies/a", "typing-1.partial", "work/1/studies/a")
    for name in (*left_over, *named, "work/2/typing.partial"):
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_bytes(traces[0])
    data = generations(home)[-1].read_bytes()
    generations(home)[-1].write_bytes(data + data)  # as stray pages would
    delete(home, KIM)
    assert files_with(home, traces) == ["typing.partial"] and (home / "work/2").exists()
    assert [records(home, None, file.name) for file in generations(home)[1:]] == older
    assert "Nothing is damaged" in repair(home)


def test_damage_to_the_store_or_a_backup_keeps_no_one_from_being_deleted(home):
    traces, others = traces_of(home, KIM), records(home, LEO)
    flip(home / FILE_NAME, others["recordings"][0]["data"][200:240])
    flip(home / BACKUP_NAME, b"SQLite format")
    for name in PLAYERS:
        flip(generations(home)[1], f'"name":"{name}"'.encode())
    delete(home, KIM)
    assert not files_with(home, traces)
    repair(home)
    assert records(home) == others and not files_with(home, traces)


def test_the_backup_of_a_release_before_is_reached_too(tmp_path):
    for name in (FILE_NAME, BACKUP_NAME):
        shutil.copyfile(FIXTURES / "v1" / FILE_NAME, tmp_path / name)
    with Store(tmp_path) as store:
        traces = traces_of(tmp_path, "Zoë")
        store.delete_profile(store.profile_named("Zoë"))
    assert not files_with(tmp_path, traces)
    shutil.copyfile(FIXTURES / "v1" / FILE_NAME, tmp_path / FILE_NAME)
    with pytest.raises(DamagedStoreError):
        Store(tmp_path)
    assert "Players: 0." in repair(tmp_path)


def test_repair_brings_back_only_a_player_who_was_imported_again(home, tmp_path):
    old_copy = (home / FILE_NAME).read_bytes()
    with Store(home) as store:
        export_profile(store, store.profile_named(KIM), tmp_path / "kim.flexbeat")
    delete(home, KIM)
    (home / FILE_NAME).write_bytes(old_copy)
    assert "Players: 1. Results: 1." in repair(home)
    with Store(home) as store:
        import_profile(store, tmp_path / "kim.flexbeat")
    (home / FILE_NAME).unlink()
    assert "Players: 2. Results: 2." in repair(home)


def test_a_file_that_is_held_open_is_named_and_the_next_start_finishes(home, monkeypatch):
    traces, held, replace = traces_of(home, KIM), generations(home)[-1], Path.replace

    def as_on_windows(file, target):
        if target == held:
            raise PermissionError(13, "Access is denied")
        return replace(file, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        with pytest.raises(StoreError, match=held.name):
            delete(home, KIM)
        with Store(home) as store:
            assert [player.name for player in store.profiles()] == [LEO]
        assert files_with(home, traces) == [held.name]
    Store(home).close()
    assert not files_with(home, traces)
