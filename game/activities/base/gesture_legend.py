"""A reminder of which gesture does what."""

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point
from game.ui.widgets.icons import GestureIcons
from gestures.vocabulary import title

_EACH = 250


def draw_controls(
    canvas: Canvas, icons: GestureIcons, controls: dict[str, str], left: Point
) -> None:
    """`controls` is meaning -> gesture. `left` is the middle of the left edge."""
    x, y = left
    canvas.box((x, y - 52, _EACH * len(controls) + 16, 104), theme.PANEL, 52)
    for i, (meaning, gesture) in enumerate(controls.items()):
        start = x + _EACH * i
        icons.draw(canvas, gesture, (start + 54, y), 38)
        canvas.title(meaning, (start + 106, y - 15), 26, anchor="midleft", width=140)
        canvas.text(
            title(gesture), (start + 106, y + 16), 19, theme.MUTED, anchor="midleft", width=140
        )
