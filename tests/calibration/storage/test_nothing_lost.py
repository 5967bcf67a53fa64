import os
import random
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from calibration.procedure.importing import import_recordings
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.storage.database import BACKUP_NAME, FILE_NAME, DamagedStoreError, StoreError
from calibration.storage.location import data_folder
from tests.support.history import play, recordings_of
from tests.support.programs import ROOT, flexbeat, flexbeat_process

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and file modes")


def fill(folder, rounds):
    with Store(folder) as store:
        kim = store.create_profile("Kim")
        import_recordings(store, kim, rounds)
        with store.database.transaction():
            for day in range(60):
                store.history(kim).add(play(day))
    return folder


def contents(folder):
    with Store(folder) as store:
        kim = store.profile_named("Kim")
        model = store.current_model(kim, simulated=False).model
        recordings = [each.samples.tobytes() for each in recordings_of(store, kim, simulated=False)]
        return kim, model.statistics.patterns.means.tolist(), recordings, store.history(kim).plays()


@pytest.fixture(scope="module")
def filled(rounds, tmp_path_factory):
    return fill(tmp_path_factory.mktemp("filled"), rounds)


@pytest.fixture
def home(filled):
    return shutil.copytree(filled, data_folder())


@pytest.mark.slow
@needs_posix
def test_two_hundred_kills_while_saving_training_and_importing(tmp_path):
    command = [sys.executable, "-m", "tests.support.killing", tmp_path / "home", "200"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 0


def test_a_full_disk_costs_only_what_did_not_fit(home, rounds):
    before = contents(home)
    with Store(home) as store:
        store.database.rows("PRAGMA max_page_count = 1")  # as many as it has
        with pytest.raises(StoreError, match="Make room"):
            import_recordings(store, store.profile_named("Kim"), rounds)
    assert contents(home) == before


@needs_posix
def test_no_room_for_a_file_keeps_the_earlier_one(home, tmp_path):
    import resource

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    flexbeat("profiles", "export", "Kim", "--out", file := tmp_path / "kim.flexbeat")
    before = contents(home), file.read_bytes()
    for arguments in (("export", "Kim", "--out", file), ("import", file), ("rename", "Kim", "Jo")):
        command = [sys.executable, "-B", "-m", "game", "profiles", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=no_room)
        assert (done.returncode, "room" in done.stderr) == (1, True), done.stderr
    assert (contents(home), file.read_bytes()) == before


@contextmanager
def without_privilege():
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@needs_posix
def test_a_read_only_folder_can_be_read_and_says_what_to_do(rounds):
    with tempfile.TemporaryDirectory() as name:
        before = contents(folder := fill(Path(name), rounds))
        (folder / FILE_NAME).chmod(0o444)
        folder.chmod(0o555)
        with without_privilege(), Store(folder) as store:
            assert len(store.history(store.profile_named("Kim")).plays()) == 60
            with pytest.raises(StoreError, match=r"writable.*FLEXBEAT_HOME"):
                store.create_profile("Jo")
        folder.chmod(0o700)
        assert contents(folder) == before


@pytest.mark.parametrize("damage", ["empty", "header", "cut", *range(8)])
def test_a_damaged_store_is_repaired_whole(home, damage):
    before, data = contents(home), bytearray((home / FILE_NAME).read_bytes())
    if isinstance(damage, int):
        rng = random.Random(damage)
        for page in rng.sample(range(1, len(data) // 4096), 6):
            data[4096 * page : 4096 * (page + 1)] = rng.randbytes(4096)
    else:
        data = {"empty": b"", "header": bytes(100) + data[100:], "cut": data[:50_000]}[damage]
    (home / FILE_NAME).write_bytes(data)
    with pytest.raises(DamagedStoreError, match="profiles repair"):
        contents(home)
    assert "Players: 1. Results: 60." in repair(home)
    assert (contents(home), (home / "damaged-1.sqlite3").read_bytes()) == (before, data)


def test_repair_keeps_what_is_newer_than_the_backup_and_leaves_a_sound_store(home):
    assert "Nothing is damaged" in flexbeat("profiles", "repair").stdout
    with closing(sqlite3.connect(home / FILE_NAME)) as connection, connection:
        connection.execute("UPDATE profiles SET name = 'Kimmy'")
        connection.execute("UPDATE plays SET data = '{' WHERE id = 3")
    repair(home)
    with Store(home) as store:
        assert len(store.history(store.profile_named("Kimmy")).plays()) == 60


def test_a_deleted_player_is_gone_from_the_backup(home):
    with Store(home) as store:
        store.delete_profile(store.profile_named("Kim"))
        assert b"Kim" not in (home / BACKUP_NAME).read_bytes()


def test_a_newer_store_is_not_taken_for_a_damaged_one(home):
    with closing(sqlite3.connect(home / FILE_NAME)) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="Upgrade"):
        repair(home)


def test_copies_that_run_at_once_keep_each_others_results(home):
    arguments = ("play", "--headless", "--profile", "Kim", "--source", "sim", "--level", "1")
    with ThreadPoolExecutor() as pool, Store(home) as store:
        others, added = [pool.submit(flexbeat_process, *arguments) for _ in range(2)], 0
        while wait(others, 0.05).not_done:
            store.history(store.profile_named("Kim")).add(play())
            added += 1
        assert all(other.result().stdout for other in others)
    assert len(contents(home)[-1]) == 60 + added + 2
