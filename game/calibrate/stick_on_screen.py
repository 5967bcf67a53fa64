"""Where to stick sensors that are on no band."""

from game.calibrate.wear_drawing import ELECTRODE, PANEL, draw_forearm, draw_steps
from game.calibrate.wear_screen import WearScreen
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context
from game.ui.widgets.layout import draw_heading
from gestures.signal.sensor import Sensor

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
