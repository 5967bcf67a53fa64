"""A rest, planned or offered."""

import math

from calibration.profiles.records import Reach
from game.activities.base.rests import RestPlanner
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.vocabulary import REST

_BREATH_SECONDS = 8.0


class RestScreen(Screen):
    """Goes on only when asked to, because the player may have walked away."""

    scenery, prompts = "night", ("rest",)

    def __init__(
        self,
        context: Context,
        rests: RestPlanner,
        seconds: float,
        then: Action,
        stop: Action,
        closed: Action = lambda: None,
        hurts: Action | None = None,
    ) -> None:
        super().__init__(context, stop)
        self._seconds, self._ends = seconds, context.clock() + seconds
        self._rests, self._then, self._closed = rests, then, closed
        skip = by_gesture(self._finish, Reach.PLAN)
        self._go_on = Button("Skip the rest", NEXT_BOX, skip, primary=True)
        buttons = [back_button(stop, "Stop"), self._go_on]
        if hurts:
            buttons.insert(1, Button("It hurts", (264, FOOTER_Y, 200, 64), by_gesture(hurts)))
        self.menu.show(buttons)
        self._go_on.primary = False  # it keeps the focus, but does not invite skipping

    def close(self) -> None:
        self._closed()

    def update(self, feed: Feed, elapsed: float) -> None:
        if self.context.clock() >= self._ends and not self._go_on.primary:
            self.context.speaker.say("rest_over")
            self._go_on.label, self._go_on.primary = "Carry on", True
            self._go_on.id, self._go_on.action = "carry_on", by_gesture(self._finish)
            self.menu.show(self.menu.buttons)  # gestures may have taken the focus to Stop

    def _finish(self) -> None:
        self._rests.rested()
        self._then()

    def draw(self, canvas: Canvas) -> None:
        left = max(0.0, self._ends - self.context.clock())
        draw_heading(
            canvas, "Time to rest", "Let your arm go loose. Stop for today if anything hurts."
        )
        canvas.box((240, 150, 800, 400), theme.PANEL, 28)
        breath = canvas.sway(2 * math.pi * self.context.clock() / _BREATH_SECONDS)
        canvas.glow((430, 350), 190, theme.MINT, 0.6 + 0.4 * breath)
        self.context.icons.draw(canvas, REST, (430, 350), 110)
        canvas.title(str(math.ceil(left)) if left else "Ready?", (810, 310), 84, theme.AMBER)
        canvas.bar((630, 392, 360, 22), 1 - left / self._seconds, theme.MINT, theme.FAINT)
