"""Sparks and words that answer a hit."""

import math
from dataclasses import dataclass

from game.art import theme
from game.art.canvas import Canvas
from game.art.fonts import Face
from game.art.theme import Colour
from game.widgets.track import RADIUS, TARGET

SECONDS = 0.8


@dataclass(frozen=True)
class Effect:
    words: str
    colour: Colour
    sparks: int
    born: float

    def draw(self, canvas: Canvas, now: float) -> None:
        age = (now - self.born) / SECONDS
        if age >= 1:
            return
        flown = 1 - (1 - age) ** 3
        if self.sparks:
            canvas.glow(TARGET, 190, self.colour, 1 - age)
        for i in range(self.sparks):
            angle = 2 * math.pi * i / self.sparks + self.born
            reach = RADIUS + (60 + 45 * (i % 2)) * flown
            spot = (TARGET[0] + reach * math.cos(angle), TARGET[1] + reach * math.sin(angle))
            canvas.icon(
                "star", spot, 2 * round(2 + 14 * (1 - age)), self.colour if i % 2 else theme.CREAM
            )
        place = (TARGET[0], TARGET[1] - 130 - 22 * flown)
        canvas.text(self.words, place, 40, self.colour, face=Face.DISPLAY, opacity=3 * (1 - age))
