"""Gesture control while it runs, in a small window."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import pygame

from game.control.controller import Arming
from game.control.panel import ControlPanel
from game.control.session import ControlSession
from game.ui.art.canvas import Canvas
from game.ui.screen import GestureUse, Screen
from game.ui.window import set_mode, shrink
from gestures.recognition.events import Feed

if TYPE_CHECKING:
    from game.app.app import App


class ControlScreen(Screen):
    shows_status = False  # it would be too small to read

    def __init__(self, app: "App", session: ControlSession, done: Callable[[], None]) -> None:
        super().__init__(app)
        self._session = session
        self._panel = ControlPanel(session, self.menu, done)
        self.gesture_use = GestureUse.PLAYING

    def enter(self) -> None:
        shrink()

    def leave(self) -> None:
        self._session.close()
        set_mode(full_screen=self.app.full_screen)

    def handle(self, event: pygame.Event) -> None:
        self._panel.handle(event, self.app.canvas)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._panel.update(feed, elapsed)
        is_locked = self._session.controller.arming is Arming.LOCKED
        self.gesture_use = GestureUse.TRYING if is_locked else GestureUse.PLAYING

    def draw(self, canvas: Canvas) -> None:
        self._panel.draw(canvas, self.tokens)
