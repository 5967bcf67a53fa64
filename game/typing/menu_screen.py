"""The first screen of typing, which follows the training as it goes."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import ChoicesScreen, Entry
from gestures.recognition.events import Feed

if TYPE_CHECKING:
    from game.app.app import App


class TypingMenuScreen(ChoicesScreen):
    def __init__(self, app: "App", entries: Callable[[], list[Entry]]) -> None:
        super().__init__(
            app, "Typing", "Text from your muscles. This is experimental.", entries(), app.flow.home
        )
        self._entries, self._shown = entries, self._state()

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._shown != self._state():
            self._shown = self._state()
            self.offer(self._entries())

    def draw(self, canvas: Canvas) -> None:
        super().draw(canvas)
        canvas.box((264, 596, 952, 64), theme.PANEL)
        canvas.text(self.app.session.trainer.status, (288, 628), 21, anchor="midleft", width=904)

    def _state(self) -> object:
        trainer = self.app.session.trainer
        return trainer.model, trainer.is_training, trainer.choices
