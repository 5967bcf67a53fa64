"""Sparks and words that answer a hit."""

import math
from dataclasses import dataclass

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.art.theme import Colour, Point

SECONDS = 0.8
_RADIUS = 68


@dataclass(frozen=True)
class Effect:
    words: str
    colour: Colour
    sparks: int
    born: float

    def draw(self, canvas: Canvas, now: float, centre: Point, words_at: Point) -> None:
        age = (now - self.born) / SECONDS
        if age >= 1:
            return
        still = canvas.settings.reduced_motion
        flown = 0.0 if still else 1 - (1 - age) ** 3
        if self.sparks and not still:
            canvas.glow(centre, 190, self.colour, 1 - age)
            for i in range(self.sparks):
                angle = 2 * math.pi * i / self.sparks + self.born
                reach = _RADIUS + (24 + 26 * (i % 2)) * flown
                spot = (centre[0] + reach * math.cos(angle), centre[1] + reach * math.sin(angle))
                size = 2 * round(2 + 14 * (1 - age))
                canvas.icon("star", spot, size, self.colour if i % 2 else theme.CREAM)
        place = (words_at[0], words_at[1] - 22 * flown)
        opacity = 3 * (1 - age)
        canvas.text(
            self.words, place, 40, self.colour, face=Face.DISPLAY, width=400, opacity=opacity
        )
