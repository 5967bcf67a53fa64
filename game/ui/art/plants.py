"""The flowers of `assets/plants.toml`, each drawn from a few facts about its shape."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache

import pygame

from game.system.assets import ASSETS
from game.ui.art.canvas import Canvas
from game.ui.art.shapes import from_svg
from game.ui.art.theme import Point

_STEM = '<path d="M50 98 Q44 70 50 {top}" fill="none" stroke="#5aa468" stroke-width="3.5"/>'
_LEAVES = (
    '<path d="M48 90 Q26 88 22 68 Q42 70 48 90 Z M48 82 Q70 82 76 62 Q54 62 48 82 Z" '
    'fill="#5aa468"/>'
)


@dataclass(frozen=True)
class Plant:
    """`count` is of its petals or florets, and `width` is that of one."""

    title: str
    form: str
    colour: str
    heart: str
    count: int
    width: float


@cache
def plants() -> dict[str, Plant]:
    written = tomllib.loads((ASSETS / "plants.toml").read_text("utf-8"))
    return {name: Plant(name.replace("_", " ").capitalize(), *row) for name, row in written.items()}


def draw_plant(canvas: Canvas, name: str, centre: Point, size: float, opacity: float = 1) -> None:
    pixels = canvas.pixels(size)
    picture = canvas.cached(("plant", name, pixels), lambda: _painted(plants()[name], pixels))
    canvas.place(picture, centre, opacity=opacity)


def _painted(plant: Plant, pixels: int) -> pygame.Surface:
    forms = {"rays": _rays, "layers": _layers, "spike": _spike, "ball": _ball, "bells": _bells}
    head = forms.get(plant.form, _cup)(plant)
    drawing = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100" width="100" height="100">'
        f"{_STEM.format(top=12 if plant.form in ('spike', 'bells') else 40)}{_LEAVES}"
        f'<g stroke="#261c3e" stroke-opacity="0.35" stroke-width="0.8">{head}</g></svg>'
    )
    return from_svg(drawing, (pixels, pixels))


def _oval(x: float, y: float, width: float, height: float, colour: str, turn: float = 0) -> str:
    return (
        f'<ellipse cx="{x}" cy="{y}" rx="{width}" ry="{height}" fill="{colour}" '
        f'transform="rotate({turn} 50 32)"/>'
    )


def _ring(plant: Plant, reach: float, offset: float = 0) -> str:
    turns = (360 * (i + offset) / plant.count for i in range(plant.count))
    width = plant.width * reach / 28
    return "".join(_oval(50, 32 - reach / 2, width, reach / 2, plant.colour, a) for a in turns)


def _rays(plant: Plant) -> str:
    heart = 5 + plant.count / 3.5
    return _ring(plant, 28) + _oval(50, 32, heart, heart, plant.heart)


def _layers(plant: Plant) -> str:
    rings = (_ring(plant, reach, i / 2) for i, reach in enumerate((28, 21, 13)))
    return "".join(rings) + _oval(50, 32, 4, 4, plant.heart)


def _spike(plant: Plant) -> str:
    florets = []
    for row in range(plant.count):
        down = row / plant.count
        size, colour = plant.width * (0.5 + 0.6 * down), (plant.colour, plant.heart)[row % 2]
        florets += [_oval(50 + side * size, 8 + 52 * down, size, 4.5, colour) for side in (-1, 1)]
    return "".join(florets)


def _ball(plant: Plant) -> str:
    florets = []
    for i in reversed(range(plant.count)):
        reach, angle = 22 * math.sqrt(i / plant.count), 2.4 * i  # as seeds lie in a flower head
        x, y = 50 + reach * math.cos(angle), 32 + reach * math.sin(angle)
        florets.append(
            _oval(x, y, plant.width, plant.width, plant.colour if i % 3 else plant.heart)
        )
    return "".join(florets)


def _bells(plant: Plant) -> str:
    bell = (
        '<path d="M0 0 Q9 2 8 14 L12 20 L4 18 L0 22 L-4 18 L-12 20 L-8 14 Q-9 2 0 0 Z" '
        'fill="{}" transform="translate(49 {}) rotate({}) scale({})"/>'
    )
    places = ((10 + 40 * i / plant.count, 55 if i % 2 else -55) for i in range(plant.count))
    return "".join(bell.format(plant.colour, y, turn, plant.width / 8) for y, turn in places)


def _cup(plant: Plant) -> str:
    petal = '<path d="M50 52 Q{} 34 50 6 Q{} 34 50 52 Z" fill="{}" transform="rotate({} 50 52)"/>'
    turns = sorted((16 * (i - (plant.count - 1) / 2) for i in range(plant.count)), key=abs)[::-1]
    left, right = 50 - 2 * plant.width, 50 + 2 * plant.width
    return "".join(petal.format(left, right, plant.colour if a else plant.heart, a) for a in turns)
