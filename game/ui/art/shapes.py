"""Smooth-edged pictures of simple shapes. Sizes are in pixels."""

import io
import math
from collections.abc import Sequence

import numpy as np
import pygame

from game.system.assets import ASSETS
from game.ui.art.theme import Colour, Point
from gestures.arrays import Floats

_SUPERSAMPLING = 4

# Icons in a square from -1 to 1: strokes, or a filled outline.
_STROKES: dict[str, Sequence[Sequence[Point]]] = {
    "tick": [[(-0.65, 0.05), (-0.2, 0.5), (0.65, -0.45)]],
    "cross": [[(-0.5, -0.5), (0.5, 0.5)], [(-0.5, 0.5), (0.5, -0.5)]],
    "warning": [[(0, -0.65), (0, 0.12)], [(0, 0.62), (0, 0.63)]],
    "left": [[(0.25, -0.55), (-0.3, 0), (0.25, 0.55)]],
    "right": [[(-0.25, -0.55), (0.3, 0), (-0.25, 0.55)]],
    "up": [[(-0.55, 0.25), (0, -0.3), (0.55, 0.25)]],
    "down": [[(-0.55, -0.25), (0, 0.3), (0.55, -0.25)]],
    "pause": [[(-0.3, -0.5), (-0.3, 0.5)], [(0.3, -0.5), (0.3, 0.5)]],
    "again": [
        [(0.58 * math.sin(i / 4), -0.58 * math.cos(i / 4)) for i in range(4, 25)],
        [(-0.3, -0.82), (0.08, -0.58), (-0.2, -0.25)],
    ],
    "note": [
        [(-0.25, 0.5), (-0.25, -0.5), (0.6, -0.7), (0.6, 0.3)],
        [(-0.55, 0.62), (-0.3, 0.56), (-0.5, 0.46), (-0.55, 0.62)],
        [(0.3, 0.42), (0.55, 0.36), (0.35, 0.26), (0.3, 0.42)],
    ],
    "plus": [[(-0.6, 0), (0.6, 0)], [(0, -0.6), (0, 0.6)]],
}
_STAR = [
    (radius * math.sin(i * math.pi / 5), 0.07 - radius * math.cos(i * math.pi / 5))
    for i, radius in enumerate([0.88, 0.44] * 5)
]
_OUTLINES: dict[str, Sequence[Point]] = {
    "star": _STAR,
    "play": [(-0.42, -0.6), (0.62, 0), (-0.42, 0.6)],
    "home": [(0, -0.7), (0.75, 0), (0.48, 0), (0.48, 0.62), (-0.48, 0.62), (-0.48, 0), (-0.75, 0)],
    "page": [(-0.55, -0.7), (0.15, -0.7), (0.55, -0.3), (0.55, 0.7), (-0.55, 0.7)],
    "folder": [(-0.8, -0.6), (-0.2, -0.6), (0, -0.35), (0.8, -0.35), (0.8, 0.6), (-0.8, 0.6)],
}


def tinted(colour: Colour, coverage: Floats) -> pygame.Surface:
    surface = pygame.Surface(coverage.shape, pygame.SRCALPHA)
    surface.fill(colour)
    pygame.surfarray.pixels_alpha(surface)[:] = coverage * pygame.Color(colour).a
    return surface


def rounded_box(
    width: int, height: int, radius: float, colour: Colour, stroke: float
) -> pygame.Surface:
    """Filled, or with a `stroke` only its edge."""
    radius = min(max(radius, 0.5), width / 2, height / 2)
    if not stroke and min(width, height) > 4 * radius + 8:
        side = 2 * math.ceil(radius) + 2
        return _stretched(rounded_box(side, side, radius, colour, 0), width, height)
    x = np.abs(np.arange(width, dtype=np.float32) + 0.5 - width / 2) - (width / 2 - radius)
    y = np.abs(np.arange(height, dtype=np.float32) + 0.5 - height / 2) - (height / 2 - radius)
    depth = radius - np.hypot(x.clip(0)[:, None], y.clip(0))
    coverage = (depth + 0.5).clip(0, 1)
    if stroke:
        coverage -= (depth - stroke + 0.5).clip(0, 1)
    return tinted(colour, coverage)


def _stretched(small: pygame.Surface, width: int, height: int) -> pygame.Surface:
    """A large box from the corners of a small one, which is far quicker to compute."""
    half = small.width // 2
    surface = pygame.Surface((width, height), pygame.SRCALPHA)
    surface.fill(small.get_at((half, half)))
    for right in (0, 1):
        for low in (0, 1):
            corner = small.subsurface(right * half, low * half, half, half)
            place = (right * (width - half), low * (height - half))
            surface.blit(corner, place, special_flags=pygame.BLEND_RGBA_MIN)
    return surface


def picture(name: str, height: int) -> pygame.Surface:
    """One of `assets/pictures`, drawn afresh at this size."""
    return from_svg((ASSETS / "pictures" / f"{name}.svg").read_text("utf-8"), (10 * height, height))


def from_svg(drawing: str, size: tuple[float, float]) -> pygame.Surface:
    """As large as fits in `size`, and in the window's order of colours, which is far quicker."""
    return pygame.image.load_sized_svg(io.BytesIO(drawing.encode()), size).convert_alpha()


def glow(size: int, colour: Colour) -> pygame.Surface:
    across = np.linspace(-1, 1, size, dtype=np.float32)
    return tinted(colour, (1 - np.hypot(across[:, None], across)).clip(0) ** 2)


def stroke_path(
    surface: pygame.Surface, colour: Colour, points: Sequence[Point], radius: float
) -> None:
    """A thick line with round joints and ends. Not smooth: draw large and scale down."""
    for start, end in zip(points, [*points[1:], points[-1]], strict=True):
        pygame.draw.circle(surface, colour, start, radius)
        along = pygame.Vector2(end) - start
        if along.length() > 0.5:
            side = along.normalize().rotate(90) * radius
            pygame.draw.polygon(
                surface, colour, [side + start, side + end, -side + end, -side + start]
            )


def icon(name: str, size: int, colour: Colour) -> pygame.Surface:
    half = size * _SUPERSAMPLING / 2
    large = pygame.Surface((2 * half, 2 * half), pygame.SRCALPHA)
    large.fill((*colour[:3], 0))
    outline = _OUTLINES.get(name)
    for path in [[*outline, outline[0]]] if outline else _STROKES[name]:
        points = [(half * (1 + x), half * (1 + y)) for x, y in path]
        if outline:
            pygame.draw.polygon(large, colour, points)
        stroke_path(large, colour, points, half * (0.1 if outline else 0.17))
    return pygame.transform.smoothscale(large, (size, size))
