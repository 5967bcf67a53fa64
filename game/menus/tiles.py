"""The large buttons of the home screen."""

from dataclasses import dataclass

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.widgets.button import Button


@dataclass(eq=False)
class PictureTile(Button):
    picture: str = ""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        lift = 4 * focused
        canvas.picture(self.picture, (rect.centerx, rect.y + 80 - lift), min(128, 0.7 * rect.width))
        canvas.title(self.label, (rect.centerx, rect.bottom - 58), 23, width=rect.width - 16)
        canvas.text(
            self.detail, (rect.centerx, rect.bottom - 28), 18, theme.MUTED, width=rect.width - 16
        )


@dataclass(eq=False)
class PlanTile(Button):
    """`share` is how much of today's plan is done."""

    share: float = 0.0

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        left, room = rect.x + 32, rect.width - 160
        canvas.title(self.label, (left, rect.y + 42), 38, theme.INK, anchor="midleft", width=room)
        canvas.text(self.detail, (left, rect.y + 84), 22, theme.INK, anchor="midleft", width=room)
        canvas.bar(
            (left, rect.y + 110, room, 16), self.share, theme.INK, theme.faded(theme.INK, 0.2)
        )
        knob = (rect.right - 66, rect.centery)
        canvas.circle(knob, 40, theme.INK)
        canvas.icon("tick" if self.share >= 1 else "right", knob, 48, theme.AMBER)
