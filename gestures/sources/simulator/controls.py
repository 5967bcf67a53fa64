"""What a program can do with a simulated armband that it cannot with a real one."""

from dataclasses import dataclass

import numpy as np

from gestures.sources.simulator.arm import SimulatedArm
from gestures.sources.simulator.player import SimulatedPlayer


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

    def intent(self, time: float) -> tuple[str, float]:
        """The gesture and the effort at `time`."""
        return (self.held, self.held_effort) if self.held else self.player.intent(time)
