"""Programs and scripts that were written for a release keep working."""

import subprocess
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from game.cli import flexbeat
from gestures.io.pipes import child_environment
from gestures.sources.simulated_typist import SimulatedTypist
from tests.support import fork_server
from tests.support.simulation import GESTURES, performed, write_csv

COMMANDS = Path(__file__).with_name("commands.txt").read_text().splitlines()


def test_a_script_written_against_the_released_api(tmp_path):
    write_csv(tmp_path / "gestures.csv", performed(GESTURES * 2))
    taps = SimulatedTypist(np.random.default_rng(0), slow=True).record("af" * 14, typos=False)
    write_csv(tmp_path / "taps.csv", taps)
    command = [*fork_server.command("tests.released.api_script"), tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, env=child_environment())
    assert (done.stderr, done.stdout) == ("", "It all works.\n")


@pytest.mark.parametrize("line", COMMANDS, ids=lambda line: line.partition(" -")[0])
def test_every_released_command_and_option(line):
    command, (_, *words) = flexbeat, line.split()
    for name in (word for word in words if not word.startswith("-")):
        command = command.commands[name]
    options = {option for parameter in command.params for option in parameter.opts}
    assert {word for word in words if word.startswith("-")} <= options


@pytest.mark.parametrize(
    "module",
    [
        *("benchmarks.__main__", "benchmarks.build_population", "benchmarks.fit"),
        *("benchmarks.papers.__main__", "benchmarks.speed.__main__", "benchmarks.typing.__main__"),
        *("benchmarks.typing.simulated", "tests.support.keepsake"),
    ],
)
def test_every_documented_module_can_still_be_run(module):
    assert "__main__" in Path(find_spec(module).origin).read_text("utf-8")
