"""One round of recording, on the beat or at the person's own pace. Both go by sample time.

There is no model yet, so a move is told from how active the muscles are.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from calibration.procedure.cues import TAP_SECONDS, Cue, Move, Schedule
from calibration.procedure.recorder import Recorder
from gestures.arrays import Floats
from gestures.recordings.recording import Recording
from gestures.signal.chunk import Chunk
from gestures.signal.filters import input_filter
from gestures.signal.sensor import Sensor
from gestures.signal.windows import Windower, hop_length, window_length
from gestures.vocabulary import REST

_REMEMBERED_WINDOWS = 200  # ten seconds, which always hold some rest
# A relaxed arm's true envelope is about this many times its own ripple.
_REST_OVER_RIPPLE = 7.0
_LEAST_REST = 0.05  # of the latest rise, for a sensor that stands quite still at rest
_ACTIVE, _CALM = 1.7, 1.4  # over the relaxed amplitude, on the more active half of the electrodes
RISEN_SECONDS = 0.17
EARLY_SECONDS, LATE_SECONDS = 0.6, 1.2  # before a cue's start, and after its end
# An idle arm twitches now and then, so one felt cue among these does not count as playing.
UNANSWERED, OF_THE_LAST = 3, 4
_REMEMBERED_STEPS = 30  # of 50 ms. The quieter half of them stands for the relaxed arm.
HOLD_SECONDS = 1.6
_BASELINE_SECONDS = 2.0
_SHORTEST_HOLD_SECONDS = 0.8
_CALM_SECONDS = 1.0
_PATIENCE_SECONDS = 6.0  # a stiff arm may never fall back to its first amplitude
_ONSET_SECONDS = 0.15
# A move adds little to a tense arm. Once it has been asked for in vain, half the rise will do, if
# it lasts longer.
_IN_VAIN_SECONDS, _FAINT_RISE, _FAINT_ONSET_SECONDS = 4.0, 0.5, 0.4
_FOLLOWING = 0.02  # of the way to a calm window, so that rest follows the tone within seconds


class Loudness:
    """Amplitudes that are above zero, and that a move multiplies, 20 times a second."""

    def __init__(self, sensor: Sensor) -> None:
        channels, rate = sensor.channels, sensor.rate
        self._is_envelope = bool(sensor.is_envelope)
        self._filter = input_filter(channels, rate, is_envelope=self._is_envelope)
        self._windower = Windower(channels, window_length(rate), hop_length(rate))
        self._means: deque[Floats] = deque(maxlen=_REMEMBERED_WINDOWS)
        self._ripples: deque[Floats] = deque(maxlen=_REMEMBERED_WINDOWS)

    def __call__(self, samples: Floats) -> list[tuple[int, Floats]]:
        """For each whole window, how many of these samples came after it, and `(channels,)`."""
        windows, ends = self._windower(self._filter(samples))
        return [
            (self._windower.seen - end, self._amplitudes(window))
            for window, end in zip(windows, ends.tolist(), strict=True)
            if end >= window.shape[1]
        ]

    def _amplitudes(self, window: Floats) -> Floats:
        if not self._is_envelope:
            return np.abs(window).mean(axis=1)
        # A sensor adds an offset of its own, so the resting amplitude is told from the ripple.
        self._means.append(mean := window.mean(axis=1))
        self._ripples.append(window.std(axis=1))
        means = np.array(self._means)
        rest, ripple = np.percentile([means, np.array(self._ripples)], 25, axis=1)
        step = float((window == window.round()).all())  # a count of the converter
        least = max(_LEAST_REST * float((means - rest).max()), 2 * step, 1e-30)
        scale = np.maximum(_REST_OVER_RIPPLE * ripple, least)
        return np.maximum(1 + (mean - rest) / scale, 0.5)  # so rest stays at 1 as `scale` changes


def activity(amplitudes: Floats, relaxed: Floats, *, is_ring: bool = True) -> float:
    """How many times their relaxed amplitude the more active half of a ring's electrodes have.

    Sensors that are stuck on each have a muscle of their own, so there the most active counts.
    """
    ratios = np.sort(amplitudes / np.maximum(relaxed, 0.1 * relaxed.mean() + 1e-30))
    return float(ratios[len(ratios) // 2 :].mean() if is_ring else ratios[-1])


class CueResponses:
    """`felt` maps a cue's number to whether a move was felt, as soon as that is known."""

    def __init__(self, cues: Sequence[Cue], *, is_ring: bool = True) -> None:
        self.felt: dict[int, bool] = {}
        self._cues, self._is_ring = cues, is_ring
        self._open = deque(i for i, cue in enumerate(cues) if cue.gesture != REST)
        self._recent: deque[Floats] = deque(maxlen=_REMEMBERED_STEPS)
        self._calm_at: float | None = None

    @property
    def is_idle(self) -> bool:
        """Whether the latest cues went unanswered. A gentle one may be too faint to count."""
        judged = [felt for i, felt in self.felt.items() if felt or self._cues[i].effort >= 1]
        return judged[-OF_THE_LAST:].count(False) >= UNANSWERED

    def add(self, time: float, amplitudes: Floats) -> None:
        """Take the `(channels,)` amplitudes of the window that ends at `time`."""
        onset = self._onset(time, amplitudes)
        if not self._open:
            return
        cue = self._cues[self._open[0]]
        deadline = cue.stop + LATE_SECONDS
        if len(self._open) > 1:
            deadline = min(deadline, self._cues[self._open[1]].start - RISEN_SECONDS)
        if onset is not None and onset >= cue.start - EARLY_SECONDS:
            self.felt[self._open.popleft()] = True
        elif time >= deadline:
            self.felt[self._open.popleft()] = False

    def _onset(self, time: float, amplitudes: Floats) -> float | None:
        """When a move began, given once for each move."""
        self._recent.append(amplitudes)
        recent = np.array(self._recent)
        relaxed = recent[np.argsort(recent.sum(axis=1))[: (len(recent) + 1) // 2]].mean(axis=0)
        if activity(amplitudes, relaxed, is_ring=self._is_ring) < _ACTIVE:
            self._calm_at = time
        elif self._calm_at is not None and time - self._calm_at > RISEN_SECONDS:
            onset, self._calm_at = self._calm_at, None
            return onset
        return None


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


class RoundPhase(Enum):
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
        self.phase = RoundPhase.SETTLE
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
        if self.phase is RoundPhase.HOLD:
            return min(1.0, (self._now - self._onset) / self.move_seconds)
        return float(self.phase is RoundPhase.RELEASE)

    @property
    def waited(self) -> float:
        """Seconds for which the gesture has been asked for in vain."""
        return self._now - (self._phase_start or 0.0) if self.phase is RoundPhase.WAIT else 0.0

    def begin_hold(self) -> None:
        """For a helper to say "now", when the movement is too faint to be noticed."""
        if self.phase is RoundPhase.WAIT:
            self._by_hand, self._onset = True, self._now
            self._enter(RoundPhase.HOLD)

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
            if self.phase is RoundPhase.WAIT:
                self._baseline = self._baseline + _FOLLOWING * (amplitudes - self._baseline)
            self._last_calm = self._now
        elapsed, calm_for = self._now - self._phase_start, self._now - self._last_active
        if self.phase is RoundPhase.SETTLE and elapsed >= _BASELINE_SECONDS:
            self._wait()
        elif self.phase is RoundPhase.WAIT and self._now - self._last_calm >= onset_seconds:
            self._by_hand, self._onset = False, self._last_calm
            self._enter(RoundPhase.HOLD)
        elif self.phase is RoundPhase.HOLD:
            self._hold(calm_for)
        elif self.phase is RoundPhase.RELEASE and (
            min(elapsed, calm_for) >= _CALM_SECONDS or elapsed >= _PATIENCE_SECONDS
        ):
            self._finish_gesture(self._now - elapsed)

    def _hold(self, calm_for: float) -> None:
        let_go = not self._by_hand and calm_for > 0.5
        if let_go and self._last_active - self._onset < _SHORTEST_HOLD_SECONDS:
            self.cues.append(Cue("", self._onset, self._now))  # a twitch is neither class
            self._enter(RoundPhase.WAIT)
        elif let_go or self._now - self._onset >= self.move_seconds:
            self._enter(RoundPhase.RELEASE)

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
        self._enter(RoundPhase.WAIT)

    def _enter(self, phase: RoundPhase) -> None:
        self.phase, self._phase_start = phase, self._now
