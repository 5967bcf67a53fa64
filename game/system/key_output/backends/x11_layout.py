"""Which keys of an X server's keyboard make a character."""

import os
from typing import Any

from game.system.key_output.keyboard import OutputError

KEYCODE_OFFSET = 8  # from Linux's number
_SHIFT, _ALT_GR = 0xFFE1, 0xFE03
_UNICODE = 0x01000000
_GROUP_BITS = 13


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
