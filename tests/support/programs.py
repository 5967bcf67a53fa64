"""Running Flexbeat, and the programs around it, as a user would."""

import subprocess
import sys
import time
from pathlib import Path

from gestures.io.pipes import child_environment
from tests.support import fork_server

ROOT = Path(__file__).parents[2]
FLEXBEAT = [sys.executable, "-m", "game"]


def flexbeat(*arguments, fails=False):
    done = subprocess.run(
        [*fork_server.command("game"), *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env=child_environment(),
        timeout=180,
        stdin=subprocess.DEVNULL,
    )
    assert "Traceback" not in done.stderr and "fault of its own" not in done.stderr, done.stderr
    assert (done.returncode != 0) == fails, done.stderr
    return done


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
