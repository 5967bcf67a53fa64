"""Pip shows how to let go, for players who do not read."""

from game.ui.art import pip, theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import draw_hand

_TOP, _HEIGHT = 8, 144  # over the title's row, clear of every target
_PIP_SIZE, _HAND_RADIUS = 150, 56
_CLENCHED_SECONDS, _SLACKENING_SECONDS = 0.4, 1.2


def draw_let_go(canvas: Canvas, hat: str, seconds: float, *, left: bool) -> None:
    """A fist that slowly goes slack, beside a drooping Pip. `seconds` is since it appeared."""
    has_pip = not canvas.settings.calm
    width = 440 if has_pip else 330
    box = ((theme.WIDTH - width) / 2, _TOP, width, _HEIGHT)
    right, middle = box[0] + width, _TOP + _HEIGHT / 2
    canvas.box(box, theme.DIALOGUE, 28)
    canvas.box(box, theme.MINT, 28, stroke=4)
    if has_pip:
        pip.draw_pip(canvas, pip.LOOSE, hat, (box[0] + 72, _TOP + _HEIGHT - 8), _PIP_SIZE)
    slack = min(1.0, max(0.0, seconds - _CLENCHED_SECONDS) / _SLACKENING_SECONDS)
    share = 0.0 if canvas.settings.reduced_motion else 1 - slack
    centre = (right - 248, middle)
    canvas.circle(centre, _HAND_RADIUS, theme.REST_COLOUR)
    draw_hand(canvas, "fist", centre, 1.88 * _HAND_RADIUS, left=left, share=share)
    canvas.title("Let go", (right - 98, middle), 46, theme.MINT, width=164)
