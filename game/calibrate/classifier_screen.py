"""Choosing the classifier that recognises a player's gestures."""

from functools import partial

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.events import Feed


class ClassifierScreen(Screen):
    def enter(self) -> None:
        session = self.app.session
        self._shown = (session.classifier, session.retraining)
        buttons = [
            Button(
                entry.title,
                (88 + 562 * (i % 2), 164 + 88 * (i // 2), 542, 76),
                partial(session.choose_classifier, name),
                entry.about,
                chosen=name == session.classifier,
            )
            for i, (name, entry) in enumerate(CLASSIFIERS.items())
        ]
        buttons.append(Button("Back", BACK_BOX, self.back))
        if session.retraining is not None:
            cancel = partial(session.choose_classifier, session.classifier)
            buttons.append(Button("Cancel training", NEXT_BOX, cancel))
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self.app.flow.armband()

    def update(self, feed: Feed, elapsed: float) -> None:
        session = self.app.session
        session.take_retrained()
        if self._shown != (session.classifier, session.retraining):
            self.enter()

    def draw(self, canvas: Canvas) -> None:
        session = self.app.session
        text = "Standard suits most people. The others learn from the same calibration."
        draw_heading(canvas, "Recogniser", text)
        canvas.box((64, 144, 1152, 380), theme.PANEL, 28)
        if session.status:
            canvas.box((64, 534, 1152, 48), theme.PANEL)
            room = 740 if session.retraining else 1104
            canvas.text(session.status, (88, 558), 21, anchor="midleft", width=room)
        if session.retraining is not None:
            share = session.retraining.worker.progress
            canvas.bar((852, 549, 340, 18), share, theme.MINT, theme.FAINT)
