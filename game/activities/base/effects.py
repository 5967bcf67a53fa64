"""Sparks and words that answer a hit."""

import math
from dataclasses import dataclass

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.art.theme import Colour, Point

SECONDS = 0.8
GLOW_RADIUS = 130
_RADIUS = 68


@dataclass(frozen=True)
class Effect:
    words: str
    colour: Colour
    sparks: int
    born: float

    def draw(self, canvas: Canvas, now: float, centre: Point, words_at: Point) -> None:
        self.draw_sparks(canvas, now, centre)
        self.draw_words(canvas, now, words_at)

    def draw_sparks(self, canvas: Canvas, now: float, centre: Point) -> None:
        age = (now - self.born) / SECONDS
        if age >= 1 or not self.sparks or canvas.settings.reduced_motion:
            return
        canvas.glow(centre, GLOW_RADIUS, self.colour, 1 - age)
        for i in range(0 if canvas.settings.calm else self.sparks):
            angle = 2 * math.pi * i / self.sparks + self.born
            reach = _RADIUS + (24 + 26 * (i % 2)) * _flown(age)
            spot = (centre[0] + reach * math.cos(angle), centre[1] + reach * math.sin(angle))
            size = 4 * round(1 + 7 * (1 - age))
            canvas.icon("star", spot, size, self.colour if i % 2 else theme.CREAM)

    def draw_words(self, canvas: Canvas, now: float, centre: Point) -> None:
        age = (now - self.born) / SECONDS
        if age >= 1:
            return
        x, y = centre[0], centre[1] - 22 * _flown(age) * (not canvas.settings.reduced_motion)
        # Its shadow keeps it readable over any scenery.
        for spot, colour in (((x + 2, y + 3), theme.INK), ((x, y), self.colour)):
            opacity = 3 * (1 - age)
            canvas.text(self.words, spot, 40, colour, face=Face.DISPLAY, width=340, opacity=opacity)


def _flown(age: float) -> float:
    return 1 - (1 - age) ** 3
