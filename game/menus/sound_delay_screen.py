"""Measuring the sound's delay, by tapping along with clicks."""

import pygame

from game.audio.delay import CLICK_SECONDS, TAPS_NEEDED, TapTest
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed

_WHY = "Wireless headphones, speakers and televisions play late. Flexbeat can wait for them."
_HOW = (
    "Listen through the player's headphones or speakers. Press the space bar, or click Tap, in "
    "time with the beat that you hear. A parent or helper can do this."
)


class SoundDelayScreen(Screen):
    """Nothing on it moves with the clicks, or the eyes would set the time."""

    def __init__(self, context: Context, done: Action) -> None:
        super().__init__(context, done)
        self._test: TapTest | None = None
        self._click_due = 0.0
        self._outputs: list[str] = []

    def enter(self) -> None:
        self._test, self._outputs = TapTest(), self.context.speaker.outputs
        self._click_due = self.context.clock() + CLICK_SECONDS
        tap = Button("Tap", (440, 330, 400, 130), self._tap, primary=True)
        none = Button("Use no delay", NEXT_BOX, lambda: self._keep(0.0))
        self.menu.show([tap, back_button(self.back), none])

    def handle(self, event: pygame.Event) -> None:
        # The space bar only taps: wherever the focus is, and also once the result has come.
        if event.type != pygame.KEYDOWN or event.key != pygame.K_SPACE:
            super().handle(event)
        elif self._test is not None:
            self._tap()

    def update(self, feed: Feed, elapsed: float) -> None:
        speaker, now = self.context.speaker, self.context.clock()
        if self._test is None:
            return
        if speaker.outputs != self._outputs:
            self.enter()
        elif speaker.available and now >= self._click_due:
            speaker.click()
            self._test.clicked(now)
            self._click_due += CLICK_SECONDS * (1 + (now - self._click_due) // CLICK_SECONDS)

    def _tap(self) -> None:
        assert self._test is not None
        self._test.tapped(self.context.clock())
        if self._test.delay is not None:
            self._keep(self._test.delay)

    def _keep(self, seconds: float) -> None:
        self.context.speaker.set_delay(seconds)
        self._test = None
        again = Button("Measure again", (596, NEXT_BOX[1], 300, 64), self.enter)
        self.menu.show([Button("Done", NEXT_BOX, by_gesture(self.back), primary=True), again])

    def draw(self, canvas: Canvas) -> None:
        speaker = self.context.speaker
        draw_heading(canvas, "Sound delay", _WHY)
        canvas.box((64, 166, 1152, 414), theme.PANEL, 28)
        if self._test is None:
            canvas.title(f"{speaker.delay:.2f} s", (640, 290), 84, theme.AMBER)
            text = (
                "This is saved for everyone who plays on this computer with these speakers or "
                "headphones. Notes now come when their beat is heard."
            )
            canvas.paragraph(text, (640, 390), 860, 26, anchor="midtop")
            return
        text = _HOW if speaker.available else "There is no sound. Connect speakers or headphones."
        canvas.paragraph(text, (640, 210), 900, 26, anchor="midtop")
        agreeing = len(self._test.offsets)
        for i in range(TAPS_NEEDED):
            colour = theme.MINT if i < agreeing else theme.FAINT
            canvas.circle((640 + 52 * (i - (TAPS_NEEDED - 1) / 2), 502), 15, colour)
        canvas.text(f"{agreeing} of {TAPS_NEEDED} steady taps", (640, 546), 21, theme.MUTED)
