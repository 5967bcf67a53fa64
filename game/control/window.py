"""Gesture control with only its status window, as the command runs it."""

from collections.abc import Callable
from contextlib import ExitStack
from itertools import count

import pygame

from calibration.profiles.records import PlayerSettings
from game.control.panel import ControlPanel
from game.control.session import ControlSession
from game.system.key_output.backends.x11 import keeping_focus
from game.ui.art.backdrop import USUAL_SCENERY, draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.widgets.icons import GestureIcons
from game.ui.widgets.menu import Menu
from game.ui.window import open_window, window_surface
from gestures.sources.base import State
from gestures.sources.probing import raise_if_unreachable

_UPDATES_PER_SECOND = 100
_UPDATES_PER_DRAWING = 5  # the other program needs the processor more


def run_with_window(
    session: ControlSession,
    icons: GestureIcons,
    settings: PlayerSettings,
    warn: Callable[[str], None],
) -> None:
    """Until it is closed, or the source ends. Advice has no room there, and goes to `warn`."""
    link, menu, pacer = session.link, Menu(), pygame.Clock()
    panel = ControlPanel(session, menu, _quit)
    with ExitStack() as stack:
        with keeping_focus():
            stack.enter_context(open_window(small=True))
            canvas = Canvas(window_surface(), settings)
            _draw(canvas, panel, menu, icons)
            pygame.event.pump()
        stack.enter_context(link.source)
        told = ""
        for update in count():
            elapsed = pacer.tick(_UPDATES_PER_SECOND) / 1000
            for event in pygame.event.get():
                if event.type == pygame.QUIT:
                    return
                panel.handle(event, canvas)
            panel.update(link.poll(), elapsed)
            if link.source.status.state is State.FINISHED:
                return
            raise_if_unreachable(link.source, 0)
            if (advice := link.unit_warning or link.source.status.advice) not in ("", told):
                warn(told := advice)
            if update % _UPDATES_PER_DRAWING == 0:
                if window_surface().size != canvas.size:
                    canvas = Canvas(window_surface(), settings)
                _draw(canvas, panel, menu, icons)


def _quit() -> None:
    pygame.event.post(pygame.Event(pygame.QUIT))


def _draw(canvas: Canvas, panel: ControlPanel, menu: Menu, icons: GestureIcons) -> None:
    canvas.words.clear()
    draw_backdrop(canvas, USUAL_SCENERY)
    panel.draw(canvas, icons)
    menu.draw(canvas)
    pygame.display.flip()
