"""Advice names the right option. `programs.flexbeat` checks that every one it names exists."""

import numpy as np
import pytest

from gestures.sources.simulated_typist import SimulatedTypist
from tests.support.programs import flexbeat
from tests.support.simulation import write_csv


@pytest.mark.parametrize(("option", "value"), [("--at-rate", 5000), ("--at-channels", 99)])
def test_an_impossible_study_blames_the_option_that_was_given(option, value, tmp_path):
    typing = SimulatedTypist(np.random.default_rng(0)).record("as" * 12)
    file = write_csv(tmp_path / "keys.csv", typing)
    assert option in flexbeat("type", "study", file, option, value, fails=True).stderr
