"""Things to press."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import pygame

from calibration.profiles.records import Reach
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.art.hands import draw_hand
from game.ui.art.theme import Box, Colour

# The same picture for the same step on every screen, for players who do not read.
_ICONS = {
    **dict.fromkeys(("start", "play", "carry_on"), "play"),
    **dict.fromkeys(("next", "next_level", "next_round", "continue"), "right"),
    **dict.fromkeys(("play_again", "start_again", "try_again", "check_again"), "again"),
    **dict.fromkeys(("redo_this_round", "calibrate_again"), "again"),
    **dict.fromkeys(("ok", "it_is_on", "done_for_today", "wear_it", "put_on_show"), "tick"),
    **dict.fromkeys(("home", "leave"), "home"),
    **dict.fromkeys(("pause", "rest"), "pause"),
    "back": "left",
    "songs": "note",
    "add_music": "plus",
}
_ROOM_FOR_ICON = 130


@dataclass(frozen=True)
class _GestureAction:
    action: Callable[[], object]
    needs: Reach | None

    def __call__(self) -> None:
        self.action()


def by_gesture(
    action: Callable[[], object], needs: Reach | None = Reach.PLAY
) -> Callable[[], None]:
    """Lets gestures press the button that has this action, if their player's reach covers `needs`.

    Without this, or with None, it takes a mouse or keyboard. An arm twitches and a child explores,
    so `Reach.PLAY` is only for what loses nothing, and deleting is never by gesture.
    """
    return _GestureAction(action, needs)


@dataclass(eq=False)
class Button:
    """`primary` is the screen's main action. `chosen` marks one of several options, with a tick.

    `name` says what it is for, where the label shows only its state. Stepping passes over a
    `locked` one. `id` finds its icon and its voice, however its label is worded or changes. By
    default it is the first label in the form `play_again`.
    """

    label: str
    box: Box
    action: Callable[[], object]
    detail: str = ""
    primary: bool = False
    chosen: bool = False
    name: str = ""
    locked: bool = False
    id: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        self.id = self.id or "_".join(re.findall(r"\w+", self.label.lower().replace("'", "")))

    @property
    def rect(self) -> pygame.FRect:
        return pygame.FRect(self.box)

    def is_within(self, reach: Reach) -> bool:
        needs = self.action.needs if isinstance(self.action, _GestureAction) else None
        return needs is not None and reach.covers(needs)

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        colour = theme.INK if self.primary else theme.CREAM
        size = 32 if rect.height > 90 else 25 if rect.height > 48 else 20
        room = rect.width - (76 if self.chosen else 28)
        if self.detail:
            canvas.title(
                self.label, (rect.centerx, rect.centery - 0.5 * size), size, colour, width=room
            )
            soft = theme.INK if self.primary else theme.MUTED
            canvas.text(
                self.detail,
                (rect.centerx, rect.centery + 0.65 * size),
                19,
                soft,
                width=rect.width - 20,
            )
        elif (icon := _ICONS.get(self.id)) and rect.width >= _ROOM_FOR_ICON:
            width = min(room - 34, canvas.text_width(self.label, size, Face.DISPLAY))
            left = rect.centerx - width / 2 + 18
            canvas.icon(icon, (left - 23, rect.centery), 28, colour)
            canvas.title(
                self.label, (left, rect.centery), size, colour, anchor="midleft", width=room - 34
            )
        else:
            canvas.title(self.label, rect.center, size, colour, width=room)

    def dim(self, canvas: Canvas) -> None:
        canvas.box(self.box, theme.faded(theme.INK, 0.55), min(18, self.box[3] / 3))

    def _draw_plate(self, canvas: Canvas, *, focused: bool) -> None:
        rect, radius = self.rect, min(18, self.box[3] / 3)
        if focused:
            stroke = 6 if canvas.settings.high_contrast else 3  # there every button has an edge
            ring = rect.inflate(2 * stroke + 6, 2 * stroke + 6)
            canvas.box((ring.x, ring.y, ring.w, ring.h), theme.CREAM, radius + stroke + 3, stroke)
        plain = theme.RAISED_FOCUS if focused or self.chosen else theme.RAISED
        canvas.box(self.box, theme.AMBER if self.primary else plain, radius)
        if self.chosen:
            canvas.box(self.box, theme.MINT, radius, stroke=3)
            self._draw_tick(canvas)

    def _draw_tick(self, canvas: Canvas) -> None:
        corner = (self.rect.right - 20, self.rect.y + min(20, self.rect.height / 2))
        canvas.circle(corner, 12, theme.MINT)
        canvas.icon("tick", corner, 17, theme.INK)


@dataclass(eq=False)
class LargeButton(Button):
    """For a window that is shown small."""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        self._draw_plate(canvas, focused=focused)
        canvas.title(self.label, self.rect.center, 80, theme.INK if self.primary else theme.CREAM)


@dataclass(eq=False)
class Tab(Button):
    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        x, y, width, height = self.box
        if focused:
            canvas.box((x - 6, y - 6, width + 12, height + 12), theme.CREAM, height, stroke=3)
        canvas.box(self.box, theme.CREAM if self.chosen else theme.RAISED, height)
        colour = theme.INK if self.chosen else theme.CREAM
        canvas.title(self.label, self.rect.center, 21, colour, width=width - 22)


@dataclass(eq=False)
class IconButton(Button):
    """Shows `icon` in place of its label."""

    icon: str = ""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        self._draw_plate(canvas, focused=focused)
        canvas.icon(self.icon, self.rect.center, 0.55 * self.rect.height, theme.CREAM)


@dataclass(eq=False)
class GestureTile(Button):
    """A button with a hand on it; with no `gesture`, a plus sign."""

    gesture: str = ""
    colour: Colour = theme.REST_COLOUR
    left: bool = False

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        centre, radius = (rect.centerx, rect.y + 70), min(54, rect.width / 2 - 8)
        canvas.circle(centre, radius, self.colour)
        if self.gesture:
            draw_hand(canvas, self.gesture, centre, 1.9 * radius, left=self.left)
        else:
            canvas.icon("plus", centre, radius, theme.CREAM)
        canvas.title(self.label, (rect.centerx, rect.bottom - 22), 19, width=rect.width - 12)
