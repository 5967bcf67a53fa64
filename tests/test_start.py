"""start.py's care of its environment. CI runs the real install; here a stand-in does."""

import shutil
import subprocess
import sys
import venv

import pytest

import start


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An environment that start.py has installed into, which holds a library."""

    def make_without_pip(command, **options):
        if command[1:3] == ["-m", "venv"]:
            return venv.create(command[3], symlinks=sys.platform != "win32")
        return run(command, **options)

    run, folder = subprocess.run, tmp_path / "env"
    monkeypatch.setenv("FLEXBEAT_VENV", str(folder))
    monkeypatch.setattr(subprocess, "run", make_without_pip)
    monkeypatch.setattr(start, "fingerprint", lambda *_: "unchanged")
    monkeypatch.setattr(start, "install", lambda *_: None)
    start.installed_python(to_test=False)
    (folder / "lib" / "library").touch()
    return folder


@pytest.fixture
def other_python(folder):
    """The environment now belongs to a Python that has been removed."""
    (folder / "pyvenv.cfg").unlink()
    for python in folder.glob("*/python*"):
        if not python.is_dir():
            python.unlink()


def test_playing_installs_the_library_of_every_sensor(folder, monkeypatch):
    asked = []
    monkeypatch.setattr(start, "install", lambda python, build, extras: asked.append(extras))
    start.installed_python(to_test=False)
    assert not asked
    monkeypatch.setattr(start, "fingerprint", lambda *_: "updated")
    start.installed_python(to_test=False)
    assert set(asked[0].split(",")) == {"brainflow", "lsl", "mindrove"}
    assert (folder / "lib" / "library").exists()


def test_another_python_rebuilds_the_environment(folder, monkeypatch):
    which = start.which_python
    monkeypatch.setattr(
        start, "which_python", lambda python: b"3.15" if folder in python.parents else which(python)
    )
    python = start.installed_python(to_test=False)
    assert which(python) and not (folder / "lib" / "library").exists()
    assert list(folder.parent.glob("env*")) == [folder]


@pytest.mark.usefixtures("other_python")
def test_a_rebuild_that_fails_puts_the_environment_back(folder, monkeypatch, capsys):
    def offline(*_):
        raise subprocess.CalledProcessError(1, "pip")

    monkeypatch.setattr(start, "install", offline)
    assert start.main([]) == 1 and "internet" in capsys.readouterr().err
    assert (folder / "lib" / "library").exists() and list(folder.parent.glob("env*")) == [folder]


@pytest.mark.usefixtures("other_python")
def test_what_a_killed_rebuild_left_is_cleared(folder):
    left = shutil.copytree(folder, folder.with_name("env-replaced"))
    assert start.which_python(start.installed_python(to_test=False)) and not left.exists()


@pytest.mark.usefixtures("other_python")
@pytest.mark.parametrize("foreign", ["env/letter.txt", "env-replaced/letter.txt", ""])
def test_a_folder_that_is_not_only_our_environment_is_never_deleted(folder, foreign, capsys):
    if foreign:
        (file := folder.parent / foreign).parent.mkdir(exist_ok=True)
        file.touch()
    else:
        (folder / "flexbeat-installed.txt").unlink()
    before = set(folder.parent.rglob("*"))
    assert start.main([]) == 1 and "FLEXBEAT_VENV" in capsys.readouterr().err
    assert set(folder.parent.rglob("*")) == before
