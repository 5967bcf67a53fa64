"""Gesture control that presses nothing, and says what it would do."""

import math
from collections.abc import Callable, Iterator

from game.control.session import ControlSession, circle_arm, gesture_cues, wake_cues
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.listening import POLL_SECONDS
from gestures.recognition.events import Feed
from gestures.signal.chunk import Chunk
from gestures.signal.motion import Motion
from gestures.sources.base import State
from gestures.sources.probing import raise_if_unreachable

_BATCH_SECONDS = 0.25  # on a clock of our own; many windows at once are far quicker


class Printer:
    """An output that gives `show` a line for each action. `now` is in seconds from the start."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show = show
        self.now = 0.0

    def line(self, words: str) -> None:
        self._show(f"{self.now:.2f} {words}")

    def set_key(self, key: str, down: bool) -> None:
        self.line(f"{'down' if down else 'up'} {key}")

    def write(self, character: str) -> None:
        self.line(f"write {character}")

    def move(self, right: int, down: int) -> None:
        self.line(f"move {right} {down}")

    def centre(self) -> None:
        self.line("centre")

    def scroll(self, right: int, down: int) -> None:
        self.line(f"scroll {right} {down}")


def feeds(session: ControlSession) -> Iterator[tuple[Feed, float]]:
    """What arrives and when, until the source ends. A simulated player makes each gesture once."""
    stream = session.stream
    end = _show_once(session) if stream.simulated else math.inf
    while stream.source.status.state is not State.FINISHED and stream.clock() < end:
        raise_if_unreachable(stream.source, 0)
        if isinstance(stream.clock, ManualClock):
            circle_arm(stream, is_on=session.controller.setup.pointing.is_on)
            stream.clock.advance(_BATCH_SECONDS)
            yield from _as_if_live(stream)
        else:
            stream.source.wait(POLL_SECONDS)
            yield stream.poll(), stream.clock()


def _as_if_live(stream: LiveStream) -> Iterator[tuple[Feed, float]]:
    """Each decision at its own time, with the motion that had come by then."""
    feed, since = stream.poll(), -math.inf
    motion = Motion.joined([chunk.motion for chunk in feed.chunks])
    for decision in feed.decisions:
        until = math.inf if decision is feed.decisions[-1] else decision.time
        part, since = motion and motion.between(since, until), until
        chunks = [Chunk(stream.recent[:0], decision.time, motion=part)] if part else []
        yield Feed(chunks, [decision]), decision.time


def _show_once(session: ControlSession) -> float:
    """Returns when it is over."""
    stream, setup, pattern = session.stream, session.controller.setup, session.reader.pattern
    assert stream.model is not None
    wake, end = setup.wake, stream.clock()
    before, end = wake_cues(wake.gesture, pattern, end) if wake else ([], end)
    cues, end = gesture_cues(stream.model.gestures, end)
    if wake and setup.wake_turns_off:
        after, end = wake_cues(wake.gesture, pattern, end)
        cues += after
    stream.show_cues(before + cues)
    return end
