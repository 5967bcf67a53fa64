"""A simulated typist under two armbands. Only samples leave the source, never the keys."""

from dataclasses import dataclass

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.recordings.keys import BACKSPACE, ENTER, FINGER_OF, ROWS, spans_of
from gestures.recordings.recording import Recording
from gestures.signal import myo
from gestures.sources.paced import PacedSource

# Percentiles and seconds, as measured on the 5.3 million keystrokes of emg2qwerty.
_GAPS = ((0, 5, 25, 50, 75, 95, 100), (0.05, 0.061, 0.106, 0.165, 0.24, 0.72, 1.2))
_HOLDS = ((0, 5, 50, 95, 100), (0.05, 0.06, 0.091, 0.165, 0.2))
_TYPOS = 0.043  # which makes 4% of the keys backspace
_SAME_FINGER_SECONDS = 0.12
TAP_SECONDS, _TAP_SLOWNESS = 1.2, 4.0

# Invented: the electrode over each muscle. A finger's keys differ only in the reach before them.
_FLEXORS = {"little": 0.0, "ring": 1.0, "middle": 2.0, "index": 3.0, "thumb": 4.0}
# Up, down and aside, with the keys that need each.
_REACHES = {5.0: ROWS[0], 6.0: ROWS[2] + ENTER, 7.0: "tgbyhn'" + ENTER + BACKSPACE}
_PRESS, _REACH, _RELEASE, _TONE = 45.0, 30.0, 6.0, 2.0
_REACH_BEFORE, _BURST_SECONDS, _CROSSTALK = 0.04, 0.028, 0.45


@dataclass(frozen=True, eq=False)
class _Burst:
    time: float
    seconds: float
    amplitudes: Floats


class SimulatedTypist(PacedSource):
    """Each one is a new wearing, with its own turns and gains. `slow` makes single taps."""

    kind = "sim"
    channels, rate, full_scale = 2 * myo.CHANNELS, myo.RATE, myo.FULL_SCALE

    def __init__(
        self, rng: np.random.Generator, clock: Clock | None = None, *, slow: bool = False
    ) -> None:
        super().__init__(clock)
        self._rng, self._noise = rng.spawn(2)
        self._slowness = _TAP_SLOWNESS if slow else 1.0
        self._turns = self._rng.normal(0, 0.12, 2)
        self._gains = np.exp(self._rng.normal(0, 0.12, self.channels) + self._rng.normal(0, 0.1))
        self._bursts: list[_Burst] = []

    @property
    def lead(self) -> float:
        """Seconds by which the muscles start before a key goes down."""
        return self._slowness * (_REACH_BEFORE + 2 * _BURST_SECONDS)

    def press(self, key: str, time: float) -> None:
        finger, slowness = FINGER_OF[key], self._slowness
        arm, flexor = int("left" not in finger), _FLEXORS[finger.split()[-1]]
        reaches = [place for place, keys in _REACHES.items() if key in keys]
        parts = [(0.0, flexor, _PRESS), (self._drawn(_HOLDS), flexor + 4, _RELEASE)]
        for after, place, size in parts + [(-_REACH_BEFORE, reach, _REACH) for reach in reaches]:
            apart = (np.arange(myo.CHANNELS) - place - self._turns[arm] + 4) % 8 - 4
            amplitudes = np.zeros((2, myo.CHANNELS))
            amplitudes[arm] = (
                size * np.exp(self._rng.normal(0, 0.2)) / (1 + (apart / _CROSSTALK) ** 2)
            )
            self._bursts.append(
                _Burst(time + slowness * after, slowness * _BURST_SECONDS, amplitudes.ravel())
            )

    def type(self, text: str, time: float, *, typos: bool = True) -> list[tuple[float, str]]:
        """Begin at `time`. Returns when each key goes down, with the typos and their backspaces."""
        pressed: list[tuple[float, str]] = []
        for letter in text:
            slip = str(self._rng.choice(list(ROWS[0][:10] + ROWS[1][:9])))
            is_typo = typos and self._rng.random() < _TYPOS
            for key in (slip, BACKSPACE, letter) if is_typo else letter:
                if pressed:
                    time += self._gap(pressed[-1][1], key)
                self.press(key, time)
                pressed.append((time, key))
        return pressed

    def record(self, text: str, *, typos: bool = True) -> Recording:
        """As fast as possible, on a source that has no clock."""
        self.start()
        pressed = self.type(text, 1.0, typos=typos)
        parts = []
        while self.time < pressed[-1][0] + 1:
            parts.append(self._produce(round(self.rate)))
            self._position += len(parts[-1])
        samples = np.concatenate(parts)
        keys = ((round(time * self.rate), key) for time, key in pressed)
        return Recording(samples, self.rate, spans_of(keys, len(samples)), "The simulated typist")

    def _gap(self, before: str, key: str) -> float:
        if self._slowness != 1:
            return TAP_SECONDS
        shortest = _SAME_FINGER_SECONDS if FINGER_OF[key] == FINGER_OF[before] else 0.0
        return max(shortest, self._drawn(_GAPS))

    def _drawn(self, percentiles: tuple[tuple[float, ...], ...]) -> float:
        return float(np.interp(self._rng.uniform(0, 100), percentiles[0], percentiles[1]))

    def _produce(self, count: int) -> Floats:
        times = self.time + np.arange(count) / self.rate
        self._bursts = [
            burst for burst in self._bursts if burst.time + 5 * burst.seconds > times[0]
        ]
        power = np.full((count, self.channels), _TONE**2)
        for burst in self._bursts:
            if burst.time - 5 * burst.seconds < times[-1]:
                envelope = np.exp(-0.5 * ((times - burst.time) / burst.seconds) ** 2)
                power += np.outer(envelope, burst.amplitudes) ** 2
        signal = self._gains * np.sqrt(power) * self._noise.normal(size=power.shape)
        return signal.round().clip(-myo.FULL_SCALE - 1, myo.FULL_SCALE).astype(np.float32)
