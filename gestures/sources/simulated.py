"""The simulated armband as a source. Only samples leave it, never what the person meant."""

import numpy as np

from gestures.arrays import Floats
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.signal.motion import Motion
from gestures.signal.myo import MOTION_RATE
from gestures.signal.sensor import Sensor
from gestures.sources.paced import PacedSource
from gestures.sources.simulator.anatomy import Anatomy, TypicalArm
from gestures.sources.simulator.arm import SENSOR_TOP, Condition, SimulatedArm
from gestures.sources.simulator.player import SimulatedPlayer, Simulator, Skill


class SimulatedSource(PacedSource):
    kind = "sim"
    simulator: Simulator
    motion_rate: float | None = MOTION_RATE

    def __init__(
        self,
        rng: np.random.Generator,
        clock: Clock | None = None,
        condition: Condition | None = None,
        skill: Skill | None = None,
        anatomy: Anatomy | None = None,
    ) -> None:
        super().__init__(clock)
        anatomy, condition = anatomy or TypicalArm(), condition or Condition()
        self.channels, self.rate = condition.sensors or anatomy.channels, anatomy.rate
        if any(not 0 <= c < self.channels for c in condition.loose + condition.saturated):
            raise SourceError(f"The simulator's electrodes are numbered 1 to {self.channels}.")
        self.full_scale = SENSOR_TOP if condition.sensors else anatomy.full_scale
        arm_rng, player_rng, spare_rng = rng.spawn(3)
        self.arm = SimulatedArm(anatomy, condition, arm_rng)
        self.player = SimulatedPlayer(skill or Skill(), player_rng)
        self.simulator = Simulator(self.arm, self.player, spare_rng)
        self._spare: Floats = np.zeros((0, self.channels), np.float32)

    @property
    def sensor(self) -> Sensor:
        if self.arm.condition.sensors:
            return Sensor(self.kind, self.channels, self.rate, is_envelope=True, is_ring=False)
        return super().sensor

    def _produce(self, count: int) -> Floats:
        # The arm moves in fixed steps, so the signal is the same however it is read.
        parts, made = [self._spare], len(self._spare)
        while made < count:
            parts.append(self.arm.step(*self.simulator.intent(self.time + made / self.rate)))
            made += self.arm.step_samples
        samples, self._spare = np.split(np.concatenate(parts), [count])
        return samples

    def _sense(self, start: float, stop: float) -> Motion | None:
        return self.simulator.posture.sense(start, stop, self._origin)
