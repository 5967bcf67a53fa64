"""What the screens on which one types share: their signal, and the keys decoded from it."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pygame

from calibration.procedure.recorder import Recorder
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
    """Keys are seen only here, in our own window. Typing keys press no button.

    The gesture simulator cannot type, so the simulated `typist` takes its place. If it `performs`,
    it types by itself.
    """

    takes_text = True
    gesture_use = GestureUse.TRYING

    def __init__(
        self, context: Context, host: TypingHost, *, slow: bool, demonstration: bool = False
    ) -> None:
        super().__init__(context)
        self.host, stream = host, host.stream
        self.typist: SimulatedTypist | None = None
        if demonstration or stream.simulated:
            self.typist = SimulatedTypist(host.rng, stream.clock, slow=slow)
            self.typist.start()
        self.source = self.typist or stream.source
        self.performs = demonstration or (stream.simulated and stream.autoplay)
        self.busy_until = 0.0
        self.recorder = Recorder(self.source.sensor)
        self.mark = "Simulated" if self.typist else ""

    def back(self) -> None:
        self.host.back()

    def pressed(self, key: str, time: float) -> None:
        """A real key went down, at this time of the signal."""

    def handle(self, event: pygame.Event) -> None:
        if event.type != pygame.KEYDOWN or event.key not in _KEYS:
            super().handle(event)
        elif not self.performs:
            key, time = _KEYS[event.key], self.host.stream.clock()
            if self.typist is not None:
                time += self.typist.lead  # its muscles cannot have begun before the real key
                self.typist.press(key, time)
            self.pressed(key, time)

    def chunks(self, feed: Feed) -> list[Chunk]:
        return self.typist.read() if self.typist else feed.chunks

    def record(self, chunks: list[Chunk]) -> bool:
        """False if the signal has a break, so that what was recorded is no use."""
        is_lost = self.typist is None and not self.host.stream.is_whole
        if is_lost or any(chunk.after_gap for chunk in chunks):
            return False
        for chunk in chunks:
            self.recorder.add(chunk)
        return True

    def cue(self, line: str, first: float, each: float, reaction: float) -> list[tuple[float, str]]:
        """When each key is asked for. A simulated typist taps it `reaction` seconds later."""
        cues = [(first + each * i, key) for i, key in enumerate(line)]
        if self.performs and self.typist:
            for time, key in cues:
                self.typist.press(key, time + reaction)
        return cues

    def perform(self, text: str, *, typos: bool = True) -> list[tuple[float, str]]:
        """Have the simulated typist type this, and return its key-downs."""
        assert self.typist is not None
        pressed = self.typist.type(text, self.host.stream.clock() + 1.0, typos=typos)
        self.busy_until = pressed[-1][0]
        return pressed
