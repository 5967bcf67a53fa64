"""The simulated signal: muscles that leak into each other's electrodes."""

import math
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from gestures.arrays import Floats
from gestures.signal.placement import Placement
from gestures.sources.simulator.anatomy import Anatomy
from gestures.sources.simulator.contraction import Contractions
from gestures.sources.simulator.impairment import Impairment, Strain
from gestures.vocabulary import REST

STEP_SECONDS = 0.01
_AMPLIFIER_NOISE = 0.008  # of full scale
_MAINS_HZ = 50.0
SENSOR_ELECTRODES = (2, 5)  # over the flexors, and over the extensors
# An envelope sensor on a 10-bit board. The gain and the offset are in counts.
_SENSOR_SECONDS, _SENSOR_GAIN, _SENSOR_OFFSET, SENSOR_TOP = 0.05, 8.0, 60.0, 1023.0


@dataclass
class Condition:
    """How the arm and band are today. `strength` and `noise` scale muscles and amplifier noise.
    `hum` is mains pickup as a share of full scale. Channels count from 0. With `sensors`, that
    many envelope sensors take the band's place."""

    strength: float = 1.0
    noise: float = 1.0
    hum: float = 0.0
    placement: Placement = field(default_factory=Placement)
    loose: tuple[int, ...] = ()
    saturated: tuple[int, ...] = ()
    impairment: Impairment = field(default_factory=Impairment)
    sensors: int = 0


class SimulatedArm:
    def __init__(self, anatomy: Anatomy, condition: Condition, rng: np.random.Generator) -> None:
        self.anatomy = anatomy
        self.condition = condition
        self.step_samples = max(1, round(STEP_SECONDS * anatomy.rate))
        self._rng = rng
        self._weights = cache(self._find_weights)
        self._contractions = Contractions(STEP_SECONDS, rng)
        self._strain = Strain(STEP_SECONDS)
        self._envelope = np.zeros(condition.sensors)
        self._previous: dict[str, Floats] = {}
        self._position = 0
        self._unlimited_rail = 100 * float(
            np.abs(anatomy.signal_model(REST, Placement()).mixing).max()
        )

    def step(self, gesture: str, effort: float) -> Floats:
        """The next `(step_samples, channels)` while the person means to do this."""
        impairment, tense = self.condition.impairment, self.anatomy.tense_gesture
        tone, vigour = self._strain.step(impairment, effort * (gesture != REST))
        activations = self._contractions.step(gesture, vigour * effort, impairment.release)
        if tone:  # other fibres of the same muscles, so the powers add
            activations[tense] = math.hypot(activations.get(tense, 0.0), tone)
        signal = np.zeros((self.step_samples, self.anatomy.channels))
        for name, activation in activations.items():
            signal += activation * self.condition.strength * self._muscle_signal(name)
        busy = self.condition.strength * max(activations.values(), default=0.0)
        signal += max(0.0, 1 - busy**2) ** 0.5 * self._muscle_signal(REST)
        self._position += self.step_samples
        return self._amplified(signal)

    def _muscle_signal(self, gesture: str) -> Floats:
        mixing, now, before = self._weights(gesture, self.condition.placement)
        white = self._rng.normal(size=(self.step_samples, len(mixing))) @ mixing
        delayed = np.concatenate([self._previous.get(gesture, white[-1:]), white[:-1]])
        self._previous[gesture] = white[-1:]
        return now * white + before * delayed

    def _find_weights(self, gesture: str, placement: Placement) -> tuple[Floats, Floats, Floats]:
        """Of each noise source at each electrode, and of this sample and the one before."""
        model = self.anatomy.signal_model(gesture, placement)
        angle = np.arcsin(2 * model.colour) / 2
        return model.mixing.T, np.cos(angle), np.sin(angle)

    def _amplified(self, signal: Floats) -> Floats:
        limit, condition = self.anatomy.full_scale, self.condition
        if limit is not None:
            if condition.hum:
                seconds = (self._position + np.arange(len(signal))) / self.anatomy.rate
                hum = np.sin(2 * np.pi * _MAINS_HZ * seconds + 0.5)
                signal += limit * condition.hum * hum[:, None]
            noise = self._rng.normal(size=signal.shape)
            signal += limit * _AMPLIFIER_NOISE * condition.noise * noise
        if condition.sensors:
            signal, limit = self._enveloped(signal), SENSOR_TOP
        for channel in condition.loose:
            signal[:, channel] = 0
        for channel in condition.saturated:
            signal[:, channel] = np.copysign(limit or self._unlimited_rail, signal[:, channel])
        if limit is not None:
            signal = np.minimum(np.maximum(np.rint(signal), -limit - 1), limit)
        return signal.astype(np.float32)

    def _enveloped(self, signal: Floats) -> Floats:
        rows = np.abs(signal[:, SENSOR_ELECTRODES[: self.condition.sensors]])
        for row in rows:
            self._envelope += (row - self._envelope) / (_SENSOR_SECONDS * self.anatomy.rate)
            row[:] = self._envelope
        return _SENSOR_GAIN * rows + _SENSOR_OFFSET
