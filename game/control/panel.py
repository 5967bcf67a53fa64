"""The status of gesture control. It is drawn large, because its window is small."""

import math
from collections.abc import Callable

import pygame

from game.control.controller import KeyState
from game.control.session import ControlSession
from game.system.key_output.actions import LOCK, action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.widgets.button import LargeButton
from game.ui.widgets.icons import GestureIcons, LiveHand
from game.ui.widgets.menu import Menu
from gestures.recognition.events import Feed
from gestures.vocabulary import REST, title

_STATES = {
    KeyState.ARMED: ("Keys on", theme.MINT),
    KeyState.LOCKED: ("Keys off", theme.AMBER),
    KeyState.NO_SIGNAL: ("No signal", theme.CORAL),
}


class ControlPanel:
    def __init__(self, session: ControlSession, menu: Menu, stop: Callable[[], None]) -> None:
        self._session, self._menu, self._stop = session, menu, stop
        self._hand = LiveHand()
        self._switch = LargeButton("Pause", (64, 486, 556, 150), self._flip, primary=True)
        menu.show([self._switch, LargeButton("Stop", (660, 486, 556, 150), stop)])

    def handle(self, event: pygame.Event, canvas: Canvas) -> None:
        """While keys are on, the input that this window gets may be our own, and does nothing."""
        controller = self._session.controller
        is_armed = controller.key_state is KeyState.ARMED
        bound = {binding.action for binding in controller.bindings.values()}
        if event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            if not (is_armed and "escape" in bound):
                self._stop()
        elif not (event.type == pygame.KEYDOWN and is_armed):
            self._menu.handle(event, canvas)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._session.update(feed)
        self._hand.update(self._session.link.latest, elapsed)
        self._switch.label = "Resume" if self._session.controller.locked else "Pause"

    def draw(self, canvas: Canvas, icons: GestureIcons) -> None:
        controller, link = self._session.controller, self._session.link
        canvas.box((32, 32, 1216, 424), theme.PANEL, 48)
        self._hand.draw(canvas, icons, (236, 244), 164)
        counting = (f"On in {math.ceil(controller.countdown_left)}", theme.AMBER)
        words, colour = _STATES.get(controller.key_state, counting)
        canvas.title(words, (448, 116), 120, colour, anchor="midleft", width=770)
        canvas.text(self._doing(), (448, 256), 66, anchor="midleft", width=770)
        battery = link.source.status.battery
        source = {"sim": "Simulated", "replay": "Replay"}.get(link.source.kind, "")
        source = source if battery is None else f"Battery {battery}%"
        canvas.text(source, (448, 376), 56, theme.MUTED, anchor="midleft", width=770)

    def _doing(self) -> str:
        controller, gesture = self._session.controller, self._session.link.latest.gesture
        locks = [g for g, binding in controller.bindings.items() if binding.action == LOCK]
        if self._session.link.unit_warning:
            return "Signal out of range"
        if controller.key_state is KeyState.COUNTING:
            return "Click your game now"
        if controller.key_state is KeyState.NO_SIGNAL:
            return "Every key is let go"
        if controller.locked and locks:
            return f"Hold {title(locks[0])} to unlock"
        name = "Relaxed" if gesture == REST else title(gesture)
        down = ", ".join(map(action_title, controller.mapper.down))
        return f"{name}: {down}" if down else name

    def _flip(self) -> None:
        controller = self._session.controller
        controller.unlock() if controller.locked else controller.lock()
