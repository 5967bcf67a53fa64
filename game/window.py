"""Opening and closing the window."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import pygame

from game.art import theme
from game.art.canvas import Canvas
from game.art.fonts import forget_fonts
from game.widgets.tokens import Tokens
from gestures.errors import FlexbeatError

_NO_DISPLAY = (
    "There is no display to open a window on. Run Flexbeat from a desktop, or play without a "
    "screen: flexbeat play --headless --source sim"
)
_INVISIBLE_DRIVERS = ("offscreen", "dummy")
_MOST_OF_DESKTOP = 0.92
_ICON_SIZE = 64


@contextmanager
def open_window() -> Iterator[None]:
    try:
        _open()
        yield
    finally:
        forget_fonts()
        pygame.quit()


def set_mode(*, full_screen: bool) -> None:
    width, height = pygame.display.get_desktop_sizes()[0]
    if full_screen:
        pygame.display.set_mode((width, height), pygame.FULLSCREEN)
        return
    unseen = pygame.display.get_driver() in _INVISIBLE_DRIVERS
    fits = unseen or (width >= theme.WIDTH and height >= theme.HEIGHT)
    scale = 1.0 if fits else _MOST_OF_DESKTOP * min(width / theme.WIDTH, height / theme.HEIGHT)
    pygame.display.set_mode((scale * theme.WIDTH, scale * theme.HEIGHT), pygame.RESIZABLE)


def _open() -> None:
    try:
        pygame.display.init()
        pygame.font.init()
        # With no display, SDL falls back to a window that nobody can see, unless asked to.
        asked = os.environ.get("SDL_VIDEODRIVER") in _INVISIBLE_DRIVERS
        if pygame.display.get_driver() in _INVISIBLE_DRIVERS and not asked:
            raise FlexbeatError(_NO_DISPLAY)
        pygame.display.set_caption("Flexbeat")
        pygame.display.set_icon(_icon())
        set_mode(full_screen=False)
    except pygame.error as error:
        raise FlexbeatError(_NO_DISPLAY) from error


def _icon() -> pygame.Surface:
    canvas = Canvas(pygame.Surface((_ICON_SIZE, _ICON_SIZE), pygame.SRCALPHA))
    centre = (theme.WIDTH / 2, theme.HEIGHT / 2)
    Tokens(("open",), left=False).draw(canvas, "open", centre, 0.46 * theme.WIDTH)
    return canvas.surface
