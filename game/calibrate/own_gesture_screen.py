"""Naming a gesture of one's own."""

from collections.abc import Callable

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.screen import Context
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from game.ui.widgets.text_field import TextField
from gestures.errors import FlexbeatError
from gestures.vocabulary import KNOWN_GESTURES, REST

_MAX_GESTURE_NAME = 20


class OwnGestureScreen(NamingScreen):
    """Calls `done` with the gesture's name, or with None if the user goes back."""

    def __init__(self, context: Context, done: Callable[[str | None], None]) -> None:
        super().__init__(context, TextField((340, 290, 600, 72), "Thumbs up", _MAX_GESTURE_NAME))
        self._done = done
        self.menu.show(
            [
                back_button(self.back),
                Button("Add", NEXT_BOX, self.submit, primary=True),
            ]
        )

    def back(self) -> None:
        self._done(None)

    def accept(self, name: str) -> None:
        if not name:
            raise FlexbeatError("Type a name for the gesture.")
        if name.casefold() in (REST, "relax", "relaxed"):
            raise FlexbeatError("That is the name of the resting arm. Choose another.")
        known = (
            k for k, words in KNOWN_GESTURES.items() if name.casefold() in (k, words.casefold())
        )
        self._done(next(known, name))

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Your own gesture", "Any movement will do, if you can repeat it.")
        canvas.box((300, 210, 680, 216), theme.PANEL, 28)
        canvas.title("What do you call it?", (340, 258), 26, anchor="midleft")
        self.draw_field(canvas)
