"""The status of gesture control. It is drawn large, because its window is small."""

import math
from collections.abc import Callable

import pygame

from calibration.profiles.plays import MARKS
from game.audio.prompts import move_prompt
from game.audio.speaker import Speaker
from game.control.controller import KeyState
from game.control.session import Change, ControlSession, News
from game.control.status import announce, doing, state_of
from game.system.key_output.actions import keys_of
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.widgets.button import LargeButton, by_gesture
from game.ui.widgets.icons import GestureIcons, LiveHand
from game.ui.widgets.menu import Menu
from gestures.recognition.events import Feed
from gestures.vocabulary import REST, title

_NEWS_SECONDS = 10.0
_HAND = ((236, 244), 164)


class ControlPanel:
    def __init__(
        self, session: ControlSession, menu: Menu, speaker: Speaker, stop: Callable[[], None]
    ) -> None:
        self._session, self._menu, self._speaker, self._stop = session, menu, speaker, stop
        self._hand, self._sensor = LiveHand(), session.stream.source.sensor
        self._asked: str | None = None
        self._remark, self._remarked_at = "", -math.inf
        # Plain holds can work a button, and must be no way round the wake gesture.
        flip = self._flip if session.controller.setup.wake else by_gesture(self._flip)
        self._switch = LargeButton("Pause", (64, 486, 556, 150), flip, primary=True)
        menu.show([self._switch, LargeButton("Stop", (660, 486, 556, 150), by_gesture(stop))])

    def handle(self, event: pygame.Event, canvas: Canvas) -> None:
        """While keys are on, the input that this window gets may be our own, and does nothing."""
        controller = self._session.controller
        is_armed = controller.key_state is KeyState.ARMED
        bound = {key for each in controller.setup.bindings.values() for key in keys_of(each.action)}
        if event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            if not (is_armed and "escape" in bound):
                self._stop()
        elif not (event.type == pygame.KEYDOWN and is_armed):
            self._menu.handle(event, canvas)

    def update(self, feed: Feed, elapsed: float) -> list[News]:
        session = self._session
        session.update(feed, session.stream.clock())
        self._hand.update(session.stream.latest, elapsed)
        locked = "Turn on" if session.controller.setup.wake else "Resume"
        label = locked if session.controller.locked else "Pause"
        self._switch.label = "Skip" if session.check else label
        asked = session.check.asked if session.check else None
        if asked not in (None, self._asked):
            self._speaker.say("relax" if asked == REST else move_prompt(asked or ""))
        self._asked, news = asked, session.take_news()
        for each in news:
            announce(each, self._speaker, self._sensor)
            if each.change in (Change.CHECKED, Change.FOLLOWED):
                self._remark, self._remarked_at = self._summary(each), each.time
        return news

    def warm_up(self, canvas: Canvas, icons: GestureIcons) -> None:
        icons.warm_up(canvas, _HAND[1], moving=True)

    def draw(self, canvas: Canvas, icons: GestureIcons) -> None:
        session, stream = self._session, self._session.stream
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

    def _summary(self, news: News) -> str:
        if news.change is Change.FOLLOWED:
            return "Followed the band's slip"
        subject = "The band is" if self._sensor.is_ring else "The signal is"
        return f"{subject} {'ready' if self._session.is_aligned else 'unchecked'}"

    def _flip(self) -> None:
        controller = self._session.controller
        if self._session.check is not None:
            self._session.check.skip()
        else:
            controller.unlock() if controller.locked else controller.lock()
