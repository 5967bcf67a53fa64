"""Advice names options that exist, and the right ones."""

import ast
import re

import numpy as np
import pytest

from game.cli import flexbeat as root_command
from gestures.sources.simulated_typist import SimulatedTypist
from tests.support.programs import ROOT, flexbeat
from tests.support.simulation import write_csv


def options_of(command):
    own = {
        name for parameter in command.params for name in parameter.opts + parameter.secondary_opts
    }
    return own.union(*map(options_of, getattr(command, "commands", {}).values()))


def test_every_option_that_a_message_names_exists():
    files = [
        f for package in ("game", "calibration", "gestures") for f in (ROOT / package).rglob("*.py")
    ]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    texts = (n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))
    named = {option for text in texts for option in re.findall(r"(?<![\w-])--[a-z][a-z-]+", text)}
    assert len(named) > 30
    assert named - options_of(root_command) == {"--help", "--force-reinstall"}  # that is pip's


@pytest.mark.parametrize(("option", "value"), [("--at-rate", 5000), ("--at-channels", 99)])
def test_an_impossible_study_blames_the_option_that_was_given(option, value, tmp_path):
    typing = SimulatedTypist(np.random.default_rng(0)).record("as" * 12)
    file = write_csv(tmp_path / "keys.csv", typing)
    assert option in flexbeat("type", "study", file, option, value, fails=True).stderr
