"""Choosing the classifier that recognises a player's gestures."""

from functools import partial

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Scene
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.events import Feed


class RecogniserScene(Scene):
    def enter(self) -> None:
        visit = self.app.visit
        self._shown = (visit.classifier, visit.retraining)
        buttons = [
            Button(
                entry.title,
                (88 + 562 * (i % 2), 164 + 88 * (i // 2), 542, 76),
                partial(visit.choose_classifier, name),
                entry.about,
                chosen=name == visit.classifier,
            )
            for i, (name, entry) in enumerate(CLASSIFIERS.items())
        ]
        buttons.append(Button("Back", BACK_BOX, self.back))
        if visit.retraining is not None:
            cancel = partial(visit.choose_classifier, visit.classifier)
            buttons.append(Button("Cancel training", NEXT_BOX, cancel))
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self.app.flow.armband()

    def update(self, feed: Feed, elapsed: float) -> None:
        visit = self.app.visit
        visit.take_retrained()
        if self._shown != (visit.classifier, visit.retraining):
            self.enter()

    def draw(self, canvas: Canvas) -> None:
        visit = self.app.visit
        text = "Standard suits most people. The others learn from the same calibration."
        draw_heading(canvas, "Recogniser", text)
        canvas.box((64, 144, 1152, 380), theme.PANEL, 28)
        if visit.status:
            canvas.box((64, 534, 1152, 48), theme.PANEL)
            room = 740 if visit.retraining else 1104
            canvas.text(visit.status, (88, 558), 21, anchor="midleft", width=room)
        if visit.retraining is not None:
            share = visit.retraining.worker.progress
            canvas.bar((852, 549, 340, 18), share, theme.MINT, theme.FAINT)
