"""How to wear the band."""

import math

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import draw_hand
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading

_STEPS = (
    ("On bare skin", "Slide it over the hand, up to the thickest part of the forearm."),
    ("Logo up", "Turn the logo to the top of the arm, the same way each time."),
    ("Snug, not tight", "Every pod should touch. Use the sizing clips on a thin arm."),
    ("Get comfortable", "Rest the elbow on a table or a cushion. Stop if anything hurts."),
)
_POD = (84, 74, 120)


class WearScreen(Screen):
    gesture_use = GestureUse.TRYING
    prompts = ("wear",)

    def __init__(self, context: Context, done: Action, back: Action) -> None:
        super().__init__(context)
        self._back = back
        self.menu.show(
            [
                Button("Back", BACK_BOX, self.back),
                Button("It is on", NEXT_BOX, done, primary=True),
            ]
        )

    def back(self) -> None:
        self._back()

    def draw(self, canvas: Canvas) -> None:
        arm = "left" if self.context.icons.left else "right"
        draw_heading(canvas, f"Put the band on your {arm} arm", step="Step 1 of 4")
        canvas.box((64, 120, 1152, 446), theme.PANEL, 28)
        self._draw_arm(canvas)
        for i, (heading, text) in enumerate(_STEPS):
            y = 176 + 102 * i
            canvas.circle((560, y + 12), 24, theme.AMBER)
            canvas.title(str(i + 1), (560, y + 12), 28, theme.INK)
            canvas.title(heading, (604, y - 4), 27, anchor="midleft")
            canvas.text(text, (604, y + 30), 21, theme.MUTED, anchor="midleft", width=590)

    def _draw_arm(self, canvas: Canvas) -> None:
        left = self.context.icons.left
        x = 250
        draw_hand(canvas, "open", (x + (-18 if left else 18), 250), 240, left=left)
        # A stack of widening rounds makes a forearm that thickens toward the elbow.
        for colour, grown in ((theme.INK, 4), (theme.CREAM, 0)):
            canvas.clip((64, 318 + grown, 400, 248 - grown))
            for y in range(306, 600, 3):
                radius = 23 + 31 * math.sin(min(1.0, (y - 306) / 190) * math.pi / 2) ** 2
                canvas.circle((x, y), radius + grown, colour)
        canvas.clip(None)
        canvas.box((x - 58, 462, 116, 36), theme.INK, 6)
        for offset, width in ((-54, 16), (54, 16), (-31, 24), (31, 24), (0, 30)):
            canvas.box((x + offset - width / 2, 448, width, 64), _POD, 7)
        canvas.circle((x, 484), 8, theme.MINT, stroke=3)
        canvas.box((x - 8, 454, 16, 5), theme.MINT, 2)
        canvas.text("Thickest part", (x + 76, 480), 21, theme.AMBER, anchor="midleft")
        canvas.text("Elbow", (x + 76, 546), 21, theme.MUTED, anchor="midleft")
