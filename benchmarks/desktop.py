"""An X display of our own, with a real text editor on it. It needs Xvfb, xterm and nano."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from game.system.key_output.keyboard import Keyboard

_PATIENCE_SECONDS = 60.0
_FIRST_LINE = "typed:"


@contextmanager
def running(command: list[Any], **options: Any) -> Iterator[subprocess.Popen[Any]]:
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def private_display() -> Iterator[str]:
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-nolisten", "tcp", "-noreset"]
    command += ["-screen", "0", "1280x720x24"]
    with running(command, pass_fds=[writer], stderr=subprocess.DEVNULL):
        os.close(writer)
        with os.fdopen(reader) as pipe:
            number = pipe.readline().strip()
        assert number, "Xvfb did not start"
        yield f":{number}"


@contextmanager
def text_editor(file: Path) -> Iterator[Callable[[Keyboard], str]]:
    """nano has the keyboard of `DISPLAY`. Gives a function that closes it with a keyboard, after
    whatever that has been told before, and returns what was typed."""
    from Xlib import X
    from Xlib.display import Display

    file.write_text(_FIRST_LINE, "utf-8")
    lock = file.with_name(f".{file.name}.swp")  # nano makes it once it has the terminal
    nano = ["nano", "--ignorercfiles", "--locking", "--nonewlines", "--saveonexit", "+1,99", file]
    terminal = ["xterm", "-u8", "-geometry", "130x50+0+0", "-e", *nano]
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    with (
        closing(Display()) as display,
        running(terminal, env=environment, stderr=subprocess.DEVNULL) as editor,
    ):
        display.change_keyboard_control(auto_repeat_mode=X.AutoRepeatModeOff)
        windows = display.screen().root.query_tree
        _wait_for(
            lambda: (
                lock.exists()
                and any(w.get_attributes().map_state == X.IsViewable for w in windows().children)
            )
        )

        def typed(keyboard: Keyboard) -> str:
            for key, down in (("ctrl", True), ("x", True), ("x", False), ("ctrl", False)):
                keyboard.set_key(key, down)
            editor.wait(_PATIENCE_SECONDS)
            return file.read_text("utf-8").removeprefix(_FIRST_LINE)

        yield typed


def _wait_for(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("The editor did not open. Are xterm and nano installed?")
        time.sleep(0.02)
