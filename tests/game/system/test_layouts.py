"""Real keys into a real text editor, on keyboards that are not American."""

import subprocess
import time
from unittest.mock import Mock

import pytest

from game.system.key_output.backends.x11 import Layout, connect
from game.system.key_output.keyboard import Keyboard
from game.typing.free_text import TextSender
from tests.conftest import require_program
from tests.support.programs import wait_for

pytestmark = pytest.mark.slow

KEYS = "azqwmy1.,;'/-=[@éüß€ñ"
TEXT = "lazy zoë's quay, Ärger. ж\nmow"


def set_layout(*words):
    require_program("setxkbmap", "x11-xkb-utils")
    subprocess.run(["setxkbmap", *words], check=True)


def tap(keyboard, *keys):
    for key in keys:
        keyboard.set_key(key, True)
        keyboard.set_key(key, False)


@pytest.mark.parametrize("layout", ["us", "fr", "de", "de,us"])
def test_keys_and_free_text_come_out_as_meant(xvfb, editor, layout):
    set_layout(layout)
    with Keyboard() as keyboard:
        tap(keyboard, *KEYS)
        sender = TextSender(keyboard, "")
        for second in range(2 * len(TEXT)):
            sender.update(TEXT, second)
        assert editor(keyboard) == KEYS + TEXT


def test_a_change_of_layout_and_caps_lock_change_nothing(xvfb, editor):
    from game.system.key_output.backends.x11 import open_output

    output = open_output()
    for layout in ("fr", "de", "ru"):
        set_layout(layout)
        for character in "azy.":
            output.write(character)
        time.sleep(0.5)  # the editor reads a key by the layout that there is when it gets to it
    set_layout("de")
    subprocess.run(["xdotool", "key", "Caps_Lock"], check=True)
    output.write("z")
    assert editor(output) == "azy." * 3 + "z"
    output.close()


def test_the_wheel_and_the_middle_reach_another_program(xvfb):
    from Xlib import X

    display, seen = connect(), []
    root = display.screen().root
    root.change_attributes(event_mask=X.ButtonPressMask)
    display.sync()
    with Keyboard() as keyboard:
        keyboard.move(-90, 40)
        keyboard.centre()
        keyboard.scroll(0, 2)
        keyboard.scroll(-1, 0)
        while len(seen) < 3:
            wait_for(display.pending_events)
            event = display.next_event()
            seen += [(event.detail, event.root_x, event.root_y)] * (event.type == X.ButtonPress)
    display.close()
    assert seen == [(5, 640, 360), (5, 640, 360), (6, 640, 360)]


def test_under_wayland_the_layout_is_taken_from_xwayland(xvfb, monkeypatch):
    from game.system.key_output.backends import uinput

    set_layout("fr")
    monkeypatch.setattr("fcntl.ioctl", Mock())
    monkeypatch.setattr(uinput.Uinput, "_report", report := Mock())
    tap(uinput.Uinput(-1, Layout(display := connect())), "a", "1")
    display.close()
    sent = [call.args[0][1:] for call in report.mock_calls]
    assert sent == [(16, 1), (16, 0), (42, 1), (2, 1), (2, 0), (42, 0)]
