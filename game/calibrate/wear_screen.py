"""How to wear the band, or where to stick sensors that are on no band."""

import math
from collections.abc import Sequence

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import draw_hand
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.signal.sensor import Sensor

PANEL = (64, 120, 1152, 446)
ELECTRODE = (84, 74, 120)
_STEPS = (
    ("On bare skin", "Slide it over the hand, up to the thickest part of the forearm."),
    ("Logo up", "Turn the logo to the top of the arm, the same way each time."),
    ("Snug, not tight", "Every pod should touch. Use the sizing clips on a thin arm."),
    ("Get comfortable", "Rest the elbow on a table or a cushion. Stop if anything hurts."),
)
_BATTERY = ("Battery only", "While pads are on skin, unplug the charger, dock and screen.")
_FIRST = ("Sensor 1: palm side", "On the muscle that bulges as you bend your hand in.")
_SECOND = ("Sensor 2: back of the arm", "On the muscle that bulges as you bend your hand out.")
_OTHERS = ("The others: back and sides", "Each on a muscle of its own, in the same place each day.")
_ALONG = ("Along the muscle", "The two main pads go in line with the arm, on clean skin.")
_REFERENCE = ("The third pad", "Beside the muscle, or on the elbow. Stop if anything hurts.")
_ALONG_AND_REFERENCE = (
    "Along the muscle",
    "Two pads in line with the arm, and the third off to the side.",
)


def draw_forearm(canvas: Canvas, x: float, *, left: bool) -> None:
    draw_hand(canvas, "open", (x + (-18 if left else 18), 250), 240, left=left)
    # A stack of widening rounds makes a forearm that thickens toward the elbow.
    for colour, grown in ((theme.INK, 4), (theme.CREAM, 0)):
        canvas.clip((64, 318 + grown, 460, 248 - grown))
        for y in range(306, 600, 3):
            radius = 23 + 31 * math.sin(min(1.0, (y - 306) / 190) * math.pi / 2) ** 2
            canvas.circle((x, y), radius + grown, colour)
    canvas.clip(None)


def draw_steps(canvas: Canvas, steps: Sequence[tuple[str, str]]) -> None:
    for i, (heading, text) in enumerate(steps):
        y = 176 + 102 * i
        canvas.circle((560, y + 12), 24, theme.AMBER)
        canvas.title(str(i + 1), (560, y + 12), 28, theme.INK)
        canvas.title(heading, (604, y - 4), 27, anchor="midleft", width=590)
        canvas.text(text, (604, y + 30), 21, theme.MUTED, anchor="midleft", width=590)


class WearScreen(Screen):
    gesture_use = GestureUse.TRYING
    prompts = ("wear",)

    def __init__(self, context: Context, done: Action, back: Action) -> None:
        super().__init__(context, back)
        self.menu.show(
            [
                back_button(self.back),
                Button("It is on", NEXT_BOX, by_gesture(done), primary=True),
            ]
        )

    def draw(self, canvas: Canvas) -> None:
        arm = "left" if self.context.icons.left else "right"
        draw_heading(canvas, f"Put the band on your {arm} arm", step="Step 1 of 4")
        canvas.box(PANEL, theme.PANEL, 28)
        self._draw_arm(canvas)
        draw_steps(canvas, _STEPS)

    def _draw_arm(self, canvas: Canvas) -> None:
        x = 250
        draw_forearm(canvas, x, left=self.context.icons.left)
        canvas.box((x - 58, 462, 116, 36), theme.INK, 6)
        for offset, width in ((-54, 16), (54, 16), (-31, 24), (31, 24), (0, 30)):
            canvas.box((x + offset - width / 2, 448, width, 64), ELECTRODE, 7)
        canvas.circle((x, 484), 8, theme.MINT, stroke=3)
        canvas.box((x - 8, 454, 16, 5), theme.MINT, 2)
        canvas.text("Thickest part", (x + 76, 480), 21, theme.AMBER, anchor="midleft")
        canvas.text("Elbow", (x + 76, 546), 21, theme.MUTED, anchor="midleft")


class StickOnScreen(WearScreen):
    prompts = ("wear_sensors",)

    def __init__(self, context: Context, sensor: Sensor, done: Action, back: Action) -> None:
        super().__init__(context, done, back)
        self._count = sensor.channels

    def draw(self, canvas: Canvas) -> None:
        left, count = self.context.icons.left, self._count
        what, arm = "sensors" if count > 1 else "sensor", "left" if left else "right"
        draw_heading(canvas, f"Stick the {what} on your {arm} arm", step="Step 1 of 4")
        canvas.box(PANEL, theme.PANEL, 28)
        if count == 1:
            self._draw_side(canvas, 280, "1", "Palm side", left=left)
            draw_steps(canvas, (_BATTERY, _FIRST, _ALONG, _REFERENCE))
            return
        self._draw_side(canvas, 160, "1", "Palm side", left=left)
        self._draw_side(canvas, 390, "2", "Back", left=not left)
        draw_steps(
            canvas, (_BATTERY, _FIRST, _SECOND if count == 2 else _OTHERS, _ALONG_AND_REFERENCE)
        )

    def _draw_side(self, canvas: Canvas, x: float, number: str, side: str, *, left: bool) -> None:
        draw_forearm(canvas, x, left=left)
        canvas.text(side, (x + 42, 366), 20, theme.AMBER, anchor="midleft")
        canvas.line([(x, 490), (x + 34, 538)], theme.INK, 3)
        canvas.circle((x + 34, 538), 11, ELECTRODE)
        canvas.box((x - 19, 428, 38, 96), ELECTRODE, 19)
        for y in (446, 506):
            canvas.circle((x, y), 9, theme.MINT)
        canvas.title(number, (x, 476), 24)
