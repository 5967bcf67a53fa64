"""Pictures of rewards and of the week, and the journey's tile on the home screen."""

import math
from dataclasses import dataclass

import pygame

from game.activities.journey.progress import Journey
from game.activities.journey.rewards import Reward, RewardKind
from game.activities.journey.ways import Way
from game.ui.art import shapes, theme
from game.ui.art.canvas import Canvas
from game.ui.art.plants import draw_plant
from game.ui.art.stages import stage_picture
from game.ui.art.theme import Point
from game.ui.widgets.button import Button
from game.ui.widgets.covers import draw_cover
from game.ui.widgets.signs import signs

_WEEKDAYS = "MTWTFSS"
_REWARD_CENTRE = (640, 316)


def draw_celebration(canvas: Canvas, heading: str, now: float) -> Point:
    """A panel for something new. Returns where that goes."""
    x, y = _REWARD_CENTRE
    canvas.box((290, 50, 700, 524), theme.PANEL, 28)
    canvas.title(heading, (640, 104), 40, width=650)
    canvas.glow((x, y), 230, theme.AMBER, 0.7)
    for i in range(0 if canvas.settings.calm else 12):
        angle = math.pi * i / 6 + 0.2 * canvas.sway(now)
        spot = (x + 285 * math.cos(angle), y + 160 * math.sin(angle))
        canvas.icon("star", spot, 22 + 12 * (i % 2), theme.GESTURE_COLOURS[i % 8])
    return x, y + 6 * canvas.sway(3 * now)


def draw_reward(canvas: Canvas, reward: Reward, centre: Point, size: float) -> None:
    """Inside a square of this size, or for a place that height."""
    if reward.kind is RewardKind.PLACE:
        draw_place(canvas, reward.name, centre, size)
    elif reward.kind is RewardKind.SONG:
        draw_cover(canvas, reward.name, centre, size)
    elif reward.kind is RewardKind.PLANT:
        draw_plant(canvas, reward.name, centre, size)
    elif reward.kind is RewardKind.HAT:
        canvas.picture(f"hats/{reward.name}", (centre[0], centre[1] - 0.07 * size), 0.76 * size)
    else:
        canvas.picture(f"friends/{reward.name}", centre, size)
    draw_gold_stars(
        canvas, reward.stars, (centre[0] + 0.4 * size, centre[1] - 0.34 * size), size / 2.6
    )


def draw_hidden(canvas: Canvas, reward: Reward, centre: Point, size: float) -> None:
    """As something to look forward to: a keepsake's shape, or a picture with a lock on it."""

    def paint() -> pygame.Surface:
        picture = pygame.Surface((canvas.pixels(2 * size), canvas.pixels(size)), pygame.SRCALPHA)
        with canvas.painting_on(picture) as middle:
            draw_reward(canvas, reward, middle, size)
        picture.fill("black", special_flags=pygame.BLEND_RGB_MULT)
        picture.fill(theme.REST_COLOUR, special_flags=pygame.BLEND_RGB_ADD)
        return picture

    if reward.kind is RewardKind.PLACE:
        draw_place(canvas, reward.name, centre, size, opacity=0.55)
        draw_lock(canvas, centre, size)
    elif reward.kind is RewardKind.SONG:
        draw_reward(canvas, reward, centre, size)
        draw_lock(canvas, centre, size)
    else:
        canvas.place(canvas.cached(("hidden", reward, size), paint), centre)


def draw_lock(canvas: Canvas, centre: Point, size: float) -> None:
    """At the corner of a picture of this size."""
    corner = (centre[0] + 0.42 * size, centre[1] + 0.34 * size)
    canvas.circle(corner, 0.24 * size, theme.INK)
    canvas.picture("lock", corner, 0.32 * size)


def draw_place(canvas: Canvas, name: str, centre: Point, height: float, opacity: float = 1) -> None:
    size = (canvas.pixels(height * theme.WIDTH / theme.HEIGHT), canvas.pixels(height))
    calm = canvas.settings.calm

    def paint() -> pygame.Surface:
        picture = shapes.rounded_box(*size, size[1] / 8, (255, 255, 255), 0)
        picture.blit(stage_picture(name, size, calm=calm), special_flags=pygame.BLEND_RGB_MULT)
        return picture

    canvas.place(canvas.cached(("place", name, size, calm), paint), centre, opacity=opacity)


def draw_gold_stars(canvas: Canvas, count: int, centre: Point, size: float) -> None:
    if count:
        canvas.icon("star", centre, size, theme.AMBER)
    if count > 1:
        canvas.title(str(count), centre, 0.42 * size, theme.INK)


def draw_week(canvas: Canvas, journey: Journey, left: Point, radius: float) -> None:
    """A tick for each whole day, and a ring for a part of one. A day without play is just a day."""
    for i, (letter, worth) in enumerate(zip(_WEEKDAYS, journey.week, strict=True)):
        centre = (left[0] + radius * (1 + 2.4 * i), left[1])
        canvas.circle(centre, radius, theme.MINT if worth >= 1 else theme.FAINT)
        if worth >= 1:
            canvas.icon("tick", centre, 1.4 * radius, theme.INK)
        elif i in journey.excused:
            signs()["rest"].draw(canvas, centre, 2 * radius)
        else:
            canvas.title(letter, centre, 1.1 * radius, theme.CREAM)
        if 0 < worth < 1:
            canvas.circle(centre, radius, theme.MINT, stroke=3)


@dataclass(eq=False, kw_only=True)
class JourneyTile(Button):
    """It shows the latest `place` that was reached, and what is `coming` with the next day."""

    journey: Journey
    place: str
    coming: Reward | Way

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect, journey = self.rect, self.journey
        self._draw_plate(canvas, focused=focused)
        draw_place(canvas, self.place, (rect.x + 86, rect.y + 50), 72)
        if not canvas.settings.calm:
            canvas.picture("boat", (rect.x + 116, rect.y + 60), 66)
        left, width = rect.x + 162, rect.width - 320
        canvas.title(self.label, (left, rect.y + 28), 28, anchor="midleft", width=width)
        canvas.paragraph(self.detail, (left, rect.y + 46), width, 16, theme.MUTED)
        draw_week(canvas, journey, (rect.x + 24, rect.y + 119), 19)
        middle = rect.right - 82
        canvas.box((middle - 66, rect.y + 12, 132, rect.height - 24), theme.PANEL, 14)
        centre, coming = (middle, rect.y + 62), self.coming
        if isinstance(coming, Way):
            canvas.picture(coming.picture, centre, 84)
            draw_lock(canvas, centre, 84)
        else:
            draw_hidden(canvas, coming, centre, 64 if coming.kind is RewardKind.PLACE else 84)
        canvas.bar((middle - 52, rect.y + 114, 104, 12), journey.to_next, theme.AMBER, theme.FAINT)
