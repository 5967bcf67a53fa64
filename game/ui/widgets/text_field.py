"""One line of typed text."""

from dataclasses import dataclass

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box

_SIZE = 32


@dataclass
class TextField:
    box: Box
    hint: str
    limit: int
    text: str = ""

    def handle(self, event: pygame.Event) -> bool:
        """Whether the event was typing."""
        if event.type == pygame.TEXTINPUT:
            self.text = (self.text + event.text)[: self.limit]
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_BACKSPACE:
            self.text = self.text[:-1]
        else:
            return event.type == pygame.KEYDOWN and event.key == pygame.K_SPACE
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
