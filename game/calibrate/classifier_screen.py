"""Choosing the classifier that recognises a player's gestures."""

from functools import partial

from calibration.profiles.records import Reach
from game.session.live_model import LiveModel
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.events import Feed


class ClassifierScreen(Screen):
    def __init__(self, context: Context, model: LiveModel, back: Action) -> None:
        super().__init__(context, back)
        self._model = model

    def enter(self) -> None:
        model = self._model
        self._shown = (model.classifier, model.retraining)
        buttons = [
            Button(
                entry.title,
                (88 + 562 * (i % 2), 164 + 88 * (i // 2), 542, 76),
                by_gesture(partial(model.choose_classifier, name), Reach.SETTINGS),
                entry.about,
                chosen=name == model.classifier,
            )
            for i, (name, entry) in enumerate(CLASSIFIERS.items())
        ]
        buttons.append(back_button(self.back))
        if model.retraining is not None:
            cancel = partial(model.choose_classifier, model.classifier)
            buttons.append(Button("Cancel training", NEXT_BOX, by_gesture(cancel, Reach.SETTINGS)))
        self.menu.show(buttons, keep_focus=True)

    def update(self, feed: Feed, elapsed: float) -> None:
        model = self._model
        model.take_retrained()
        if self._shown != (model.classifier, model.retraining):
            self.enter()

    def draw(self, canvas: Canvas) -> None:
        model = self._model
        text = "Automatic tries them all on your calibration, and keeps the best."
        draw_heading(canvas, "Recogniser", text)
        canvas.box((64, 144, 1152, 380), theme.PANEL, 28)
        if model.status:
            canvas.box((64, 534, 1152, 48), theme.PANEL)
            room = 740 if model.retraining else 1104
            canvas.text(model.status, (88, 558), 21, anchor="midleft", width=room)
        if model.retraining is not None:
            share = model.retraining.worker.progress
            canvas.bar((852, 549, 340, 18), share, theme.MINT, theme.FAINT)
