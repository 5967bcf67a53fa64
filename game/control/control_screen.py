"""Gesture control while it runs. It is drawn large, because its window is small."""

import math
from collections.abc import Callable

import pygame

from calibration.profiles.plays import MARKS
from game.audio.prompts import move_prompt
from game.control.controller import KeyState
from game.control.session import Change, ControlSession, News
from game.control.status import announce, doing, state_of
from game.system.key_output.actions import keys_of
from game.system.key_output.keyboard import Keyboard
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import LargeButton, by_gesture
from game.ui.widgets.icons import LiveHand
from game.ui.window import Window, shrink
from gestures.recognition.events import Feed
from gestures.vocabulary import REST, title

_NEWS_SECONDS = 10.0
# By whether it is a band, and whether the check found it.
_CHECKED = {
    (True, True): "The band is ready",
    (True, False): "The band is unchecked",
    (False, True): "The signal is ready",
    (False, False): "The signal is unchecked",
}
_HAND = ((236, 244), 164)

# After keys go off. Any longer, and daily life could work the buttons.
BUTTONS_SECONDS = 20.0


class ControlScreen(Screen):
    """It shrinks the game's `window`, and restores it. The command's own is small already."""

    shows_status = False  # it would be too small to read
    follows_signal = sends_input = True
    gesture_use = GestureUse.PLAYING

    def __init__(
        self,
        context: Context,
        session: ControlSession,
        keyboard: Keyboard,
        window: Window | None,
        stop: Action,
        tell: Callable[[str], None] = lambda words: None,
    ) -> None:
        super().__init__(context)
        self._session, self._keyboard, self._window = session, keyboard, window
        self._stop, self._tell = stop, tell
        self._slept_at = -math.inf
        self._hand, self._sensor = LiveHand(), session.stream.source.sensor
        self._asked: str | None = None
        self._remark, self._remarked_at = "", -math.inf
        # Plain holds can work a button, and must be no way round the wake gesture.
        flip = self._flip if session.controller.setup.wake else by_gesture(self._flip)
        self._switch = LargeButton("Pause", (64, 486, 556, 150), flip, primary=True)
        self.menu.show([self._switch, LargeButton("Stop", (660, 486, 556, 150), by_gesture(stop))])

    def enter(self) -> None:
        shrink()

    def leave(self) -> None:
        try:
            self._session.close()
        finally:
            self._keyboard.close()
            if self._window is not None:
                self._window.restore()

    def handle(self, event: pygame.Event) -> None:
        """While keys are on, the input that this window gets may be our own, and does nothing."""
        controller = self._session.controller
        is_armed = controller.key_state is KeyState.ARMED
        bound = {key for each in controller.setup.bindings.values() for key in keys_of(each.action)}
        if event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            if not (is_armed and "escape" in bound):
                self._stop()
        elif not (event.type == pygame.KEYDOWN and is_armed):
            self.menu.handle(event, self.context.canvas)

    def update(self, feed: Feed, elapsed: float) -> None:
        session, controller = self._session, self._session.controller
        session.update(feed, session.stream.clock())
        self._hand.update(session.stream.latest, elapsed)
        locked = "Turn on" if controller.setup.wake else "Resume"
        label = locked if controller.locked else "Pause"
        self._switch.label = "Skip" if session.check else label
        asked = session.check.asked if session.check else None
        if asked not in (None, self._asked):
            self.context.speaker.say("relax" if asked == REST else move_prompt(asked or ""))
        self._asked = asked
        for news in session.take_news():
            self._show_news(news)
        self._keyboard.keep_alive()
        is_recent = self.context.clock() - self._slept_at < BUTTONS_SECONDS
        is_offered = controller.locked and is_recent and not session.is_between_holds
        self.gesture_use = GestureUse.TRYING if is_offered else GestureUse.PLAYING

    def warm_up(self) -> None:
        self.context.icons.warm_up(self.context.canvas, _HAND[1], moving=True)

    def draw(self, canvas: Canvas) -> None:
        session, stream, icons = self._session, self._session.stream, self.context.icons
        words, colour = state_of(session.controller)
        if session.check is not None:
            words, colour = "Band check" if self._sensor.is_ring else "Sensor check", theme.AMBER
        canvas.box((32, 32, 1216, 424), theme.PANEL, 48)
        canvas.box((32, 32, 1216, 424), colour, 48, stroke=10)
        if self._asked is None:
            self._hand.draw(canvas, icons, *_HAND)
        else:
            icons.draw(canvas, self._asked, *_HAND)
        canvas.title(words, (448, 124), 120, colour, anchor="midleft", width=770)
        canvas.text(self._doing(), (448, 256), 66, anchor="midleft", width=770)
        if stream.clock() - self._remarked_at < _NEWS_SECONDS:
            canvas.text(self._remark, (448, 372), 56, theme.AMBER, anchor="midleft", width=770)
            return
        battery = stream.source.status.battery
        source = MARKS.get(stream.source.origin, "")
        source = source if battery is None else f"Battery {battery}%"
        canvas.text(source, (448, 372), 56, theme.MUTED, anchor="midleft", width=770)

    def _doing(self) -> str:
        if self._session.check is None:
            return doing(self._session)
        if self._asked is None:
            return f"Waiting for the {self._sensor.noun}"
        return "Relax your arm" if self._asked == REST else f"Hold {title(self._asked)}"

    def _show_news(self, news: News) -> None:
        announce(news, self.context.speaker, self._sensor)
        if news.words:
            self._tell(news.words)
        if news.change is Change.SLEPT and not self._session.controller.was_busy:
            self._slept_at = news.time
        elif news.change is Change.FOLLOWED:
            self._remark, self._remarked_at = "Followed the band's slip", news.time
        elif news.change is Change.CHECKED:
            remark = _CHECKED[self._sensor.is_ring, self._session.is_aligned]
            self._remark, self._remarked_at = remark, news.time

    def _flip(self) -> None:
        controller = self._session.controller
        if self._session.check is not None:
            self._session.check.skip()
        else:
            controller.unlock() if controller.locked else controller.lock()
