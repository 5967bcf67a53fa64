"""A screen that asks for a name."""

from abc import abstractmethod

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context, GestureUse, Screen
from game.ui.widgets.text_field import TextField
from gestures.errors import FlexbeatError


class NamingScreen(Screen):
    takes_text = True
    gesture_use = GestureUse.TRYING  # a twitch must not close it while someone types

    def __init__(self, context: Context, field: TextField) -> None:
        super().__init__(context)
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
        self.field.draw(canvas, self.context.clock())
        x, y, width, height = self.field.box
        canvas.text(
            self._mistake, (x, y + height + 24), 21, theme.CORAL, anchor="midleft", width=width
        )
