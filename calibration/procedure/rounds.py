"""One round of recording, on the beat or at the person's own pace. Both go by sample time."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from calibration.procedure.cues import TAP_SECONDS, Cue, Move, Schedule
from calibration.procedure.loudness import Loudness
from calibration.procedure.recorder import Recorder
from calibration.procedure.responses import CueResponses, activity
from gestures.arrays import Floats
from gestures.recordings.recording import Recording
from gestures.signal.chunk import Chunk
from gestures.signal.sensor import Sensor

HOLD_SECONDS = 1.6
_BASELINE_SECONDS = 2.0
_SHORTEST_HOLD_SECONDS = 0.8
_CALM_SECONDS = 1.0
_PATIENCE_SECONDS = 6.0  # a stiff arm may never fall back to its first level
# Of the amplitude at rest, on the more active half of the electrodes.
_ACTIVE, _CALM = 1.7, 1.4
_ONSET_SECONDS = 0.15
# A move adds little to a tense arm. Once it has been asked for in vain, half the rise will do, if
# it lasts longer.
_IN_VAIN_SECONDS, _FAINT_RISE, _FAINT_ONSET_SECONDS = 4.0, 0.5, 0.4
_FOLLOWING = 0.02  # of the way to a calm window, so that rest follows the tone within seconds


class Round(ABC):
    """Signal and the cues so far, in clock time."""

    def __init__(self, sensor: Sensor) -> None:
        self.cues: list[Cue] = []
        self.done = False
        self._sensor = sensor
        self._recorder, self._loudness = Recorder(sensor), Loudness(sensor)

    def feed(self, chunk: Chunk) -> None:
        self._recorder.add(chunk)
        for age, amplitudes in self._loudness(chunk.samples):
            if not self.done:
                self._step(chunk.time - age / self._sensor.rate, amplitudes)

    @abstractmethod
    def _step(self, time: float, amplitudes: Floats) -> None:
        """Take the `(channels,)` amplitudes of the window that ends at `time`."""

    def recording(self) -> Recording:
        return self._recorder.recording(self.cues)


class RhythmicRound(Round):
    def __init__(self, sensor: Sensor, schedule: Schedule, start: float) -> None:
        super().__init__(sensor)
        self.cues = [cue.shifted(start) for cue in schedule.cues]
        self.responses = CueResponses(self.cues, is_ring=sensor.is_ring)
        self.start, self.end = start, start + schedule.seconds

    def feed(self, chunk: Chunk) -> None:
        super().feed(chunk)
        self.done = chunk.time >= self.end

    def _step(self, time: float, amplitudes: Floats) -> None:
        self.responses.add(time, amplitudes)

    def recording(self) -> Recording:
        """A gentle move that was not felt stays unlabelled: it would teach that rest is a move."""
        felt = self.responses.felt
        return self._recorder.recording(
            Cue(cue.gesture if cue.effort >= 1 or felt.get(i) else "", cue.start, cue.stop)
            for i, cue in enumerate(self.cues)
        )


class RoundStage(Enum):
    SETTLE = auto()
    WAIT = auto()
    HOLD = auto()
    RELEASE = auto()


class SelfPacedRound(Round):
    """Asks for each move, waits until the muscles start, and waits again until they relax."""

    def __init__(self, sensor: Sensor, order: Sequence[Move]) -> None:
        super().__init__(sensor)
        self.order = list(order)
        self.position = 0
        self.phase = RoundStage.SETTLE
        self.activity = 1.0
        self._recent: deque[Floats] = deque(maxlen=20)
        self._baseline: Floats = np.ones(sensor.channels)
        self._now = 0.0
        self._phase_start: float | None = None
        self._onset = self._last_active = self._last_calm = 0.0
        self._by_hand = self._is_faint = False

    @property
    def move(self) -> Move:
        return self.order[min(self.position, len(self.order) - 1)]

    @property
    def move_seconds(self) -> float:
        return TAP_SECONDS if self.move.is_tap else HOLD_SECONDS

    @property
    def hold_progress(self) -> float:
        if self.phase is RoundStage.HOLD:
            return min(1.0, (self._now - self._onset) / self.move_seconds)
        return float(self.phase is RoundStage.RELEASE)

    @property
    def waited(self) -> float:
        """Seconds for which the gesture has been asked for in vain."""
        return self._now - (self._phase_start or 0.0) if self.phase is RoundStage.WAIT else 0.0

    def begin_hold(self) -> None:
        """For a helper to say "now", when the movement is too faint to be noticed."""
        if self.phase is RoundStage.WAIT:
            self._by_hand, self._onset = True, self._now
            self._enter(RoundStage.HOLD)

    def _step(self, time: float, amplitudes: Floats) -> None:
        self._now = time
        if self._phase_start is None:
            self._phase_start = self._now
        self._recent.append(amplitudes)
        self.activity = activity(amplitudes, self._baseline, is_ring=self._sensor.is_ring)
        self._is_faint |= self.waited > _IN_VAIN_SECONDS
        risen = 1 + (self.activity - 1) / (_FAINT_RISE if self._is_faint else 1)
        onset_seconds = _FAINT_ONSET_SECONDS if self._is_faint else _ONSET_SECONDS
        if risen > _CALM:
            self._last_active = self._now
        if risen < _ACTIVE:
            if self.phase is RoundStage.WAIT:
                self._baseline = self._baseline + _FOLLOWING * (amplitudes - self._baseline)
            self._last_calm = self._now
        elapsed, calm_for = self._now - self._phase_start, self._now - self._last_active
        if self.phase is RoundStage.SETTLE and elapsed >= _BASELINE_SECONDS:
            self._wait()
        elif self.phase is RoundStage.WAIT and self._now - self._last_calm >= onset_seconds:
            self._by_hand, self._onset = False, self._last_calm
            self._enter(RoundStage.HOLD)
        elif self.phase is RoundStage.HOLD:
            self._hold(calm_for)
        elif self.phase is RoundStage.RELEASE and (
            min(elapsed, calm_for) >= _CALM_SECONDS or elapsed >= _PATIENCE_SECONDS
        ):
            self._finish_gesture(self._now - elapsed)

    def _hold(self, calm_for: float) -> None:
        let_go = not self._by_hand and calm_for > 0.5
        if let_go and self._last_active - self._onset < _SHORTEST_HOLD_SECONDS:
            self.cues.append(Cue("", self._onset, self._now))  # a twitch is neither class
            self._enter(RoundStage.WAIT)
        elif let_go or self._now - self._onset >= self.move_seconds:
            self._enter(RoundStage.RELEASE)

    def _finish_gesture(self, asked_to_relax: float) -> None:
        stop = asked_to_relax if self._by_hand else min(asked_to_relax, self._last_active)
        self.cues.append(Cue(self.move.gesture, self._onset, stop))
        # However long letting go takes, it is neither the gesture nor rest.
        self.cues.append(Cue("", stop, max(stop, self._now - _CALM_SECONDS)))
        self.position += 1
        self.done = self.position == len(self.order)
        self._wait()

    def _wait(self) -> None:
        self._baseline = np.median(self._recent, axis=0)
        self._last_calm, self._is_faint = self._now, False
        self._enter(RoundStage.WAIT)

    def _enter(self, phase: RoundStage) -> None:
        self.phase, self._phase_start = phase, self._now
