"""The effort gauge beside the ring, for gentle and firm notes."""

from game.ui.art import theme
from game.ui.art.canvas import Canvas

_X, _TOP, _HEIGHT, _WIDTH = 104, 232, 164, 44


def draw_gauge(canvas: Canvas, band: tuple[float, float], effort: float, *, holding: bool) -> None:
    full = max(1.6, band[1] + 0.2)

    def y_of(level: float) -> float:
        return _TOP + _HEIGHT * (1 - min(1.0, level / full))

    least, most = band
    canvas.box((_X - _WIDTH / 2, _TOP, _WIDTH, _HEIGHT), theme.RAISED, 10)
    canvas.box((_X - _WIDTH / 2, y_of(most), _WIDTH, y_of(least) - y_of(most)), theme.MINT, 6)
    canvas.box((_X - 36, y_of(effort) - 6, 72, 12), theme.INK, 6)
    canvas.box((_X - 34, y_of(effort) - 4, 68, 8), theme.CREAM, 4)
    words = "More" if effort < least else "Less" if effort > most else "Just right"
    canvas.title(words if holding else "Effort", (_X, _TOP + _HEIGHT + 24), 22, width=170)
