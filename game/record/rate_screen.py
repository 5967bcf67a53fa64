"""Asking for the rate of a dropped recording that does not tell it."""

from collections.abc import Callable

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from game.ui.widgets.text_field import TextField
from gestures.errors import FlexbeatError
from gestures.recordings.recording import MAX_RATE, MIN_RATE

_WHERE = (
    "The sensor's manual, or the program that made the recording, may call this the sampling "
    "rate, in Hz. With a wrong number, the calibration will not work."
)


class RateScreen(NamingScreen):
    def __init__(
        self, context: Context, name: str, done: Callable[[float], None], cancel: Action
    ) -> None:
        super().__init__(context, TextField((340, 270, 600, 72), "Type a number", 10))
        self._name, self._done, self._cancel = name, done, cancel
        go_on = Button("Continue", NEXT_BOX, self.submit, primary=True)
        self.menu.show([back_button(cancel, "Cancel"), go_on])

    def back(self) -> None:
        self._cancel()

    def accept(self, name: str) -> None:
        try:
            rate = float(name.casefold().removesuffix("hz"))
        except ValueError:
            rate = 0.0
        if not MIN_RATE <= rate <= MAX_RATE:
            raise FlexbeatError(f"Type a number from {MIN_RATE:g} to {MAX_RATE:g}, such as 1000.")
        self._done(rate)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "How quickly was it recorded?", f"Nothing in {self._name} tells that.")
        canvas.box((300, 190, 680, 310), theme.PANEL, 28)
        canvas.title("How many samples a second?", (340, 238), 26, anchor="midleft")
        self.draw_field(canvas)
        canvas.paragraph(_WHERE, (340, 396), 600, 20, theme.MUTED, "topleft")
