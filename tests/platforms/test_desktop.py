"""A real window, and real key events for another program."""

import subprocess
import sys

import pygame
import pytest

from benchmarks.desktop import running
from game.ui.window import is_visible, window_surface
from gestures.io.children import child_environment
from tests.support.programs import FLEXBEAT
from tests.support.simulation import performed, simulator, write_csv
from tests.support.user import game_session

pytestmark = [pytest.mark.platform, pytest.mark.slow]


def test_a_new_player_calibrates_and_plays_in_a_window_that_fits(desktop):
    with game_session() as user:
        (width, height), *_ = pygame.display.get_desktop_sizes()
        assert (
            is_visible()
            and window_surface().width < width
            and window_surface().height <= height - 100
        )
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.wait(1)
        user.create_player("Zoë")
        user.calibrate()
        user.menus.activities.pick("1")
        user.wait_until("Saved to your results", seconds=400)
        assert user.player.history.plays()[0].hits >= 14


def test_control_presses_keys_in_another_program(other_game, model, tmp_path, monkeypatch):
    model.save(tmp_path / "m")
    file = write_csv(tmp_path / "r.csv", performed(("fist", "open") * 40, gap=1.5, hold=1.5))
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")  # so that its window does not take the focus
    command = [*FLEXBEAT, "control", "--model", tmp_path / "m", "--source", f"replay:{file}"]
    command += ["--map", "fist=left", "--map", "open=w", "--countdown", "0"]
    with running(command, env=child_environment(), stdin=subprocess.DEVNULL):
        seen = set()
        while len(seen) < 4:
            seen.add(other_game())
    assert seen == {"down left", "up left", "down w", "up w"}


def test_a_key_is_let_go_when_its_program_is_killed(other_game):
    program = (
        "import time\nfrom game.system.key_output.keyboard import Keyboard\n"
        "keyboard = Keyboard()\nkeyboard.set_key('space', True)\n"
        "while True:\n    keyboard.keep_alive()\n    time.sleep(0.05)"
    )
    with running(
        [sys.executable, "-c", program], env=child_environment(), stdin=subprocess.DEVNULL
    ) as holder:
        assert other_game() == "down space"
        holder.kill()
        assert other_game() == "up space"
