"""Text that comes from a file, on its way to the terminal or into a file's name."""

import io
import json
import sys
import unicodedata
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.cli.terminal import PlainStream
from game.system.folders import file_name
from tests.support.made_files import EMG_NAMES, saved, session
from tests.support.programs import flexbeat

TITLE = "\x1b]0;mine\x07\x9b2J"


def controls_in(text):
    return {each for each in text if unicodedata.category(each) == "Cc"} - {"\n", "\t"}


@pytest.mark.slow
def test_no_command_prints_a_files_escape_codes(tmp_path, model):
    model.save(tmp_path / "plain")
    signal, labels = session()
    labels = [label.replace("fist", f"fist{TITLE}") for label in labels]
    name = "a.csv" if sys.platform == "win32" else f"a{TITLE}.csv"
    file = saved(tmp_path / name, signal, labels, header=[*EMG_NAMES, "label"])
    for done in (
        flexbeat("inspect", file),
        flexbeat("train", file, "--out", tmp_path / "model"),
        flexbeat("predict", tmp_path / "model", file),
        flexbeat("adapt", tmp_path / "plain", file, "--out", tmp_path / "new", fails=True),
    ):
        assert "]0;mine" in done.stdout + done.stderr
        assert not controls_in(done.stdout + done.stderr)


@given(st.text(st.characters(max_codepoint=255) | st.characters()))
def test_any_text_is_harmless_and_json_keeps_its_meaning(text):
    PlainStream(plain := io.StringIO()).write(f"<{text}>".replace("\n", ""))
    PlainStream(as_json := io.StringIO()).write(json.dumps(text, ensure_ascii=False))
    assert not controls_in(plain.getvalue())
    assert json.loads(as_json.getvalue()) == text


@pytest.mark.parametrize(
    ("player", "words"),
    [("किरण", "किरण"), ("สมศักดิ์", "สมศักดิ์"), ("علی\u200cرضا", "علی\u200cرضا"), ("../A: b?", "A-b")],
)
def test_a_files_name_keeps_the_players_spelling(player, words):
    assert file_name(player, date(2026, 1, 2)) == f"flexbeat-{words}-2026-01-02"
