"""Opening and closing the window."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import pygame

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import forget_fonts
from game.ui.widgets.icons import GestureIcons
from gestures.errors import FlexbeatError

SMALL_FRAME_SECONDS = 0.05  # the other program needs the processor more
_NO_DISPLAY = (
    "There is no display to open a window on. Run Flexbeat from a desktop, or play without a "
    "screen: flexbeat play --headless --source sim"
)
_INVISIBLE_DRIVERS = ("offscreen", "dummy")
_MOST_OF_DESKTOP = 0.92
_ICON_SIZE = 64
_SMALL_SIZE = (384, 216)
_SMALL_MARGIN = 48


class Window:
    """Whether the open window fills the screen. `changed` is told of each new choice."""

    def __init__(self, changed: Callable[[bool], None], *, full_screen: bool) -> None:
        self.full_screen, self._changed = full_screen, changed
        if full_screen:
            self.restore()

    def set_full_screen(self, on: bool) -> None:
        self.full_screen = on
        self.restore()
        self._changed(on)

    def restore(self) -> None:
        """After `shrink`."""
        set_mode(full_screen=self.full_screen)


@contextmanager
def open_window(*, small: bool = False) -> Iterator[None]:
    try:
        _open(small=small)
        yield
    finally:
        forget_fonts()
        pygame.quit()


def set_mode(*, full_screen: bool) -> None:
    width, height = pygame.display.get_desktop_sizes()[0]
    if pygame.display.get_surface() is not None and window_surface().size == _SMALL_SIZE:
        _keep_on_top(False)
        pygame.display.set_window_position((max(0, width - theme.WIDTH) // 2, _SMALL_MARGIN))
    if full_screen:
        pygame.display.set_mode((width, height), pygame.FULLSCREEN)
        return
    fits = not is_visible() or (width >= theme.WIDTH and height >= theme.HEIGHT)
    scale = 1.0 if fits else _MOST_OF_DESKTOP * min(width / theme.WIDTH, height / theme.HEIGHT)
    pygame.display.set_mode((scale * theme.WIDTH, scale * theme.HEIGHT), pygame.RESIZABLE)


def shrink() -> None:
    """To a corner, and above the other windows."""
    pygame.display.set_mode(_SMALL_SIZE, pygame.RESIZABLE)
    width = pygame.display.get_desktop_sizes()[0][0]
    pygame.display.set_window_position((width - _SMALL_SIZE[0] - _SMALL_MARGIN, _SMALL_MARGIN))
    _keep_on_top(True)


def window_surface() -> pygame.Surface:
    surface = pygame.display.get_surface()
    assert surface is not None, "no window is open"
    return surface


def is_visible() -> bool:
    return pygame.display.get_driver() not in _INVISIBLE_DRIVERS


def open_display() -> None:
    try:
        pygame.display.init()
    except pygame.error as error:
        raise FlexbeatError(_NO_DISPLAY) from error
    # With no display, SDL falls back to a window that nobody can see, unless asked to.
    asked = os.environ.get("SDL_VIDEODRIVER") in _INVISIBLE_DRIVERS
    if not (is_visible() or asked):
        raise FlexbeatError(_NO_DISPLAY)
    if pygame.display.get_driver() == "x11":
        # X11 takes a drawn frame as it is. The way round through OpenGL can cost 100 MB and 3 ms.
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")


def _open(*, small: bool) -> None:
    open_display()
    try:
        pygame.font.init()
        pygame.display.set_caption("Flexbeat")
        pygame.display.set_icon(_icon())
        shrink() if small else set_mode(full_screen=False)
    except pygame.error as error:
        raise FlexbeatError(_NO_DISPLAY) from error


def _keep_on_top(on: bool) -> None:
    """pygame has no other way to this for its main window. Wayland does not allow it at all."""
    with warnings.catch_warnings(), suppress(pygame.error):
        warnings.simplefilter("ignore", DeprecationWarning)
        pygame.Window.from_display_module().always_on_top = on


def _icon() -> pygame.Surface:
    canvas = Canvas(pygame.Surface((_ICON_SIZE, _ICON_SIZE), pygame.SRCALPHA))
    centre = (theme.WIDTH / 2, theme.HEIGHT / 2)
    GestureIcons(("open",), left=False).draw(canvas, "open", centre, 0.46 * theme.WIDTH)
    return canvas.surface
