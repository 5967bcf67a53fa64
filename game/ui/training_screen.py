"""Waiting for the training process."""

from collections.abc import Callable
from typing import Any

from calibration.worker.messages import Answer
from calibration.worker.process import TrainingError, Worker
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import dialogue_boxes, draw_bouncing_dots, draw_dialogue
from gestures.recognition.events import Feed


class TrainingScreen(Screen):
    gesture_use = GestureUse.TRYING
    prompts = ("learning",)

    def __init__(
        self,
        context: Context,
        heading: str,
        worker: Worker,
        done: Callable[[Answer[Any]], None],
        failed: Callable[[str], None],
        cancel: Action,
    ) -> None:
        super().__init__(context, cancel)
        self._heading, self._worker, self._done, self._failed = heading, worker, done, failed
        self.menu.show([Button("Cancel", dialogue_boxes(1)[0], self.back)])

    def leave(self) -> None:
        self._worker.cancel()

    def update(self, feed: Feed, elapsed: float) -> None:
        try:
            reply = self._worker.result()
        except TrainingError as error:
            self._failed(str(error))
            return
        if reply is not None:
            self._done(reply)

    def draw(self, canvas: Canvas) -> None:
        draw_dialogue(canvas, self._heading, "This takes a moment. You can relax your arm.")
        draw_bouncing_dots(canvas, self.context.clock())
