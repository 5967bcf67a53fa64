"""Opening and closing the window."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import pygame

from game.system.desktop import ask_for_sharp_windows, room_for_a_window, scaling
from game.ui.art import theme
from game.ui.art.fonts import forget_fonts
from game.ui.icon import draw_icon
from gestures.errors import FlexbeatError

SMALL_FRAME_SECONDS = 0.05  # the other program needs the processor more
_NO_DISPLAY = (
    "There is no display to open a window on. Run Flexbeat from a desktop, or play without a "
    "screen: flexbeat play --headless --source sim"
)
_INVISIBLE_DRIVERS = ("offscreen", "dummy")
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

    def hide(self) -> None:
        with _main_window() as window:
            window.hide()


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
    size = window_size((width, height)) if is_visible() else (theme.WIDTH, theme.HEIGHT)
    if pygame.display.get_surface() is not None and window_surface().size == _small_size():
        _keep_on_top(False)
        pygame.display.set_window_position((max(0, width - size[0]) // 2, _SMALL_MARGIN))
    if full_screen:
        pygame.display.set_mode((width, height), pygame.FULLSCREEN)
        return
    pygame.display.set_mode(size, pygame.RESIZABLE)


def window_size(desktop: tuple[int, int]) -> tuple[int, int]:
    """As large as the system draws things, if that leaves room for its title and the task bar."""
    width, height = room_for_a_window(desktop)
    scale = min(scaling(), width / theme.WIDTH, height / theme.HEIGHT)
    return round(scale * theme.WIDTH), round(scale * theme.HEIGHT)


def shrink() -> None:
    """To a corner, and above the other windows."""
    pygame.display.set_mode(size := _small_size(), pygame.RESIZABLE)
    width = pygame.display.get_desktop_sizes()[0][0]
    pygame.display.set_window_position((width - size[0] - _SMALL_MARGIN, _SMALL_MARGIN))
    _keep_on_top(True)


def window_surface() -> pygame.Surface:
    surface = pygame.display.get_surface()
    assert surface is not None, "no window is open"
    return surface


def is_visible() -> bool:
    return pygame.display.get_driver() not in _INVISIBLE_DRIVERS


def open_display() -> None:
    ask_for_sharp_windows()
    # Beside another game the window has no focus, and the click that gives it focus must count.
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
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
        pygame.display.set_icon(draw_icon(_ICON_SIZE))
        shrink() if small else set_mode(full_screen=False)
    except pygame.error as error:
        raise FlexbeatError(_NO_DISPLAY) from error


def _keep_on_top(on: bool) -> None:
    """Wayland does not allow it."""
    with _main_window() as window:
        window.always_on_top = on


@contextmanager
def _main_window() -> Iterator[pygame.Window]:
    """pygame has no other way to it."""
    with warnings.catch_warnings(), suppress(pygame.error):
        warnings.simplefilter("ignore", DeprecationWarning)
        yield pygame.Window.from_display_module()


def _small_size() -> tuple[int, int]:
    return round(_SMALL_SIZE[0] * scaling()), round(_SMALL_SIZE[1] * scaling())
