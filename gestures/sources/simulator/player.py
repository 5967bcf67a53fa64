"""A simulated person who follows cues, late and not always rightly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gestures.vocabulary import REST


@dataclass(frozen=True)
class Skill:
    """Times are in seconds. `reaction` is to a surprise; a cue seen coming is met within
    `timing`, a little late. A slip is a missed cue or, as often, a wrong gesture."""

    reaction: float = 0.35
    timing: float = 0.07
    slips: float = 0.04
    effort_spread: float = 0.15


@dataclass(frozen=True)
class _Move:
    gesture: str
    start: float
    stop: float
    effort: float


class SimulatedPlayer:
    def __init__(self, skill: Skill, rng: np.random.Generator) -> None:
        self.skill = skill
        self._rng = rng
        self._moves: list[_Move] = []

    def cue(
        self, gesture: str, start: float, stop: float, choices: Sequence[str], *, foreseen: bool
    ) -> None:
        """Ask for `gesture` between two clock times. A wrong one is drawn from `choices`."""
        skill, rng = self.skill, self._rng
        if rng.random() < skill.slips:
            others = [name for name in choices if name != gesture]
            gesture = others[rng.integers(len(others))] if others and rng.random() < 0.5 else REST
        delay = (skill.reaction / 4 if foreseen else skill.reaction) + skill.timing * rng.normal()
        effort = float(np.exp(skill.effort_spread * rng.normal()))
        self._moves.append(_Move(gesture, start + delay, stop + delay, effort))

    def forget_cues(self) -> None:
        self._moves.clear()

    def intent(self, time: float) -> tuple[str, float]:
        """The gesture and effort that the person means at `time`, which must not go backwards."""
        self._moves = [move for move in self._moves if move.stop > time]
        move = next((move for move in self._moves if move.start <= time), None)
        return (move.gesture, move.effort) if move else (REST, 0.0)
