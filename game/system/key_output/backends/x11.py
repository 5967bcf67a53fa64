"""Keys through X11's XTEST, which changes the server's own key state as a keyboard does, and which
keys of an X server's keyboard make a character."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from game.system.key_output.actions import CLICKS
from game.system.key_output.backends.held_keys import HeldKeys
from game.system.key_output.backends.scan_codes import LINUX
from game.system.key_output.keyboard import OutputError

KEYCODE_OFFSET = 8  # from Linux's number
_SHIFT, _ALT_GR = 0xFFE1, 0xFE03
_UNICODE = 0x01000000
_GROUP_BITS = 13

_BUTTONS = dict(zip(CLICKS, (1, 3, 2), strict=True))
_WHEEL_UP, _WHEEL_DOWN, _WHEEL_LEFT, _WHEEL_RIGHT = 4, 5, 6, 7
_SYMBOLS = {
    "enter": "Return",
    "backspace": "BackSpace",
    "pageup": "Prior",
    "pagedown": "Next",
    "shift": "Shift_L",
    "ctrl": "Control_L",
    "alt": "Alt_L",
    "super": "Super_L",
    "space": "space",
}
_CAPS_LOCK = 0xFFE5
_LOOK_UP_SECONDS = 0.2  # for a program to find what the last borrowed key meant


class Layout:
    """It follows the user's switching between layouts."""

    def __init__(self, display: Any) -> None:
        self._display = display
        self._rows: dict[int, list[int]] = {}

    @property
    def rows(self) -> dict[int, list[int]]:
        """Keycode -> its symbols."""
        display, first = self._display, self._display.display.info.min_keycode
        while display.pending_events():  # only news of another layout is ever sent to us
            display.next_event()
            self._rows = {}
        if not self._rows:
            count = display.display.info.max_keycode - first + 1
            self._rows = dict(
                enumerate(map(list, display.get_keyboard_mapping(first, count)), first)
            )
        return self._rows

    def state(self) -> int:
        """The modifiers that are on, and which of several layouts is in use."""
        return int(self._display.screen().root.query_pointer().mask)

    def code_of(self, symbol: int, column: int = 0) -> int | None:
        return next((c for c, row in self.rows.items() if row[column:][:1] == [symbol]), None)

    def strokes(self, character: str) -> list[int] | None:
        """Keycodes, with Shift and AltGr first if it needs them. None if no key makes it."""
        group = self.state() >> _GROUP_BITS & 3
        shift, alt_gr = self.code_of(_SHIFT), self.code_of(_ALT_GR)
        levels = {2 * group: [], 2 * group + 1: [shift]} if group < 2 else {}
        # Where there are several layouts, the columns for AltGr are not in fixed places.
        if all(row[2:3] in ([], [0], row[:1]) for row in self.rows.values()):
            levels |= {4: [alt_gr], 5: [alt_gr, shift]}
        for column, modifiers in levels.items():
            codes = [*modifiers, self.code_of(symbol_of(character), column)]
            if all(codes):
                return [code for code in codes if code]
        return None


def symbol_of(character: str) -> int:
    is_own_number = ord(character) < 0x100 or character == "\N{EURO SIGN}"
    return ord(character) + (0 if is_own_number else _UNICODE)


def connect() -> Any:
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


class X11:
    route = "X11"

    def __init__(self, display: Any) -> None:
        self._display, self._layout = display, Layout(display)
        self._keys = HeldKeys(self._codes_of, self._send_key)
        self._borrowed: list[int] = []

    def set_key(self, key: str, down: bool) -> None:
        if key in _BUTTONS:
            self._send_button(_BUTTONS[key], down)
        else:
            self._keys.set_key(key, down)

    def repeat(self, key: str) -> None:
        """The server repeats a held key itself."""

    def write(self, character: str) -> None:
        from Xlib import X

        caps_lock = self._layout.code_of(_CAPS_LOCK) if self._layout.state() & X.LockMask else None
        around = [caps_lock] if caps_lock else []
        for codes in (around, self._layout.strokes(character) or self._borrow(character), around):
            self._keys.tap(codes)

    def move(self, right: int, down: int) -> None:
        from Xlib import X

        self._fake(X.MotionNotify, detail=True, x=right, y=down)  # True: relative

    def centre(self) -> None:
        from Xlib import X

        screen = self._display.screen()
        self._fake(X.MotionNotify, 0, x=screen.width_in_pixels // 2, y=screen.height_in_pixels // 2)

    def scroll(self, right: int, down: int) -> None:
        turns = {_WHEEL_UP: -down, _WHEEL_DOWN: down, _WHEEL_LEFT: -right, _WHEEL_RIGHT: right}
        for button, count in turns.items():
            for is_down in (True, False) * count:
                self._send_button(button, is_down)

    def close(self) -> None:
        time.sleep(_LOOK_UP_SECONDS if self._borrowed else 0)
        for code in self._borrowed:
            self._display.change_keyboard_mapping(code, [(0, 0)])
        self._display.sync()
        self._display.close()

    def _codes_of(self, key: str) -> list[int]:
        from Xlib import XK

        if len(key) > 1:
            symbol = XK.string_to_keysym(_SYMBOLS.get(key, key.title()))
            moved = self._layout.code_of(symbol) if symbol else None  # a layout may move it
            return [moved or LINUX[key] + KEYCODE_OFFSET]
        if strokes := self._layout.strokes(key):
            return strokes
        # A layout with no Latin letters still has the key in its place, for games and shortcuts.
        return (
            [LINUX[key] + KEYCODE_OFFSET] if key in LINUX and key.isalpha() else self._borrow(key)
        )

    def _borrow(self, character: str) -> list[int]:
        """Put it on a key that has no use. It stays there, as programs look a key up later."""
        unused = [code for code, row in self._layout.rows.items() if not any(row)]
        free = unused[::-1] or [code for code in self._borrowed if code not in self._keys]
        for code in free[:1]:
            self._borrowed = [*(each for each in self._borrowed if each != code), code]
            self._display.change_keyboard_mapping(code, [(symbol_of(character),) * 2])
            self._display.sync()
        return free[:1]

    def _send_key(self, code: int, down: bool) -> None:
        from Xlib import X

        self._fake(X.KeyPress if down else X.KeyRelease, code)

    def _send_button(self, button: int, down: bool) -> None:
        from Xlib import X

        self._fake(X.ButtonPress if down else X.ButtonRelease, button)

    def _fake(self, kind: int, detail: int, **place: int) -> None:
        self._display.xtest_fake_input(kind, detail, **place)
        self._display.sync()


def open_output() -> X11:
    display = connect()
    if not display.has_extension("XTEST"):
        raise OutputError(
            "This X server has no XTEST extension. Enable it, or use another display."
        )
    return X11(display)


@contextmanager
def keeping_focus() -> Iterator[None]:
    """Give the keyboard back to the window that had it, after one of ours has opened."""
    try:
        display = connect()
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
