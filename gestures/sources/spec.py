"""Sources by name, as on the command line: `myo[:ADDRESS]`, `replay:FILE` or `sim[:OPTIONS]`."""

import math
from dataclasses import replace

import numpy as np

from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.model import Model
from gestures.recordings.reader import read_recording
from gestures.sources.base import Source
from gestures.sources.myo.source import MyoSource
from gestures.sources.replay import ReplaySource
from gestures.sources.simulator.anatomy import ImitatedArm
from gestures.sources.simulator.arm import Condition
from gestures.sources.simulator.player import SKILLS, Skill
from gestures.sources.simulator.source import SimulatedSource

WEAK_STRENGTH = 0.2
NOISY_FACTOR = 5.0
_SIM_OPTIONS = (
    "weak, noisy, hum, flipped, turn=DEGREES, loose=N, saturated=N, "
    f"player={'|'.join(SKILLS)}, slips=SHARE, seed=N"
)


def open_source(
    spec: str, clock: Clock | None = None, model: Model | None = None, *, imitate: bool = False
) -> Source:
    """The source that `spec` names, not yet started.

    With no `clock`, replay and simulator run as fast as they are read. A replay takes its rate
    from `model`; with `imitate`, the simulated arm takes its gestures from it too.
    """
    kind, _, detail = spec.partition(":")
    if kind == "myo":
        return MyoSource(detail or None, clock) if clock else MyoSource(detail or None)
    if kind == "replay" and detail:
        return ReplaySource(read_recording(detail, model.rate if model else None), clock)
    if kind == "sim":
        return _simulator(detail, clock, model if imitate else None)
    raise SourceError(f"There is no source {spec!r}. Use myo, myo:ADDRESS, replay:FILE or sim.")


def _simulator(options: str, clock: Clock | None, imitated: Model | None) -> SimulatedSource:
    anatomy = ImitatedArm(imitated) if imitated else None
    condition, skill, seed = Condition(), Skill(), None
    channels = anatomy.channels if anatomy else MyoSource.channels
    for option in filter(None, options.split(",")):
        try:
            match option.strip().split("="):
                case ["weak"]:
                    condition.strength = WEAK_STRENGTH
                case ["noisy"]:
                    condition.noise = NOISY_FACTOR
                case ["hum"]:
                    condition.hum = 0.15
                case ["flipped"]:
                    condition.placement = replace(condition.placement, flipped=True)
                case ["turn", degrees] if math.isfinite(float(degrees)):
                    turn = float(degrees) * channels / 360
                    condition.placement = replace(condition.placement, turn=turn)
                case ["loose", electrode]:
                    condition.loose += (int(electrode) - 1,)
                case ["saturated", electrode]:
                    condition.saturated += (int(electrode) - 1,)
                case ["player", name] if name in SKILLS:
                    skill = SKILLS[name]
                case ["slips", share] if 0 <= float(share) <= 1:
                    skill = replace(skill, slips=float(share))
                case ["seed", number] if int(number) >= 0:
                    seed = int(number)
                case _:
                    raise ValueError(option)
        except ValueError as error:
            raise SourceError(
                f"The simulator has no option {option!r}. It takes: {_SIM_OPTIONS}."
            ) from error
    return SimulatedSource(np.random.default_rng(seed), clock, condition, skill, anatomy)
