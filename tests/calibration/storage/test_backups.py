"""A lost or damaged store leads to repair, and never costs its backups."""

import os
import random
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from calibration.profiles.records import Reason, TypingKind
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from calibration.storage import backups
from calibration.storage.backups import generations
from calibration.storage.database import (
    BACKUP_NAME,
    FILE_NAME,
    DamagedStoreError,
    Database,
    StoreError,
)
from calibration.storage.location import data_folder
from game.app.app import App
from game.cli.launch import launch
from gestures.typing.model import TypingModel
from tests.support.history import play
from tests.support.make_fixtures import FIXTURES
from tests.support.programs import ROOT, flexbeat
from tests.support.stores import PLAYERS, flip, on_day, play_on, records, sql, two_players

KIM, LEO = PLAYERS


@pytest.fixture(scope="module")
def filled(model, rounds, tmp_path_factory):
    return two_players(tmp_path_factory.mktemp("filled"), model, rounds[0])


@pytest.fixture
def home(filled):
    return shutil.copytree(filled, data_folder())


def backed_up(folder):
    return [file.read_bytes() for file in generations(folder)]


def an_empty_store(file):
    file.unlink()
    with Database(file, create=True) as db:
        db.migrate()


LOSSES = {
    "missing": Path.unlink,
    "no bytes": lambda file: file.write_bytes(b""),
    "cut short": lambda file: os.truncate(file, file.stat().st_size // 2),
    "no tables": lambda file: (file.unlink(), sql(file, "VACUUM")),
    "no players": an_empty_store,
    "an older copy": lambda file: shutil.copy(generations(file.parent)[-1], file),
    "without its plays": lambda file: sql(file, "DELETE FROM plays"),
    "without a player": lambda file: sql(file, "DELETE FROM profiles WHERE id = 1"),
}


@pytest.mark.parametrize("loss", LOSSES)
def test_a_store_that_holds_less_than_its_backup_is_repaired(home, loss):
    before, copies = records(home), backed_up(home)
    LOSSES[loss](home / FILE_NAME)
    for _ in range(2):
        with pytest.raises(DamagedStoreError, match="profiles repair"):
            Store(home)
    assert backed_up(home) == copies
    assert "Players: 2. Results: 2." in repair(home)
    assert records(home) == before
    assert "Nothing is damaged" in repair(home)


def test_commands_name_the_repair_and_begin_no_new_store(home):
    (home / FILE_NAME).unlink()
    for command in (
        ("profiles", "create", "Jo"),
        ("report", "--profile", KIM),
        ("play", "--headless"),
    ):
        assert "flexbeat profiles repair" in flexbeat(*command, fails=True).stderr
    assert not (home / FILE_NAME).exists()
    assert "Players: 2." in flexbeat("profiles", "repair").stdout


@pytest.mark.parametrize("version", ["v1", pytest.param("v5", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "loss", [None, "a garbled model", *sorted(LOSSES.keys() - {"an older copy"})]
)
def test_a_released_folder_is_upgraded_whole(version, loss, tmp_path):
    for name in ("sound", "home"):
        (tmp_path / name).mkdir()
        shutil.copyfile(FIXTURES / version / FILE_NAME, tmp_path / name / FILE_NAME)
    Store(tmp_path / "sound").close()
    home, expected = tmp_path / "home", records(tmp_path / "sound")
    shutil.copyfile(home / FILE_NAME, home / BACKUP_NAME)
    if loss == "a garbled model":
        flip(home / FILE_NAME, expected["models"][0]["data"][200:240])
    elif loss:
        LOSSES[loss](home / FILE_NAME)
    with suppress(DamagedStoreError):
        Store(home).close()
    assert (FIXTURES / version / FILE_NAME).read_bytes() in backed_up(home)
    assert ("Repaired" if loss else "Nothing is damaged") in repair(home)
    assert records(home) == records(home, file=BACKUP_NAME) == expected


def flip_in(file, table, records):
    """A digit of JSON stays a digit, so only a checksum can tell."""
    near = {"plays": b'"score":900', "profiles": b'"sensitivity":0.5'}.get(table)
    flip(file, near or records[table][0]["data"][200:240], len(near or b" ") - 1)


@pytest.mark.parametrize("table", ["models", "recordings", "typing", "plays", "profiles"])
def test_one_flipped_byte_reaches_no_backup_and_is_repaired(home, table):
    before, copies = records(home, KIM), backed_up(home)
    flip_in(home / FILE_NAME, table, before)
    with on_day(home, 3) as store:
        store.create_profile("Jo")
    assert backed_up(home) == copies
    with pytest.raises(DamagedStoreError, match="profiles repair"):
        Store(home)
    assert "Players: 3." in repair(home)
    assert records(home, KIM) == records(home, KIM, BACKUP_NAME) == before


def test_each_record_comes_from_the_newest_file_in_which_it_is_sound(home):
    with on_day(home, 3) as store:
        store.save_profile(store.profile_named(KIM).changed(name="Kim"))
    before = records(home)
    for file in (home / FILE_NAME, *generations(home)[:-1]):
        flip_in(file, "models", before)
    flip_in(home / FILE_NAME, "profiles", before)
    assert "lost" not in repair(home)
    assert records(home) == before


def test_a_record_that_is_sound_nowhere_is_counted_and_costs_no_other(home):
    before = records(home)
    for file in (home / FILE_NAME, *generations(home)):
        flip_in(file, "models", before)
        flip(file, b'"arm":"right"', 7)
    assert "are lost: 1." in repair(home)
    after = records(home)
    assert (after["models"], after["plays"]) == (before["models"][1:], before["plays"])
    assert "Nothing is damaged" in repair(home)


@pytest.mark.slow
def test_no_flipped_byte_changes_a_record_for_good(filled, tmp_path):
    before, data, rng = records(filled), (filled / FILE_NAME).read_bytes(), random.Random(0)
    in_use = [place for place in range(100, len(data)) if data[place]]
    pages = [[place for place in in_use if place // 4096 == n] for n in range(len(data) // 4096)]
    for places in filter(None, pages):
        home, garbled = shutil.copytree(filled, tmp_path / "home"), bytearray(data)
        garbled[place := rng.choice(places)] ^= 1 << rng.randrange(8)
        (home / FILE_NAME).write_bytes(garbled)
        with suppress(DamagedStoreError), Store(home) as store:
            store.set_setting("full_screen", "on")
        assert records(home, file=BACKUP_NAME) == before, place
        repair(home)
        assert records(home) == before, place
        shutil.rmtree(home)


def test_what_was_removed_on_purpose_is_no_alarm_and_stays_gone(home, model, tmp_path):
    typing_model = TypingModel.load(FIXTURES / "typing-v1" / "ctc.model")
    with on_day(home, 3) as store:
        kim = store.profile_named(KIM)
        store.add_model(kim, model, Reason.PLAY, simulated=False)
        for _ in range(2):
            store.typing(kim, simulated=False).add_model(typing_model)
    copies = {file: file.read_bytes() for file in generations(home)}
    with on_day(home, 4) as store:
        store.undo_model(kim, simulated=False)
        store.typing(kim, simulated=False).undo_model()
        export_profile(store, kim, tmp_path / "kim.flexbeat")
        import_profile(store, tmp_path / "kim.flexbeat")
    for file in generations(home):  # as if that run had been killed before its backup
        file.unlink()
    for file, data in copies.items():
        file.write_bytes(data)
    before = records(home)
    assert [row["kind"] for row in before["typing"]].count(TypingKind.MODEL) == 1
    for table in ("models", "typing"):
        flip_in(home / FILE_NAME, table, before)
    assert "Repaired" in repair(home)
    assert records(home) == before
    LOSSES["an older copy"](home / FILE_NAME)
    assert "Repaired" in repair(home)
    assert records(home) == before


def test_an_import_does_not_pass_damage_off_as_new(home, tmp_path):
    before = records(home)
    with Store(home) as store:
        export_profile(store, store.profile_named(KIM), tmp_path / "kim.flexbeat")
    flip(home / FILE_NAME, f"{KIM}'s song".encode())
    with Store(home) as store:
        with pytest.raises(DamagedStoreError):
            import_profile(store, tmp_path / "kim.flexbeat")
        with pytest.raises(DamagedStoreError):
            export_profile(store, store.profile_named(KIM), tmp_path / "kim.flexbeat")
    repair(home)
    assert records(home) == before


def test_a_store_that_went_its_own_way_is_joined_with_the_backups(home, tmp_path):
    elsewhere = shutil.copytree(home, tmp_path / "elsewhere")
    play_on(home, 3)
    play_on(elsewhere, 4)
    with Store(home) as here, Store(elsewhere) as there:
        here.create_profile("Jo"), there.create_profile("Jo")
    shutil.copy(elsewhere / FILE_NAME, home)
    assert "Players: 4. Results: 4." in repair(home)
    assert {row["name"] for row in records(home)["profiles"]} == {KIM, LEO, "Jo", "Jo (2)"}


def test_a_damaged_backup_is_renewed_and_a_lost_one_too(home):
    flip_in(home / BACKUP_NAME, "plays", None)
    assert "a new one was made" in repair(home)
    assert records(home, file=BACKUP_NAME) == records(home)
    (home / BACKUP_NAME).unlink()
    Store(home).close()
    assert records(home, file=BACKUP_NAME) == records(home)


def test_a_game_that_was_cut_off_is_backed_up_as_it_starts_again(home, monkeypatch):
    store = Store(home)
    store.history(store.profile_named(KIM)).add(play())
    store.database.close()
    seen = []
    monkeypatch.setattr(App, "run", lambda _: seen.append(records(home, file=BACKUP_NAME)))
    launch(None)
    assert [each["plays"] for each in seen] == [records(home)["plays"]]


def run_on(folder, days):
    """Gives the day of each generation that is left."""
    for day in days:
        with on_day(folder, day) as store:
            store.set_setting("day", str(day))
    return [int(sql(file, "SELECT value FROM settings")[0][0]) for file in generations(folder)]


def test_generations_reach_back_for_weeks_and_stay_few(tmp_path):
    for today in range(70):
        ages = [today - day for day in run_on(tmp_path, [today])]
        assert ages[0] == 0 and len(ages) <= 10 and ages[-1] == today
        for least in (1, 2, 4, 8, 16):
            assert today < least or any(least <= age < 4 * least for age in ages)


@pytest.mark.parametrize(
    "days", [[9] * 12, [400, 9, -20000] * 4, [3650] * 12], ids=["a burst", "jumping", "wrong"]
)
def test_short_runs_and_wrong_clocks_flush_no_old_generation(tmp_path, days):
    before = run_on(tmp_path, range(10))
    after = run_on(tmp_path, days)
    assert after[0] == days[-1] and after[-1] == before[-1]
    assert len({day for day in after if day in range(9)}) >= 3


def test_older_generations_stay_within_their_size(tmp_path, monkeypatch):
    run_on(tmp_path, [0])
    monkeypatch.setattr(backups, "OLDER_BYTES", 3.5 * (tmp_path / BACKUP_NAME).stat().st_size)
    days = run_on(tmp_path, range(1, 20))
    assert (len(days), days[0], days[-1]) == (1 + 3, 19, 0)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_backup_that_does_not_fit_is_told_and_made_later(home, caplog):
    import resource

    copies, limits = backed_up(home), resource.getrlimit(resource.RLIMIT_FSIZE)
    store = Store(home)
    store.history(store.profile_named(KIM)).add(play())
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
    try:
        store.close()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert backed_up(home) == copies and "No backup was made" in caplog.text
    Store(home).close()
    assert len(records(home, file=BACKUP_NAME)["plays"]) == 3


@pytest.mark.skipif(os.name != "posix", reason="Windows does not replace a file that is open")
def test_a_copy_that_was_open_during_a_repair_spoils_nothing(home):
    before = records(home)
    with Store(home) as other:
        flip_in(home / FILE_NAME, "models", before)
        repair(home)
        with pytest.raises(StoreError, match="start it again"):
            other.create_profile("Jo")
    assert records(home) == records(home, file=BACKUP_NAME) == before


def test_every_table_of_records_is_sealed(home):
    query = "SELECT t.name FROM sqlite_master AS t, pragma_foreign_key_list(t.name)"
    owned = {name for (name,) in sql(home / FILE_NAME, query)} | {"profiles"}
    assert owned == {kind for (kind,) in sql(home / FILE_NAME, "SELECT kind FROM seals")}


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs fork")
@pytest.mark.parametrize("work", ["backing_up", "repairing", "deleting"])
def test_a_kill_before_any_step_loses_nothing(home, work):
    command = [sys.executable, "-m", "tests.support.killing_at_each_step", work, home]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 10
