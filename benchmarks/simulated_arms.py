"""The simulator on the levels that real arms play, to show how far it can stand in for them."""

import numpy as np

from benchmarks.real_arms import CONDITIONS, chart_of, played, tap_levels, taps_hit
from benchmarks.scoring import Figures
from game.activities.headless import calibrated_on
from gestures.clock import ManualClock
from gestures.sources.simulated import SimulatedSource
from gestures.sources.simulator.player import Skill

PLAYS = 4


def simulated_levels(plays: int = PLAYS) -> Figures:
    """Taps hit, named as by `real_levels`. Like the real arms, this player never slips."""
    model = calibrated_on(SimulatedSource(np.random.default_rng(0)).simulator)

    def hit(level: str, difficulty: float, jitter: float, seed: int) -> float:
        clock, skill = ManualClock(), Skill(reaction=0.0, timing=jitter, slips=0.0)
        source = SimulatedSource(np.random.default_rng([int(level), seed]), clock, skill=skill)
        return taps_hit(played(model, chart_of(level, difficulty), source, clock))

    return {
        f"{level} {name}": float(np.mean([hit(level, *condition, seed) for seed in range(plays)]))
        for level in tap_levels()
        for name, condition in CONDITIONS.items()
    }
