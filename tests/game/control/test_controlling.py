"""The command and the screens. Keys are real, on a display of the tests' own."""

import json
import signal
import subprocess
import sys
import time
from contextlib import closing
from functools import partial

import pygame
import pytest

from benchmarks.desktop import running
from calibration.profiles.bindings import Binding, Mode
from game.system.key_output.actions import KEYS
from game.system.key_output.keyboard import Keyboard
from tests.support.programs import FLEXBEAT, ROOT, flexbeat, wait_for
from tests.support.simulation import GESTURES, performed, write_csv


@pytest.fixture
def command(model, tmp_path):
    model.save(tmp_path / "kim.model")

    def build(recording, *maps):
        source = f"replay:{write_csv(tmp_path / 'r.csv', recording)}"
        options = [word for each in maps for word in ("--map", each)]
        return ["control", "--model", tmp_path / "kim.model", "--source", source, *options]

    return build


@pytest.fixture
def server(xvfb):
    from Xlib.display import Display

    with closing(Display(xvfb)) as display:
        yield display


def keys_down(server):
    return sum(byte.bit_count() for byte in server.query_keymap())


def test_a_dry_run(command):
    done = flexbeat(
        *command(performed().cut(0, 3100), "fist=space:tap", "extension=right"), "--dry-run"
    )
    lines = [line.split() for line in done.stdout.splitlines()]
    assert [line[1:] for line in lines] == [
        [way, key] for key in ("space", "right") for way in ("down", "up")
    ]
    assert [float(line[0]) for line in lines] == pytest.approx([2.3, 2.4, 14.3, 15.5], abs=0.4)


def test_events_as_json_lines(command):
    events = [
        json.loads(line) for line in flexbeat(*command(performed()), "--json").stdout.splitlines()
    ]
    assert [(e["edge"], e["gesture"]) for e in events] == [
        (edge, gesture) for gesture in GESTURES for edge in ("start", "end")
    ]


def test_with_no_display_it_says_what_to_do(command):
    assert "--dry-run" in flexbeat(*command(performed()), fails=True).stderr


@pytest.mark.slow
def test_a_replay_steers_another_program(command, xvfb):
    steering = performed(("flexion", "extension", "fist", "open") * 2, hold=1, gap=1)
    maps = ("flexion=left", "extension=right", "fist=space:tap", "open=w")
    other = [sys.executable, ROOT / "tests/support/other_game.py"]
    with running(other, stdout=subprocess.PIPE, text=True) as game:
        assert game.stdout.readline() == "ready\n"
        flexbeat(*command(steering, *maps), "--countdown", 1)
        game.terminate()
        seen = [line.split() for line in game.stdout]
    pressed = [key for _, key in seen[::2]]
    assert seen == [[way, key] for key in pressed for way in ("down", "up")]
    # A busy machine may stall, and then a gesture is rightly dropped.
    expected = iter(["left", "right", "space", "w"] * 2)
    assert len(set(pressed)) == 4 and all(key in expected for key in pressed)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL", "SIGSTOP"])
def test_no_key_stays_down_however_the_program_is_stopped(command, server, name):
    arguments = command(performed(("fist",) * 8, hold=6, gap=1), "fist=w")
    # A shell starts a job in the background with SIGINT ignored, and its children inherit that.
    as_usual = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    started = [*FLEXBEAT, *arguments, "--countdown", "0"]
    with running(started, cwd=ROOT, preexec_fn=as_usual) as control:
        wait_for(lambda: keys_down(server), 90)
        control.send_signal(getattr(signal, name))
        wait_for(lambda: not keys_down(server))
        if name in ("SIGINT", "SIGTERM"):
            assert control.wait(30) == 0
        control.kill()


def test_every_key_and_the_mouse_reach_x11_and_an_exception_lets_go(server):
    def pointer():
        return server.screen().root.query_pointer()

    start = pointer().root_x
    with pytest.raises(ZeroDivisionError), Keyboard() as keyboard:
        for key in (*KEYS, "left-click"):
            keyboard.set_key(key, True)
        keyboard.move(-25, 0)
        wait_for(lambda: keyboard.keep_alive() or pointer().root_x == start - 25)
        assert (keys_down(server), bool(pointer().mask & 256)) == (len(KEYS), True)
        raise ZeroDivisionError
    assert (keys_down(server), pointer().mask) == (0, 0)


def test_keys_are_let_go_even_if_their_process_is_killed(server):
    with Keyboard(["w"]) as keyboard:
        keyboard.set_key("w", True)
        wait_for(lambda: keyboard.keep_alive() or keys_down(server))
        keyboard._child.kill()
    assert not keys_down(server)


def test_bindings_are_edited_on_screen_and_kept(at_home):
    user = at_home
    user.go(
        "Other games", "One button", "Key: Bend in", "W", "How: Bend in", "Key: Fist", "Nothing"
    )
    user.go("Key: Open hand", "More", "Lock", "Start")
    assert "no display" in user.screen()
    saved = user.app.store.profile_named("Kim").setups["My keys"].bindings
    assert {g: b for g, b in saved.items() if g != "extension"} == {
        "flexion": Binding("w", Mode.TAP),
        "open": Binding("lock"),
    }
    lines = flexbeat("control", "--profile", "Kim", "--source", "sim:slips=0,seed=1", "--dry-run")
    assert [line.split()[1:] for line in lines.stdout.splitlines()[:2]] == [["wake"], ["down", "w"]]


def test_control_from_the_menu_counts_down_pauses_and_stops(server, at_home):
    user, number = at_home, at_home.model.gestures.index("fist") + 1
    user.stream.set_autoplay(False)
    user.go("Other games", "One button", "Start")
    assert "Keys off" in user.wait_until("twice to wake")
    user.click("Turn on")
    assert "On in 5" in user.wait_until("Click your game")
    assert pygame.display.get_surface().width < 500
    user.wait_until("Keys on")

    def until(condition):
        wait_for(lambda: user.step() or time.sleep(0.01) or condition())

    for ending in ("Pause", "Stop"):
        user.press(pygame.K_0 + number)
        until(lambda: keys_down(server))
        assert "Fist: Space" in user.screen()
        user.click(ending)
        until(lambda: not keys_down(server))
        if ending == "Pause":
            user.release(pygame.K_0 + number)
            user.wait_until("Turn on")
            user.click("Turn on")
            user.wait_until("Keys on")
    assert "Control other games" in user.screen()
    assert pygame.display.get_surface().width > 1000
