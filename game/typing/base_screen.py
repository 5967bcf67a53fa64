"""What the screens on which one types share."""

from dataclasses import dataclass

import numpy as np
import pygame

from game.session.link import Link
from game.session.player import Player
from game.typing.signal import TypingSignal
from game.ui.screen import Action, Context, GestureUse, Screen
from gestures.recordings.keys import ALPHABET, BACKSPACE, ENTER

_KEYS = {ord(key): key for key in ALPHABET} | {
    pygame.K_RETURN: ENTER,
    pygame.K_BACKSPACE: BACKSPACE,
}


@dataclass(frozen=True)
class TypingHost:
    """What the screens on which one types need of the session."""

    link: Link
    player: Player
    rng: np.random.Generator
    back: Action


class TypingScreen(Screen):
    """Keys are seen only here, in our own window. Typing keys press no button."""

    takes_text = True
    gesture_use = GestureUse.TRYING

    def __init__(
        self, context: Context, host: TypingHost, *, slow: bool, demonstration: bool = False
    ) -> None:
        super().__init__(context)
        self.host, link = host, host.link
        self.signal = TypingSignal(
            link, host.rng, simulated=demonstration or link.simulated, slow=slow
        )
        self.performs = demonstration or (link.simulated and link.autoplay)
        """Whether the simulated typist types by itself."""
        self.mark = "Simulated" if self.signal.typist else ""

    def back(self) -> None:
        self.host.back()

    def pressed(self, key: str, time: float) -> None:
        """A real key went down, at this time of the signal."""

    def handle(self, event: pygame.Event) -> None:
        if event.type != pygame.KEYDOWN or event.key not in _KEYS:
            super().handle(event)
        elif not self.performs:
            self.pressed(_KEYS[event.key], self.signal.press(_KEYS[event.key]))
