"""A simulated person who follows cues, late and not always rightly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gestures.vocabulary import REST


@dataclass(frozen=True)
class Skill:
    """Times are in seconds. `reaction` is to a surprise; a cue seen coming is met within
    `timing`, a little late. A slip is a missed cue or, as often, a wrong gesture. `recovery`
    is the least time from letting go to the next move."""

    reaction: float = 0.35
    timing: float = 0.07
    slips: float = 0.04
    effort_spread: float = 0.15
    recovery: float = 0.0


# Made-up people, to try the game's fit. They model no one's condition.
SKILLS = {
    "able": Skill(),
    "mild": Skill(reaction=0.5, timing=0.15, slips=0.06, effort_spread=0.2, recovery=0.6),
    "moderate": Skill(reaction=0.8, timing=0.28, slips=0.08, effort_spread=0.25, recovery=1.1),
    "severe": Skill(reaction=1.3, timing=0.45, slips=0.1, effort_spread=0.3, recovery=1.8),
}


@dataclass(frozen=True)
class _PlannedMove:
    gesture: str
    start: float
    stop: float
    effort: float


class SimulatedPlayer:
    def __init__(self, skill: Skill, rng: np.random.Generator) -> None:
        self.skill = skill
        self._rng = rng
        self._moves: list[_PlannedMove] = []
        self.free_from = float("-inf")
        """When the last planned move ends."""

    def cue(
        self,
        gesture: str,
        start: float,
        stop: float,
        choices: Sequence[str],
        *,
        foreseen: bool,
        effort: float = 1.0,
    ) -> None:
        """Ask for `gesture` between two clock times. A wrong one is drawn from `choices`."""
        skill, rng = self.skill, self._rng
        if rng.random() < skill.slips:
            others = [name for name in choices if name != gesture]
            gesture = others[rng.integers(len(others))] if others and rng.random() < 0.5 else REST
        delay = (skill.reaction / 4 if foreseen else skill.reaction) + skill.timing * rng.normal()
        effort *= float(np.exp(skill.effort_spread * rng.normal()))
        if gesture == REST:
            return
        behind = self.free_from + skill.recovery - (start + delay)
        if skill.recovery and behind > 0:
            if foreseen and behind > skill.recovery / 2:  # too far gone to chase
                return
            delay += behind
        self._moves.append(_PlannedMove(gesture, start + delay, stop + delay, effort))
        self.free_from = stop + delay

    def postpone(self, seconds: float, *, after: float) -> None:
        """Make the moves that have not begun by `after` this much later."""
        for index, move in enumerate(self._moves):
            if move.start > after:
                self._moves[index] = replace(
                    move, start=move.start + seconds, stop=move.stop + seconds
                )
                self.free_from = move.stop + seconds

    def forget_cues(self) -> None:
        self._moves.clear()
        self.free_from = float("-inf")

    def intent(self, time: float) -> tuple[str, float]:
        """The gesture and effort that the person means at `time`. Any thread may ask."""
        move = next((move for move in self._moves if move.start <= time < move.stop), None)
        return (move.gesture, move.effort) if move else (REST, 0.0)
