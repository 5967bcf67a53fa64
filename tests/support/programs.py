"""Running Flexbeat, and the programs around it, as a user would."""

import re
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from unittest.mock import patch

import click
from click.testing import CliRunner

from game import cli
from gestures.io.children import child_environment

ROOT = Path(__file__).parents[2]
FLEXBEAT = [sys.executable, "-m", "game"]
OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]+")


def flexbeat(*arguments, fails=False):
    """Runs a command in this process, with all that `main` does about its output and errors."""
    words = ["flexbeat", *map(str, arguments)]
    with patch("sys.argv", words):
        result = CliRunner().invoke(click.command()(cli.main), catch_exceptions=False)
    return _checked(
        subprocess.CompletedProcess(words, result.exit_code, result.stdout, result.stderr), fails
    )


def flexbeat_process(*arguments, fails=False):
    """For tests of the process itself, such as its encodings, or two that run at once."""
    done = subprocess.run(
        [*FLEXBEAT, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env=child_environment(),
        timeout=180,
        stdin=subprocess.DEVNULL,
    )
    return _checked(done, fails)


def _checked(done, fails):
    assert "Traceback" not in done.stderr and "fault of its own" not in done.stderr, done.stderr
    assert (done.returncode != 0) == fails, done.stderr
    for option in set(OPTION.findall(done.stderr)) - {*done.args, "--help"}:
        assert option in _options_under(cli.flexbeat), f"the advice names no option: {done.stderr}"
    return done


def options_of(command):
    return {name for each in command.params for name in each.opts + each.secondary_opts}


@cache
def _options_under(command):
    below = getattr(command, "commands", {}).values()
    return options_of(command).union(*map(_options_under, below))


def wait_for(condition, seconds=30):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return result


def streaming(source):
    return wait_for(lambda: source.status.state == "streaming")


def collect(source, count):
    chunks = []
    wait_for(lambda: chunks.extend(source.read()) or sum(len(c.samples) for c in chunks) >= count)
    return chunks
