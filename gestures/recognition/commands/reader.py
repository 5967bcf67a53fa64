"""From the recogniser's decisions to what gesture control acts on."""

import math
from collections import deque
from typing import NamedTuple

from gestures.recognition.commands.gate import CommandGate
from gestures.recognition.commands.slip import SlipWatch
from gestures.recognition.commands.wake import (
    GAP_SECONDS,
    SLOW_PAUSE_SECONDS,
    Pattern,
    QuickWake,
    SlowWake,
)
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.signal.motion import Motion
from gestures.signal.placement import Placement
from gestures.vocabulary import REST

_SWING_SECONDS = 0.25  # long enough for a tremor to cancel out


class CommandReading(NamedTuple):
    """`command` is the decision, or rest if it did not look meant. If it completes the wake
    pattern, `wake_began` is when that began."""

    command: Decision
    wake_began: float | None = None


class CommandReader:
    """Takes detailed decisions. Without `is_careful`, every gesture is a command."""

    def __init__(
        self,
        model: Model,
        sensitivity: float,
        *,
        is_careful: bool = True,
        wake_gesture: str | None = None,
        is_slow: bool | None = None,
    ) -> None:
        self._gate, self._is_careful = CommandGate(model, sensitivity), is_careful
        self._wake: QuickWake | SlowWake | None = None
        self._pair_seconds = 0.0
        self.pattern = Pattern.of(model, is_slow)
        if wake_gesture is not None and self.pattern.is_slow:
            self._pair_seconds = SLOW_PAUSE_SECONDS
            self._wake = SlowWake(model, wake_gesture, self.pattern.count)
        elif wake_gesture is not None:
            self._pair_seconds, self._wake = GAP_SECONDS[1], QuickWake(model, wake_gesture)
        self._rotations: deque[list[float]] = deque(maxlen=1000)
        self.follow(model)

    @property
    def refused(self) -> str:
        """The gesture that is being made and has not passed, or rest."""
        return self._gate.refused if self._is_careful else REST

    @property
    def wake_moves(self) -> int:
        """How many of the wake gesture's moves have been seen."""
        return self._wake.made if self._wake else 0

    @property
    def is_busy(self) -> bool:
        return self._gate.is_busy

    @property
    def is_lost(self) -> bool:
        return self._slip.is_lost

    @property
    def is_being_woken(self) -> bool:
        """Whether the latest moves came in pairs, whichever gestures they were."""
        return self._slip.is_being_woken

    def follow(self, model: Model) -> None:
        """The decisions come from this model from now on."""
        self._slip = SlipWatch(model, self._pair_seconds)
        self.slipped: Placement | None = None
        """How the band has turned, until a model that fits is followed."""

    def feel(self, motion: Motion) -> None:
        # A twist about the arm may be a gesture, so only the other two axes count.
        rows = zip(motion.times.tolist(), motion.rotation[:, 1:].tolist(), strict=True)
        self._rotations.extend([time, *rotation] for time, rotation in rows)

    def interrupt(self, now: float) -> None:
        """Signal was lost or late, so no pattern may span this moment."""
        self(Decision(0, now, REST, 0.0, 0.0))

    def __call__(self, heard: Decision) -> CommandReading:
        command = self._gate(heard, self._swing(heard.time))
        began = self._wake.began if self._wake and self._wake(heard, command) else None
        if began is not None:
            self._gate.calm()
        self.slipped = self._slip(heard) or self.slipped
        return CommandReading(command if self._is_careful else heard, began)

    def _swing(self, now: float) -> float:
        while self._rotations and self._rotations[0][0] < now - _SWING_SECONDS:
            self._rotations.popleft()
        if not self._rotations:
            return 0.0
        _, up, sideways = map(sum, zip(*self._rotations, strict=True))
        return math.hypot(up, sideways) / len(self._rotations)
