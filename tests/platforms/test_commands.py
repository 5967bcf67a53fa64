"""The command line, with the names and the encodings that real computers have."""

import csv
import io
import json
import subprocess

import pytest

from gestures.io.children import child_environment
from tests.support.programs import FLEXBEAT, flexbeat_process
from tests.support.simulation import performed, write_csv

pytestmark = [pytest.mark.platform, pytest.mark.slow]
NAME = "Zoë Łukasz 山田"


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    """With spaces and other scripts in every path, and pipes in a legacy code page."""
    (folder := tmp_path / f"{NAME}'s files").mkdir()
    monkeypatch.setenv("FLEXBEAT_HOME", str(folder / "data folder"))
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    monkeypatch.setenv("PYTHONUTF8", "0")
    return folder


def test_a_player_is_made_plays_and_is_reported_and_carried(folder, monkeypatch, rounds):
    assert flexbeat_process("profiles", "create", NAME).stdout == f"Created {NAME}\n"
    files = [write_csv(folder / f"übung {n}.csv", each) for n, each in enumerate(rounds)]
    flexbeat_process("profiles", "import", *files, "--into", NAME)
    replay = f"replay:{write_csv(folder / 'später.csv', performed())}"
    played = flexbeat_process("play", "--headless", "--profile", NAME, "--source", replay, "--json")
    assert json.loads(played.stdout)["hits"] == 4
    flexbeat_process("report", "--out", page := folder / "отчёт.html")
    assert NAME in page.read_text("utf-8")
    flexbeat_process("profiles", "export", NAME, "--out", file := folder / "山田.flexbeat")
    monkeypatch.setenv("FLEXBEAT_HOME", str(folder / "clinic"))
    assert f"{NAME} was added, with 1 result" in flexbeat_process("profiles", "import", file).stdout
    assert NAME in flexbeat_process("profiles", "history", "Пётр", fails=True).stderr


def test_predictions_are_csv_and_a_reader_that_quits_is_no_fault(folder, model):
    model.save(model_file := folder / "модель.model")
    file = write_csv(folder / "später.csv", performed())
    command = [*FLEXBEAT, "predict", model_file, *[file] * 30]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
    with subprocess.Popen(command, env=child_environment(), **pipes) as process:
        lines = process.stdout.readline() + process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    rows = list(csv.reader(io.StringIO(lines.decode(), newline="")))
    assert [row[0] for row in rows] == ["file", str(file)]
    assert not (folder / "data folder" / "errors.log").exists()


def test_the_doctor_goes_on_however_the_ports_are_listed(monkeypatch):
    """Listing opens no port. Under Wine it fails."""
    monkeypatch.setenv("FLEXBEAT_DONGLES", "")
    monkeypatch.delenv("FLEXBEAT_PORTS")
    done = subprocess.run(
        [*FLEXBEAT, "doctor", "--source", "sim", "--seconds", "1", "--json"],
        env=child_environment(),
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert {"Bluetooth", "Signal"} < {each["subject"] for each in json.loads(done.stdout)}
