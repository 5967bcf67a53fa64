"""What only Windows has. Elsewhere this file is not collected."""

import subprocess
import sys

import pytest

from game.system.shortcuts import make_shortcuts
from game.ui.icon import icon_png
from gestures.io.children import child_environment

pytestmark = pytest.mark.platform


def test_a_shortcut_starts_the_python_that_has_no_console(tmp_path):
    (link,) = make_shortcuts(icon_png())
    data = link.read_bytes()
    assert "Start Menu" in link.parts and data[:8] == b"L\0\0\0\x01\x14\x02\0"
    assert b"pythonw.exe" in data.lower()
    assert all(text.encode("utf-16-le") in data for text in ("-P -m game", "flexbeat.ico"))


def test_a_child_does_not_share_our_console():
    """Closing a console ends all that share it, and the keys would then stay down."""
    program = (
        "import ctypes; title = ctypes.create_unicode_buffer(99); "
        "ctypes.windll.kernel32.GetConsoleTitleW(title, 99); print(ascii(title.value))"
    )
    parent = f"""
import ctypes, subprocess, sys
from gestures.io import children
ctypes.windll.kernel32.SetConsoleTitleW("ours")
command = [sys.executable, "-c", {program!r}]
children.child_command = lambda module: command
titles = subprocess.check_output(command), children.Child("").process.communicate()[0]
print([b"ours" in title for title in titles])
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", parent],
        stdin=subprocess.DEVNULL,
        env=child_environment(),
        creationflags=subprocess.CREATE_NEW_CONSOLE,
    )
    assert printed.strip() == b"[True, False]"
