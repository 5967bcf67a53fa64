"""The harbour behind every screen."""

import numpy as np
import pygame

from game.art import shapes
from game.art.canvas import Canvas

_HORIZON = 0.715  # of the height
_SKY = (
    (0.0, (30, 24, 66)),
    (0.36, (66, 44, 102)),
    (0.59, (140, 74, 116)),
    (_HORIZON, (232, 134, 112)),
)
_WATER = ((_HORIZON, (96, 60, 108)), (0.81, (46, 36, 84)), (1.0, (26, 22, 56)))
# Far to near: colour, height as a share of the window, and where along it the land rises.
_HILLS = (((112, 62, 112), 0.13, 0.0), ((70, 46, 96), 0.085, 2.1), ((44, 32, 74), 0.05, 4.4))
_LAMP = (255, 200, 120)


def draw_backdrop(canvas: Canvas) -> None:
    canvas.surface.blit(canvas.cached("backdrop", lambda: _paint(*canvas.size)))


def _paint(width: int, height: int) -> pygame.Surface:
    x, y = np.linspace(0, 1, width), np.linspace(0, 1, height)
    stops = (*_SKY, *_WATER)
    column = [np.interp(y, [at for at, _ in stops], [c[i] for _, c in stops]) for i in range(3)]
    strip = pygame.surfarray.make_surface(np.transpose(column)[None].astype(np.uint8))
    surface = pygame.Surface((width, height))
    surface.blit(pygame.transform.scale(strip, (width, height)))
    rng, unit, horizon = np.random.default_rng(7), height / 720, _HORIZON * height
    for star_x, star_y, size in rng.random((70, 3)):
        star = shapes.glow(max(2, round((4 + 7 * size**3) * unit)), (255, 244, 224, 170))
        surface.blit(star, (star_x * width, (0.19 + 0.3 * star_y**1.5) * height))
    for colour, rise, phase in _HILLS:
        ridge = 0.6 + 0.28 * np.sin(7 * x + phase) + 0.12 * np.sin(19 * x + 2 * phase)
        ridge *= np.clip(np.abs(x - 0.62) * 3.2 - 0.15, 0, 1) ** 1.2  # the harbour mouth
        outline = np.column_stack([x * width, horizon - rise * height * ridge]).tolist()
        pygame.draw.polygon(surface, colour, [(0, horizon), *outline, (width, horizon)])
        pygame.draw.aalines(surface, colour, False, outline)
    for place in np.concatenate([rng.uniform(0.02, 0.36, 16), rng.uniform(0.86, 0.98, 6)]):
        lamp = shapes.glow(max(2, round(14 * unit)), _LAMP)
        surface.blit(
            lamp, lamp.get_rect(center=(place * width, horizon - rng.uniform(3, 12) * unit))
        )
        for depth in range(1, 6):
            size = (max(2, round(rng.uniform(6, 20) * unit)), max(1, round(2 * unit)))
            ripple = shapes.rounded_box(*size, 1, (*_LAMP, 84 - 14 * depth), 0)
            surface.blit(
                ripple, ripple.get_rect(center=(place * width, horizon + 7 * depth * unit))
            )
    return surface
