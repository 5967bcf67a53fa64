"""How to wear the band."""

from game.calibrate.wear_drawing import ELECTRODE, PANEL, draw_forearm, draw_steps
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading

_STEPS = (
    ("On bare skin", "Slide it over the hand, up to the thickest part of the forearm."),
    ("Logo up", "Turn the logo to the top of the arm, the same way each time."),
    ("Snug, not tight", "Every pod should touch. Use the sizing clips on a thin arm."),
    ("Get comfortable", "Rest the elbow on a table or a cushion. Stop if anything hurts."),
)


class WearScreen(Screen):
    gesture_use = GestureUse.TRYING
    prompts = ("wear",)

    def __init__(self, context: Context, done: Action, back: Action) -> None:
        super().__init__(context)
        self._back = back
        self.menu.show(
            [
                back_button(self.back),
                Button("It is on", NEXT_BOX, by_gesture(done), primary=True),
            ]
        )

    def back(self) -> None:
        self._back()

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
