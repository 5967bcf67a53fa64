"""A screen for typing or pasting a few lines."""

from collections.abc import Callable

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from game.ui.widgets.text_field import TextArea

_FEW_LETTERS = 25  # a count of more would make a whole code seem unfinished


class TextScreen(NamingScreen):
    """`accept` gets one trimmed paragraph, which may be empty, and shows the next screen. A
    `FlexbeatError` from it is shown here. `verb` labels its button."""

    def __init__(
        self,
        context: Context,
        heading: str,
        help: str,
        text: str,
        longest: int,
        accept: Callable[[str], object],
        back: Action,
        verb: str = "Save",
    ) -> None:
        rows = min(6, 1 + longest // 70)
        self._area = TextArea(context.canvas, (96, 250, 1088, 40 + 38 * rows), longest, text)
        super().__init__(context, self._area)
        self._heading, self._help, self._accept, self._on_back = heading, help, accept, back
        self._at_first = text
        self.menu.show([back_button(self.back), Button(verb, NEXT_BOX, self.submit, primary=True)])

    def enter(self) -> None:
        pygame.key.set_repeat(500, 35)

    def leave(self) -> None:
        pygame.key.set_repeat()

    def accept(self, name: str) -> None:
        self._accept(name)

    def back(self) -> None:
        warning = "This has not been saved. Go back once more to leave it."
        if self.field.text.strip() in ("", self._at_first) or self._mistake == warning:
            self._on_back()
        else:
            self._mistake = warning

    def draw(self, canvas: Canvas) -> None:
        x, y, width, height = self.field.box
        draw_heading(canvas, self._heading)
        canvas.box((theme.MARGIN, 112, 1152, y + height - 62), theme.PANEL, 28)
        canvas.paragraph(self._help, (x, 132), width, 22, theme.MUTED)
        self.draw_field(canvas)
        left = self.field.limit - len(self.field.text)
        count, colour = f"Letters left: {left}" if left <= _FEW_LETTERS else "", theme.MUTED
        if self._area.was_cut:
            count, colour = "It is full, so the rest was left out.", theme.AMBER
        if not self._mistake:
            canvas.text(count, (x + width, y + height + 24), 21, colour, anchor="midright")
