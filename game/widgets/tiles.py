"""The large buttons of the home screen and the map."""

from dataclasses import dataclass

from game.art import theme
from game.art.canvas import Canvas
from game.widgets.button import Button
from game.widgets.chrome import draw_stars


@dataclass(eq=False)
class PictureTile(Button):
    picture: str = ""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        lift = 4 * focused
        canvas.picture(self.picture, (rect.centerx, rect.y + 80 - lift), 128)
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
