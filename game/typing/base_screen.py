"""What the screens on which one types share: their signal, and the keys decoded from it."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pygame

from game.session.live_stream import LiveStream
from game.session.player import Player
from game.ui.screen import Action, Context, GestureUse, Screen
from gestures.listening import STALE_SECONDS
from gestures.recognition.events import Feed
from gestures.recordings.keys import ALPHABET, BACKSPACE, ENTER
from gestures.signal.chunk import Chunk
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.model import TypingModel

_OTHER_UNIT = "Nothing is typed, as the signal is far stronger or weaker than in your teaching."

_KEYS = {ord(key): key for key in ALPHABET} | {
    pygame.K_RETURN: ENTER,
    pygame.K_BACKSPACE: BACKSPACE,
}


class TypingSignal:
    """The gesture simulator cannot type, so the simulated typist takes its place."""

    def __init__(
        self, stream: LiveStream, rng: np.random.Generator, *, simulated: bool, slow: bool
    ) -> None:
        self._stream = stream
        self.typist = SimulatedTypist(rng, stream.clock, slow=slow) if simulated else None
        self.source = self.typist or stream.source
        self.busy_until = 0.0
        if self.typist is not None:
            self.typist.start()

    def chunks(self, feed: Feed) -> list[Chunk]:
        return self.typist.read() if self.typist else feed.chunks

    def press(self, key: str) -> float:
        """A real key went down. Returns when that is on the signal's clock.

        The simulated muscles cannot have begun before it, so there the press comes a moment later.
        """
        now = self._stream.clock()
        if self.typist is None:
            return now
        self.typist.press(key, now + self.typist.lead)
        return now + self.typist.lead

    def perform(self, text: str, *, typos: bool = True) -> list[tuple[float, str]]:
        """Have the simulated typist type this, and return its key-downs."""
        assert self.typist is not None
        pressed = self.typist.type(text, self._stream.clock() + 1.0, typos=typos)
        self.busy_until = pressed[-1][0]
        return pressed


class LiveKeys:
    """Chunks in, decoded keys out. Signal that comes late or after a break starts it afresh.

    So does signal that is lost or in another unit, which types nothing. `warning` then says so.
    """

    def __init__(self, model: TypingModel, *, language: bool = False) -> None:
        self._begin = partial(model.stream, language=language)
        self._decoding, self._unit_check = self._begin(), model.unit_check()

    @property
    def warning(self) -> str:
        return _OTHER_UNIT if self._unit_check.fits is False else ""

    def __call__(self, chunks: list[Chunk], now: float) -> str:
        is_stale = any(now - chunk.time > 2 * STALE_SECONDS for chunk in chunks)
        if is_stale or any(chunk.after_gap for chunk in chunks):
            self._decoding = self._begin()
        if is_stale or not chunks:
            return ""
        samples = np.concatenate([chunk.samples for chunk in chunks])
        if not all(self._unit_check(samples)):
            self._decoding = self._begin()
        elif self._unit_check.fits is not False:
            found = self._decoding.push(samples)
            return "".join(key for _, key in found if self._unit_check.fits)
        return ""


@dataclass(frozen=True)
class TypingHost:
    """What the screens on which one types need of the session."""

    stream: LiveStream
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
        self.host, stream = host, host.stream
        self.signal = TypingSignal(
            stream, host.rng, simulated=demonstration or stream.simulated, slow=slow
        )
        self.performs = demonstration or (stream.simulated and stream.autoplay)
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
