"""Gesture control while it runs, in a small window."""

import math

import pygame

from game.control.panel import ControlPanel
from game.control.session import Change, ControlSession
from game.system.key_output.keyboard import Keyboard
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.window import Window, shrink
from gestures.recognition.events import Feed

# After keys go off. Any longer, and daily life could work the buttons.
BUTTONS_SECONDS = 20.0


class ControlScreen(Screen):
    shows_status = False  # it would be too small to read
    follows_signal = sends_input = True

    def __init__(
        self,
        context: Context,
        session: ControlSession,
        keyboard: Keyboard,
        window: Window,
        done: Action,
    ) -> None:
        super().__init__(context)
        self._session, self._keyboard, self._window = session, keyboard, window
        self._panel = ControlPanel(session, self.menu, context.speaker, done)
        self._slept_at = -math.inf
        self.gesture_use = GestureUse.PLAYING

    def enter(self) -> None:
        shrink()

    def leave(self) -> None:
        try:
            self._session.close()
        finally:
            self._keyboard.close()
            self._window.restore()

    def handle(self, event: pygame.Event) -> None:
        self._panel.handle(event, self.context.canvas)

    def update(self, feed: Feed, elapsed: float) -> None:
        controller = self._session.controller
        for news in self._panel.update(feed, elapsed):
            if news.change is Change.SLEPT and not controller.was_busy:
                self._slept_at = news.time
        self._keyboard.keep_alive()
        is_recent = self.context.clock() - self._slept_at < BUTTONS_SECONDS
        is_offered = controller.locked and is_recent and not self._session.is_between_holds
        self.gesture_use = GestureUse.TRYING if is_offered else GestureUse.PLAYING

    def draw(self, canvas: Canvas) -> None:
        self._panel.draw(canvas, self.context.icons)
