"""Data that the Microsoft Store's Python has hidden in its package.

The folders are staged, as Wine redirects nothing. Away from Windows, sh stands in for cmd.exe.
"""

import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from click.testing import CliRunner

from calibration.profiles import transfer
from calibration.profiles.store import Store
from calibration.storage import location
from game.cli import flexbeat
from gestures import FlexbeatError
from tests.support.history import play


class Killed(BaseException):
    pass


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The usual data folder, which is not there yet."""

    def run_in_sh(command, *paths, cwd=None):
        command = command.replace("if not exist {1}", "test -e {1} ||").replace("move", "mv")
        subprocess.run(["sh", "-c", command.format('"$0"', '"$1"'), *paths], cwd=cwd, check=True)

    (local := tmp_path / "Zoë & Al 100% (2)").mkdir()
    folder = local / "flexbeat"
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_: folder)
    monkeypatch.delenv("FLEXBEAT_HOME")
    if sys.platform != "win32":
        monkeypatch.setattr(location, "run_in_cmd", run_in_sh)
        monkeypatch.setattr(location, "sys", type("Windows", (), {"platform": "win32"}))
    return folder


def hidden(folder, version="3.12"):
    package = f"PythonSoftwareFoundation.Python.{version}_qbz5n2kfra8p0"
    return folder.parent / "Packages" / package / "LocalCache" / "Local" / "flexbeat"


def fill(folder, name):
    with Store(folder) as store:
        store.history(store.create_profile(name)).add(play(1))
        store.set_setting("armband", name)
    (folder / "songs" / f"song-{name}").mkdir(parents=True)
    (folder / "songs" / f"song-{name}" / "sound.ogg").write_text(name)
    (folder / "levels").mkdir()
    (folder / "levels" / "mine.txt").write_text(name)


def start():
    return CliRunner().invoke(flexbeat, ["profiles"], catch_exceptions=False)


def assert_holds_only(folder, names):
    with Store(folder) as store:
        plays = {each.name: len(store.history(each).plays()) for each in store.profiles()}
    assert plays == dict.fromkeys(names, 1)
    for files in ("levels/*", "songs/*/*"):
        assert sorted(file.read_text() for file in folder.glob(files)) == names
    assert not [*folder.glob(f"{location.ARRIVED}*"), *folder.parent.glob("Packages/*/*/*/*")]


@pytest.mark.platform
def test_the_folder_is_made_by_a_program_that_windows_does_not_redirect(folder, monkeypatch):
    monkeypatch.setattr(os, "mkdir", None)
    assert location.data_folder() == folder and folder.is_dir()


@pytest.mark.platform
def test_hidden_data_is_moved_whole(folder):
    fill(hidden(folder), "Kim")
    assert "Kim" in start().output
    assert_holds_only(folder, ["Kim"])
    with Store() as store:
        assert store.setting("armband") == "Kim"


@pytest.mark.platform
def test_the_players_of_several_pythons_come_together(folder):
    for place, name in ((folder, "Ann"), (hidden(folder), "Kim"), (hidden(folder, "3.13"), "Lee")):
        fill(place, name)
    start()
    assert_holds_only(folder, ["Ann", "Kim", "Lee"])
    assert (folder / "levels" / "mine.txt").read_text() == "Ann"


def test_data_that_cannot_be_moved_is_left_whole_and_nothing_starts_afresh(folder, monkeypatch):
    fill(hidden(folder), "Kim")
    monkeypatch.setattr(location, "run_in_cmd", lambda *_, **__: False)
    with pytest.raises(FlexbeatError, match="Close other copies"):
        start()
    assert not folder.exists() and (hidden(folder) / "flexbeat.sqlite3").exists()


def test_a_second_store_that_cannot_be_read_is_kept(folder):
    fill(folder, "Ann")
    with Store(hidden(folder)) as store:
        store.database.rows("PRAGMA user_version = 999")
    with pytest.raises(FlexbeatError, match="cannot be brought in"):
        start()
    assert len(list(folder.glob(f"{location.ARRIVED}*/flexbeat.sqlite3"))) == 1


@pytest.mark.slow
def test_an_end_after_any_step_loses_and_doubles_nothing(folder, monkeypatch):
    def fatal(step, steps, last):
        def run(*arguments, **options):
            result = step(*arguments, **options)
            if next(steps) == last:
                raise Killed
            return result

        return run

    for last in count():
        fill(folder, "Ann")
        fill(hidden(folder), "Kim")
        with monkeypatch.context() as patch:
            steps = count()
            for owner, name in (
                (location, "run_in_cmd"),
                (transfer, "import_profile"),
                (Path, "rename"),
                (os, "rmdir"),
            ):
                patch.setattr(owner, name, fatal(getattr(owner, name), steps, last))
            try:
                start()
                break
            except Killed:
                pass
        start()
        assert_holds_only(folder, ["Ann", "Kim"])
        shutil.rmtree(folder)
    assert last >= 6
