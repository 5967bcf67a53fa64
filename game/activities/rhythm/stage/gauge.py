"""The effort gauge, for gentle and firm notes."""

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point

_HEIGHT, _WIDTH = 164, 44


def draw_gauge(
    canvas: Canvas, top: Point, band: tuple[float, float], effort: float, *, holding: bool
) -> None:
    (x, y), full = top, max(1.6, band[1] + 0.2)

    def y_of(level: float) -> float:
        return y + _HEIGHT * (1 - min(1.0, level / full))

    least, most = band
    canvas.box((x - 54, y - 16, 108, _HEIGHT + 62), theme.PANEL)
    canvas.box((x - _WIDTH / 2, y, _WIDTH, _HEIGHT), theme.RAISED, 10)
    canvas.box((x - _WIDTH / 2, y_of(most), _WIDTH, y_of(least) - y_of(most)), theme.MINT, 6)
    canvas.box((x - 36, y_of(effort) - 6, 72, 12), theme.INK, 6)
    canvas.box((x - 34, y_of(effort) - 4, 68, 8), theme.CREAM, 4)
    words = "More" if effort < least else "Less" if effort > most else "Just right"
    canvas.title(words if holding else "Effort", (x, y + _HEIGHT + 24), 20, width=92)
