"""Typed or pasted text: one line of it, or several."""

import re
import unicodedata
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box, Point

_SIZE = 32
_AREA_SIZE, _LINE, _PADDING = 26, 38, 20
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass
class TextField:
    """It leaves the arrow keys to the menu."""

    box: Box
    hint: str
    limit: int
    text: str = ""

    def handle(self, event: pygame.Event) -> bool:
        """Whether the event was typing."""
        if event.type == pygame.TEXTINPUT:
            self._insert(_plain(event.text))
        elif event.type != pygame.KEYDOWN:
            return False
        elif _is_paste(event):
            self._insert(_plain(pygame.scrap.get_text()))
        elif event.key == pygame.K_BACKSPACE:
            self._erase()
        else:
            return bool(event.key == pygame.K_SPACE)
        return True

    def draw(self, canvas: Canvas, now: float) -> None:
        x, y, width, height = self.box
        canvas.box(self.box, theme.CREAM, 16)
        start, room = (x + 22, y + height / 2), width - 50
        if self.text:
            canvas.text(self.text, start, _SIZE, theme.INK, anchor="midleft", width=room)
        else:
            canvas.text(self.hint, (x + 30, start[1]), _SIZE, theme.REST_COLOUR, anchor="midleft")
        if now % 1 < 0.6:
            caret = x + 24 + min(room, canvas.text_width(self.text, _SIZE) if self.text else 0)
            canvas.box((caret, y + 16, 3, height - 32), theme.INK, 1)

    def _insert(self, text: str) -> None:
        self.text = (self.text + text)[: self.limit]

    def _erase(self) -> None:
        self.text = self.text[:-1]


class TextArea(TextField):
    """One paragraph, which wraps and scrolls. `was_cut` if not all of the last input fitted."""

    def __init__(self, canvas: Canvas, box: Box, limit: int, text: str) -> None:
        super().__init__(box, "", limit, text)
        self.caret, self.was_cut = len(text), False
        self._canvas, self._top = canvas, 0
        self._wrapped: tuple[object, list[str]] = (None, [])

    def handle(self, event: pygame.Event) -> bool:
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            x, y = self._canvas.from_pixels(event.pos)
            if not pygame.FRect(self.box).collidepoint(x, y):
                return False
            row = self._top + int((y - self.box[1] - _PADDING) // _LINE)
            self.caret = self._nearest(row, x - self.box[0] - _PADDING)
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_DELETE:
            self.text = self.text[: self.caret] + self.text[self.caret + 1 :]
        elif event.type == pygame.KEYDOWN and (to := self._moved_by(event.key)) is not None:
            self.caret = max(0, min(len(self.text), to))
        else:
            return super().handle(event)
        return True

    def draw(self, canvas: Canvas, now: float) -> None:
        self._canvas = canvas
        x, y, width, height = self.box
        lines, (row, along) = self._lines(), self._place()
        rows = int((height - 2 * _PADDING) // _LINE)
        self._top = max(0, row - rows + 1, min(self._top, row, len(lines) - rows))

        def start(row: int) -> Point:
            return x + _PADDING, y + _PADDING + _LINE * (row - self._top + 0.5)

        canvas.box(self.box, theme.CREAM, 16)
        for i, line in enumerate(lines[self._top : self._top + rows], self._top):
            canvas.text(line.rstrip(), start(i), _AREA_SIZE, theme.INK, anchor="midleft")
        if len(lines) > rows:
            each = (height - 2 * _PADDING) / len(lines)
            thumb = (x + width - 14, y + _PADDING + each * self._top, 6, each * rows)
            canvas.box(thumb, theme.REST_COLOUR, 3)
        if now % 1 < 0.6:
            left, middle = start(row)
            canvas.box((left + min(along, width - 30), middle - 15, 2, 30), theme.INK, 1)

    def _insert(self, text: str) -> None:
        fitting = text[: max(0, self.limit - len(self.text))]
        self.text = self.text[: self.caret] + fitting + self.text[self.caret :]
        self.caret += len(fitting)
        self.was_cut = fitting != text

    def _erase(self) -> None:
        before = self.text[: self.caret][:-1]
        self.text, self.caret, self.was_cut = before + self.text[self.caret :], len(before), False

    def _moved_by(self, key: int) -> int | None:
        row, along = self._place()
        if key in (pygame.K_UP, pygame.K_DOWN):
            return self._nearest(row + (1 if key == pygame.K_DOWN else -1), along)
        onward = -1 if _runs_from_the_right(self._lines()[row]) else 1
        return {
            pygame.K_LEFT: self.caret - onward,
            pygame.K_RIGHT: self.caret + onward,
            pygame.K_HOME: 0,
            pygame.K_END: len(self.text),
        }.get(key)

    def _lines(self) -> list[str]:
        if self._wrapped[0] != (wanted := (self.text, self._canvas)):
            lines = self._canvas.wrapped(self.text, self.box[2] - 3 * _PADDING, _AREA_SIZE)
            self._wrapped = wanted, lines or [""]
        return self._wrapped[1]

    def _starts(self) -> list[int]:
        return [0, *accumulate(map(len, self._lines()[:-1]))]

    def _place(self) -> tuple[int, float]:
        """The caret's row, and how far along it is."""
        starts = self._starts()
        row = bisect_right(starts, self.caret) - 1
        return row, self._along(self._lines()[row], self.caret - starts[row])

    def _along(self, line: str, letters: int) -> float:
        part = line[letters:].rstrip() if _runs_from_the_right(line) else line[:letters]
        return self._canvas.text_width(part, _AREA_SIZE) if part else 0.0

    def _nearest(self, row: int, along: float) -> int:
        lines = self._lines()
        if not 0 <= row < len(lines):
            return 0 if row < 0 else len(self.text)
        places = range(len(lines[row]) + (row == len(lines) - 1))
        letters = min(places, key=lambda i: abs(self._along(lines[row], i) - along))
        return self._starts()[row] + letters


def _is_paste(event: pygame.Event) -> bool:
    if event.key == pygame.K_INSERT:
        return bool(event.mod & pygame.KMOD_SHIFT)
    command = event.mod & (pygame.KMOD_CTRL | pygame.KMOD_META)
    # Windows sends AltGr as Ctrl and Alt, and AltGr+V is "@" on some keyboards.
    return bool(event.key == pygame.K_v and command and not event.mod & pygame.KMOD_ALT)


def _plain(text: str) -> str:
    return _UNSEEN.sub("", re.sub(r"[\t\n\r]+", " ", text))


def _runs_from_the_right(line: str) -> bool:
    directions = (unicodedata.bidirectional(letter) for letter in line if letter.isalpha())
    return next(directions, "L") != "L"
