"""The first screen of typing, which follows the training as it goes."""

from collections.abc import Callable

from game.typing.trainer import TypingTrainer
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.screen import Action, Context
from gestures.recognition.events import Feed


class TypingMenuScreen(ChoicesScreen):
    def __init__(
        self,
        context: Context,
        trainer: TypingTrainer,
        entries: Callable[[], list[Entry]],
        back: Action,
    ) -> None:
        super().__init__(
            context, "Typing", "Text from your muscles. This is experimental.", entries(), back
        )
        self._trainer = trainer
        self._entries, self._shown = entries, self._state()

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._shown != self._state():
            self._shown = self._state()
            self.offer(self._entries())

    def draw(self, canvas: Canvas) -> None:
        super().draw(canvas)
        canvas.box((264, 596, 952, 64), theme.PANEL)
        canvas.text(self._trainer.status, (288, 628), 21, anchor="midleft", width=904)

    def _state(self) -> object:
        trainer = self._trainer
        return trainer.model, trainer.is_training, trainer.can_undo, trainer.profile
