"""What many screens share: a heading, stars and a dialogue box."""

from collections.abc import Callable, Sequence
from functools import partial

import pygame

from game.system.assets import ASSETS
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.shapes import from_svg
from game.ui.art.theme import Box, Point
from game.ui.widgets.button import Button, IconButton, Tab, by_gesture

FOOTER_Y = 596
BACK_BOX: Box = (theme.MARGIN, FOOTER_Y, 180, 64)
NEXT_BOX: Box = (theme.WIDTH - theme.MARGIN - 300, FOOTER_Y, 300, 64)
DIALOGUE: Box = (290, 170, 700, 404)
# For each size of text, how many lines fit in a dialogue.
_LINES, _LARGE_LINES = {24: 4, 19: 6, 16: 7}, {24: 4, 19: 5, 16: 6}


def draw_heading(canvas: Canvas, heading: str, explanation: str = "", step: str = "") -> None:
    canvas.title(heading, (theme.MARGIN, 62), 42, anchor="midleft", width=900)
    canvas.text(explanation, (theme.MARGIN, 110), 23, theme.MUTED, anchor="midleft", width=1152)
    canvas.title(step, (theme.WIDTH - theme.MARGIN, 64), 24, theme.AMBER, anchor="midright")


def draw_stars(canvas: Canvas, earned: int, centre: Point, size: float) -> None:
    for i in range(3):
        colour = theme.AMBER if i < earned else theme.REST_COLOUR
        place = (centre[0] + (i - 1) * size * 1.08, centre[1])
        canvas.icon("star", place, size if i < earned else 0.7 * size, colour)


def draw_fitted(canvas: Canvas, name: str, centre: Point, room: Point, opacity: float = 1) -> None:
    """One of `assets/pictures`, as large as fits in this width and height."""
    size = (canvas.pixels(room[0]), canvas.pixels(room[1]))

    def paint() -> pygame.Surface:
        return from_svg((ASSETS / "pictures" / f"{name}.svg").read_text("utf-8"), size)

    canvas.place(canvas.cached((name, size), paint), centre, opacity=opacity)


def back_button(action: Callable[[], object], label: str = "Back") -> Button:
    """The way out of a screen. Gestures may take it, so it must lose nothing."""
    return Button(label, BACK_BOX, by_gesture(action))


def pager(page: int, pages: int, show: Callable[[int], None]) -> list[Button]:
    """Beside the back button. `page` counts from 0."""
    turns = (("Page before", "left", page - 1, 264), ("Next page", "right", page + 1, 348))
    return [
        IconButton(label, (x, FOOTER_Y, 72, 64), by_gesture(partial(show, to)), icon=icon)
        for label, icon, to, x in turns
        if 0 <= to < pages
    ]


def draw_dialogue(canvas: Canvas, heading: str, text: str) -> None:
    x, y, width, _ = DIALOGUE
    canvas.veil(theme.SHADE)
    canvas.box(DIALOGUE, theme.DIALOGUE, 28)
    canvas.title(heading, (x + width / 2, y + 60), 38, width=width - 60)
    lines = _LARGE_LINES if canvas.settings.large_text else _LINES
    fitting = (s for s, most in lines.items() if len(canvas.wrapped(text, width - 90, s)) <= most)
    size = next(fitting, 14)
    canvas.paragraph(text, (x + width / 2, y + 104), width - 90, size, theme.MUTED, "midtop")


def draw_bouncing_dots(canvas: Canvas, now: float) -> None:
    """In a dialogue that waits."""
    for i in range(5):
        bounce = abs(canvas.sway(3 * now - 0.5 * i))
        canvas.circle((560 + 40 * i, 384 - 36 * bounce), 12, theme.GESTURE_COLOURS[i])


def dialogue_boxes(count: int) -> list[Box]:
    """Places for a dialogue's buttons."""
    x, y, width, height = DIALOGUE
    each = min(280, (width - 60 - 20 * (count - 1)) / count)
    left = x + (width - each * count - 20 * (count - 1)) / 2
    return [(left + i * (each + 20), y + height - 142, each, 116) for i in range(count)]


def tab_buttons(labels: Sequence[str], chosen: int, show: Callable[[int], None]) -> list[Button]:
    """Where they are many, each is as wide as its words need."""
    weights = [len(label) + 5 if len(labels) > 5 else 1 for label in labels]
    widths = [min(250.0, 1166 * weight / sum(weights)) for weight in weights]
    return [
        Tab(
            label,
            (theme.MARGIN + sum(widths[:i]), 106, widths[i] - 14, 46),
            by_gesture(partial(show, i)),
            chosen=i == chosen,
        )
        for i, label in enumerate(labels)
    ]
