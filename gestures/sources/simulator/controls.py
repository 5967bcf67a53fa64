"""What a program can do with a simulated armband that it cannot with a real one."""

from dataclasses import dataclass, field

import numpy as np

from gestures.sources.simulator.arm import SimulatedArm
from gestures.sources.simulator.player import SimulatedPlayer
from gestures.sources.simulator.posture import ArmPosture


@dataclass
class Simulator:
    """The arm makes `held` while that is set, as by a key; otherwise what `player` was cued to do.

    `spare_rng` is for whatever else the simulator's seed should settle.
    """

    arm: SimulatedArm
    player: SimulatedPlayer
    spare_rng: np.random.Generator
    held: str | None = None
    held_effort: float = 1.0
    posture: ArmPosture = field(default_factory=ArmPosture)

    def intent(self, time: float) -> tuple[str, float]:
        """The gesture and the effort at `time`."""
        return (self.held, self.held_effort) if self.held else self.player.intent(time)
