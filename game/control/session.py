"""Control from start to stop, on a link and the real keyboard."""

from collections.abc import Sequence

from calibration.procedure.cues import Cue
from calibration.profiles.bindings import Bindings
from game.control.controller import Controller, KeyState
from game.session.link import Link
from game.system.key_output.actions import CLICKS, KEYS, LOCK
from game.system.key_output.keyboard import Keyboard
from gestures.recognition.events import Feed

_DEMONSTRATION_SECONDS = 3.0


class ControlSession:
    """It must be closed. A simulated player tries each bound gesture in turn."""

    def __init__(self, bindings: Bindings, link: Link, countdown: float) -> None:
        actions = {binding.action for binding in bindings.values()}
        self._keyboard = Keyboard(sorted(actions & {*KEYS, *CLICKS}))
        self.controller = Controller(bindings, self._keyboard, countdown)
        self.link = link
        self._shown = [gesture for gesture, binding in bindings.items() if binding.action != LOCK]
        self._next_round = 0.0
        self._begun = countdown == 0

    def update(self, feed: Feed) -> None:
        controller, link, now = self.controller, self.link, self.link.clock()
        was_locked = controller.locked
        controller.update(feed.decisions, now)
        self._keyboard.keep_alive()
        if controller.locked != was_locked:
            link.source.buzz()  # the window may be hidden by the game
        if controller.key_state is not KeyState.ARMED:
            return
        if not self._begun and link.source.is_replay:
            link.source.seek(0)  # the countdown must not use up its beginning
            link.restart_recognising()
        self._begun = True
        if link.simulated and now >= self._next_round:
            self._next_round = simulate_gestures(link, self._shown)

    def close(self) -> None:
        try:
            self.controller.finish()
            self.link.show_cues([])
        finally:
            self._keyboard.close()


def simulate_gestures(link: Link, gestures: Sequence[str]) -> float:
    """Have the simulated player make each gesture once. Returns when that is over."""
    starts = [link.clock() + 1 + _DEMONSTRATION_SECONDS * i for i in range(len(gestures) + 1)]
    link.show_cues(Cue(g, start, start + 1.5) for g, start in zip(gestures, starts, strict=False))
    return starts[-1]
