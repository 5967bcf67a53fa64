"""A fault of Flexbeat's own is told on screen, with a report that holds nothing personal."""

import subprocess
import sys

import pytest

from calibration.storage.location import data_folder
from game import cli
from game.system.crashes import REPORT_NAME, report_of, watching_for_sudden_death
from game.system.folders import output_folder
from gestures.io.children import child_environment
from tests.support.programs import ROOT

pytestmark = pytest.mark.platform


def test_the_screen_saves_a_report_without_names_or_paths(at_home, tmp_path):
    def fail(*_):
        try:
            (tmp_path / "Kim's results").read_text()
        except OSError as error:
            raise KeyError("Kim") from error

    app = at_home.app
    app.screen.draw = fail
    app._guarded(app.frame)
    assert "nothing that you did" in at_home.screen()
    at_home.go("Save a report", "Save here")
    report = (output_folder() / REPORT_NAME).read_text("utf-8")
    assert all(part in report for part in ("KeyError", "FileNotFoundError", "game/app/app.py:"))
    assert not any(part in report for part in ("Kim", tmp_path.name, ROOT.as_posix(), "\\"))
    at_home.go("OK", "Carry on")
    assert "Who is playing" in at_home.screen()


def test_code_in_a_persons_own_folder_is_named_without_it():
    with pytest.raises(ZeroDivisionError) as caught:
        exec(compile("1 / 0", r"C:\Users\Kim\game\env\Lib\site-packages\bleak\exc.py", "exec"))
    assert "  bleak/exc.py:1 in" in (report := report_of(caught.value)) and "Kim" not in report


def test_a_sudden_end_is_reported_once_at_the_next_start(store):
    program = (
        "import os\nfrom game.system.crashes import watching_for_sudden_death\n"
        "with watching_for_sudden_death():\n    os.abort()"
    )
    subprocess.run([sys.executable, "-c", program], env=child_environment(), capture_output=True)
    with watching_for_sudden_death() as report:
        assert "Fatal Python error: Aborted" in report
    with watching_for_sudden_death() as report:
        assert report == ""
    assert list(data_folder().glob("dying-*")) == []


def test_a_fault_before_the_first_screen_gets_a_window_when_there_is_no_terminal(monkeypatch):
    shown = []
    monkeypatch.setattr("game.app.failures.is_visible", lambda: True)
    monkeypatch.setattr("game.app.failures.ask", lambda heading, *_: shown.append(heading) or True)
    monkeypatch.setattr(cli, "launch", lambda _: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["flexbeat"])
    monkeypatch.setattr(sys, "stderr", None)
    with pytest.raises(SystemExit):
        cli.main()
    assert shown == ["Something went wrong", "Report saved"]
    assert "ZeroDivisionError" in (output_folder() / REPORT_NAME).read_text("utf-8")
