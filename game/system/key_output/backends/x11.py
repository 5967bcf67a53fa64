"""Keys through X11's XTEST, which changes the server's own key state as a keyboard does."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from game.system.key_output.actions import CLICKS
from game.system.key_output.backends.scan_codes import LINUX
from game.system.key_output.keyboard import OutputError

_BUTTONS = dict(zip(CLICKS, (1, 3, 2), strict=True))
_SYMBOLS = {
    **{"enter": "Return", "backspace": "BackSpace", "pageup": "Prior", "pagedown": "Next"},
    **{"shift": "Shift_L", "ctrl": "Control_L", "alt": "Alt_L", "space": "space"},
}
_KEYCODE_OFFSET = 8  # from Linux's number


class X11:
    route = "X11"

    def __init__(self, display: Any) -> None:
        self._display = display

    def set_key(self, key: str, down: bool) -> None:
        from Xlib import XK, X

        if key in _BUTTONS:
            self._fake(X.ButtonPress if down else X.ButtonRelease, _BUTTONS[key])
            return
        symbol = ord(key) if len(key) == 1 else XK.string_to_keysym(_SYMBOLS.get(key, key.title()))
        # A layout with no Latin letters still has the key in its place.
        code = self._display.keysym_to_keycode(symbol) or LINUX[key] + _KEYCODE_OFFSET
        self._fake(X.KeyPress if down else X.KeyRelease, code)

    def move(self, right: int, down: int) -> None:
        from Xlib import X

        self._fake(X.MotionNotify, detail=True, x=right, y=down)  # True: relative

    def close(self) -> None:
        self._display.close()

    def _fake(self, kind: int, detail: int, **place: int) -> None:
        self._display.xtest_fake_input(kind, detail, **place)
        self._display.sync()


def open_output() -> X11:
    display = _connect()
    if not display.has_extension("XTEST"):
        raise OutputError(
            "This X server has no XTEST extension. Enable it, or use another display."
        )
    return X11(display)


@contextmanager
def keeping_focus() -> Iterator[None]:
    """Give the keyboard back to the window that had it, after one of ours has opened."""
    try:
        display = _connect()
    except OutputError:
        yield
        return
    from Xlib import X, error

    before = display.get_input_focus().focus
    try:
        yield
        with suppress(error.XError):
            gone = error.CatchError()  # that window may have closed
            display.set_input_focus(before, X.RevertToPointerRoot, X.CurrentTime, onerror=gone)
            display.sync()
    finally:
        display.close()


def _connect() -> Any:
    advice = "Run Flexbeat on the desktop that has the game, or try it with --dry-run."
    if not os.environ.get("DISPLAY"):
        raise OutputError(f"There is no display to send keys to. {advice}")
    try:
        from Xlib.display import Display

        return Display()
    except Exception as error:  # python-xlib's errors share no base class
        raise OutputError(
            f"The display {os.environ['DISPLAY']} cannot be used. {advice}"
        ) from error
