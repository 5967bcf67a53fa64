"""Gesture control with only its status window, as the command runs it."""

from collections.abc import Callable
from contextlib import ExitStack

import pygame

from calibration.profiles.records import PlayerSettings
from game.audio.speaker import Speaker
from game.control.control_screen import ControlScreen
from game.control.session import ControlSession
from game.system.key_output.backends.x11 import keeping_focus
from game.system.key_output.keyboard import Keyboard
from game.ui.art.backdrop import USUAL_SCENERY, draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.screen import Context
from game.ui.widgets.icons import GestureIcons
from game.ui.window import SMALL_FRAME_SECONDS, open_window, window_surface
from gestures.sources.base import State
from gestures.sources.probing import raise_if_unreachable


def run_with_window(
    session: ControlSession,
    keyboard: Keyboard,
    icons: GestureIcons,
    settings: PlayerSettings,
    warn: Callable[[str], None],
    tell: Callable[[str], None],
) -> None:
    """Until it is closed, or the source ends. Long texts have no room there: advice goes to `warn`,
    and news of the band to `tell`."""
    stream = session.stream
    with ExitStack() as stack:
        with keeping_focus():
            stack.enter_context(open_window(small=True))
            canvas, speaker = Canvas(window_surface(), settings), Speaker()
            speaker.settings = settings
            context = Context(canvas, speaker, stream.clock, lambda _: None, settings, icons)
            screen = ControlScreen(context, session, keyboard, None, _quit, tell)
            screen.warm_up()
            _draw(screen)
            pygame.event.pump()
        stack.enter_context(stream.source)
        told, updated_at, drawn_at = "", stream.clock(), stream.clock()
        while stream.source.status.state is not State.FINISHED:
            stream.source.wait(SMALL_FRAME_SECONDS)
            elapsed, updated_at = stream.clock() - updated_at, stream.clock()
            for event in pygame.event.get():
                if event.type == pygame.QUIT:
                    return
                speaker.handle(event)
                screen.handle(event)
            screen.update(stream.poll(), elapsed)
            speaker.update(elapsed)
            raise_if_unreachable(stream.source, 0)
            if (advice := stream.unit_warning or stream.source.status.advice) not in ("", told):
                warn(told := advice)
            if updated_at - drawn_at >= SMALL_FRAME_SECONDS:
                if window_surface().size != context.canvas.size:
                    context.canvas = Canvas(window_surface(), settings)
                _draw(screen)
                drawn_at = updated_at


def _quit() -> None:
    pygame.event.post(pygame.Event(pygame.QUIT))


def _draw(screen: ControlScreen) -> None:
    canvas = screen.context.canvas
    canvas.words.clear()
    draw_backdrop(canvas, USUAL_SCENERY)
    screen.draw(canvas)
    screen.menu.draw(canvas)
    pygame.display.flip()
