"""A song's button on the map."""

from dataclasses import dataclass

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.widgets.button import Button
from game.ui.widgets.layout import draw_stars


@dataclass(eq=False)
class Island(Button):
    """A level on the map. `stars` is None until it has been finished."""

    number: str = ""
    stars: int | None = None
    broken: bool = False

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        x, y = self.rect.center
        canvas.picture("island", (x, y + 14), 100, 0.55 if self.locked else 1.0)
        badge = (x, y - 8)
        if focused:
            canvas.circle(badge, 43, theme.CREAM, stroke=4)
        canvas.circle(badge, 35, theme.INK)
        canvas.circle(
            badge, 32, theme.AMBER if self.primary else theme.RAISED if self.locked else theme.CREAM
        )
        if self.locked:
            canvas.picture("lock", badge, 34)
        elif self.broken:
            canvas.icon("warning", badge, 40, theme.INK)
        else:
            canvas.title(self.number, badge, 32, theme.INK, width=56)
        if self.stars is not None:
            canvas.box((x - 48, y + 36, 96, 32), theme.INK, 16)
            draw_stars(canvas, self.stars, (x, y + 52), 26)
