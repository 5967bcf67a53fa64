"""The signal that typing is read from: the player's own, or the simulated typist's."""

from functools import partial

import numpy as np

from game.session.link import Link
from gestures.listening import STALE_SECONDS
from gestures.recognition.events import Feed
from gestures.signal.chunk import Chunk
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.model import TypingModel

_OTHER_UNIT = "Nothing is typed, as the signal is far stronger or weaker than in your teaching."


class TypingSignal:
    """The gesture simulator cannot type, so the simulated typist takes its place."""

    def __init__(
        self, link: Link, rng: np.random.Generator, *, simulated: bool, slow: bool
    ) -> None:
        self._link = link
        self.typist = SimulatedTypist(rng, link.clock, slow=slow) if simulated else None
        self.source = self.typist or link.source
        self.busy_until = 0.0
        if self.typist is not None:
            self.typist.start()

    def chunks(self, feed: Feed) -> list[Chunk]:
        return self.typist.read() if self.typist else feed.chunks

    def press(self, key: str) -> float:
        """A real key went down. Returns when that is on the signal's clock.

        The simulated muscles cannot have begun before it, so there the press comes a moment later.
        """
        now = self._link.clock()
        if self.typist is None:
            return now
        self.typist.press(key, now + self.typist.lead)
        return now + self.typist.lead

    def perform(self, text: str, *, typos: bool = True) -> list[tuple[float, str]]:
        """Have the simulated typist type this, and return its key-downs."""
        assert self.typist is not None
        pressed = self.typist.type(text, self._link.clock() + 1.0, typos=typos)
        self.busy_until = pressed[-1][0]
        return pressed


class LiveKeys:
    """Chunks in, decoded keys out. Signal that comes late or after a break starts it afresh.

    So does signal that is lost or in another unit, which types nothing. `warning` then says so.
    """

    def __init__(self, model: TypingModel, *, language: bool = False) -> None:
        self._begin = partial(model.stream, language=language)
        self._stream, self._unit_check = self._begin(), model.unit_check()

    @property
    def warning(self) -> str:
        return _OTHER_UNIT if self._unit_check.fits is False else ""

    def __call__(self, chunks: list[Chunk], now: float) -> str:
        is_stale = any(now - chunk.time > 2 * STALE_SECONDS for chunk in chunks)
        if is_stale or any(chunk.after_gap for chunk in chunks):
            self._stream = self._begin()
        if is_stale or not chunks:
            return ""
        samples = np.concatenate([chunk.samples for chunk in chunks])
        if not all(self._unit_check(samples)):
            self._stream = self._begin()
        elif self._unit_check.fits is not False:
            found = self._stream.push(samples)
            return "".join(key for _, key in found if self._unit_check.fits)
        return ""
