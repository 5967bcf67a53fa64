"""Gesture control while it runs, in a small window."""

import pygame

from game.control.controller import KeyState
from game.control.panel import ControlPanel
from game.control.session import ControlSession
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.window import Window, shrink
from gestures.recognition.events import Feed


class ControlScreen(Screen):
    shows_status = False  # it would be too small to read

    def __init__(
        self, context: Context, session: ControlSession, window: Window, done: Action
    ) -> None:
        super().__init__(context)
        self._session, self._window = session, window
        self._panel = ControlPanel(session, self.menu, done)
        self.gesture_use = GestureUse.PLAYING

    def enter(self) -> None:
        shrink()

    def leave(self) -> None:
        self._session.close()
        self._window.restore()

    def handle(self, event: pygame.Event) -> None:
        self._panel.handle(event, self.context.canvas)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._panel.update(feed, elapsed)
        is_locked = self._session.controller.key_state is KeyState.LOCKED
        self.gesture_use = GestureUse.TRYING if is_locked else GestureUse.PLAYING

    def draw(self, canvas: Canvas) -> None:
        self._panel.draw(canvas, self.context.icons)
