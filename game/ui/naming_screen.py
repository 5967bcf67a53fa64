"""A screen that asks for a name."""

from abc import abstractmethod
from typing import TYPE_CHECKING

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Screen
from game.ui.widgets.text_field import TextField
from gestures.errors import FlexbeatError

if TYPE_CHECKING:
    from game.app.app import App


class NamingScreen(Screen):
    takes_text = True

    def __init__(self, app: "App", field: TextField) -> None:
        super().__init__(app)
        self.field = field
        self._mistake = ""

    @abstractmethod
    def accept(self, name: str) -> None:
        """Use the name, or raise a `FlexbeatError` that says what is wrong with it."""

    def submit(self) -> None:
        try:
            self.accept(" ".join(self.field.text.split()))
        except FlexbeatError as error:
            self._mistake = str(error)

    def handle(self, event: pygame.Event) -> None:
        if self.field.handle(event):
            self._mistake = ""
        else:
            super().handle(event)

    def draw_field(self, canvas: Canvas) -> None:
        self.field.draw(canvas, self.app.clock())
        x, y, width, height = self.field.box
        canvas.text(
            self._mistake, (x, y + height + 24), 21, theme.CORAL, anchor="midleft", width=width
        )
