"""The game's hold on a source: its signal, the recogniser on it, and the simulator's controls."""

import math
from collections.abc import Iterable

import numpy as np

from calibration.procedure.cues import Cue, postponed
from calibration.procedure.learning import keep_up
from calibration.procedure.signal_check import CHECKED_SECONDS
from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import Decision, Feed
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.unit_check import UnitCheck
from gestures.signal.chunk import Chunk
from gestures.sources.base import Source, State, Status
from gestures.vocabulary import REST

SILENCE_SECONDS = 0.5  # longer than any burst gap, shorter than a hit window
_NO_DECISION = Decision(0, 0.0, REST, 0.0, 0.0)


class NoArmband(Source):
    """Stands in while a plan or results are looked at with nothing connected."""

    kind = "none"
    channels, rate = 0, 0.0

    @property
    def status(self) -> Status:
        return Status(State.FINISHED)

    def start(self) -> None:
        pass

    def stop(self) -> None:
        pass

    def read(self) -> list[Chunk]:
        return []


class LiveStream:
    """With `autoplay`, the simulator's player follows the cues."""

    def __init__(self, source: Source, clock: Clock, *, autoplay: bool = True) -> None:
        self.source = source
        self.clock = clock
        self.simulator = source.simulator
        self.autoplay = autoplay
        self.latest = _NO_DECISION
        self.recent: Floats = np.zeros((0, source.channels), np.float32)
        self.model: Model | None = None
        self._recogniser: Recogniser | None = None
        self._unit_check: UnitCheck | None = None
        self.sensitivity = DEFAULT_SENSITIVITY
        self._heard_at = float("-inf")
        self._cues: list[Cue] = []
        self.foreseen = True
        self._keeps_up, self._taught_until = False, -math.inf

    @property
    def simulated(self) -> bool:
        return self.simulator is not None

    @property
    def absent(self) -> bool:
        return not self.source.channels

    @property
    def device(self) -> str:
        """What the screen calls it."""
        sensor = self.source.sensor
        return "armband" if sensor.is_ring else sensor.noun

    @property
    def follows_cues(self) -> bool:
        """A replay cannot do what the screen asks, so nothing may be learnt from it."""
        return not self.source.is_replay

    @property
    def unit_warning(self) -> str:
        """Why gestures are being ignored, if the signal seems to be in another unit."""
        return self._unit_check.warning if self._unit_check else ""

    @property
    def flowing(self) -> bool:
        return self.clock() - self._heard_at < SILENCE_SECONDS

    @property
    def is_whole(self) -> bool:
        """Signal flows, and not from just one armband of two."""
        return self.flowing and self.source.status.state is State.STREAMING

    def recognise_with(
        self,
        model: Model | None,
        sensitivity: float = DEFAULT_SENSITIVITY,
        *,
        detailed: bool = False,
        keeps_up: bool = True,
    ) -> None:
        """Start a fresh recogniser, which knows the arm's background already, or with no model
        stop recognising. If it `keeps_up`, a play's notes may teach it."""
        if model is not None:
            model.require_signal(self.source.channels, self.source.rate, "The signal")
        self._unit_check = UnitCheck(model) if model else None
        self.model, self.sensitivity = model, sensitivity
        earlier, self._recogniser, self._keeps_up = self._recogniser, None, keeps_up
        if model is not None:
            self._recogniser = Recogniser(model, sensitivity, at_once=True, detailed=detailed)
            if earlier is not None:
                self._recogniser.resume(earlier)
        self.latest = _NO_DECISION

    def restart_recognising(self, *, detailed: bool = False) -> None:
        self.recognise_with(
            self.model, self.sensitivity, detailed=detailed, keeps_up=self._keeps_up
        )

    def continue_with(self, model: Model) -> None:
        """Change the model in mid-stream."""
        assert self._recogniser is not None
        self.model, self._recogniser = model, self._recogniser.continued_with(model)

    def poll(self) -> Feed:
        feed = Feed(self.source.read())
        if feed.chunks:
            self._heard_at = self.clock()
            joined = np.concatenate([self.recent, *(chunk.samples for chunk in feed.chunks)])
            self.recent = joined[-round(CHECKED_SECONDS * self.source.rate) :]
        if self._recogniser is not None:
            for chunk in feed.chunks:
                feed.decisions.extend(self._recogniser.feed(chunk))
            if not self.flowing and self.latest.gesture != REST:
                feed.decisions.extend(self._recogniser.interrupt())
        if self._unit_check is not None:
            feed.decisions[:] = self._unit_check(feed.decisions)
        self.latest = feed.decisions[-1] if feed.decisions else self.latest
        return feed

    def keep_up(self) -> None:
        """The cues are being followed in time, so learn from those that have just passed."""
        before, self._taught_until = self._taught_until, self.latest.time
        if self._keeps_up and self._recogniser is not None:
            keep_up(self._recogniser, self._cues, before, self.latest.time)

    def show_cues(self, cues: Iterable[Cue], *, foreseen: bool = True) -> None:
        """Tell the simulated player what the screen asks for, in place of what it asked before."""
        self._cues, self.foreseen = list(cues), foreseen
        if self.simulator is not None:
            self.simulator.player.forget_cues()
            cued = sorted({cue.gesture for cue in self._cues} - {REST})
            choices = self.model.gestures if self.model else cued
            for cue in self._cues if self.autoplay else ():
                self.simulator.player.cue(
                    cue.gesture, cue.start, cue.stop, choices, foreseen=foreseen, effort=cue.effort
                )

    def postpone_cues(self, seconds: float) -> None:
        """The cues that have not begun come this much later than was shown."""
        now = self.clock()
        self._cues = postponed(self._cues, seconds, after=now)
        if self.simulator is not None:
            self.simulator.player.postpone(seconds, after=now)

    def set_autoplay(self, autoplay: bool) -> None:
        self.autoplay = autoplay
        self.show_cues(self._cues, foreseen=self.foreseen)
