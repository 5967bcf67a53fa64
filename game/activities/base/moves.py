"""What the arm really did, whatever the game asked for."""

from collections import Counter, deque
from dataclasses import dataclass, field
from statistics import median

import numpy as np

from game.activities.base.rules import Moment
from game.session.tension import Tension
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.vocabulary import REST

DROPOUT_SECONDS = 0.6
_REMEMBERED_SECONDS = 1.0
_STILL_TENSE = 0.5  # of the move's own tension, through a dropout
_SETTLING_DECISIONS = 8  # left out at each end of a hold
_FEWEST_HELD_DECISIONS = 12


@dataclass
class _Move:
    gesture: str
    lead: float
    ended: float
    tension: float
    decisions: list[Decision] = field(default_factory=list)


class MoveLog:
    """Turns decisions into moments, and measures the moves among them."""

    def __init__(self, model: Model) -> None:
        self._tension = Tension(model)
        self._moves: list[_Move] = []
        self._recent: deque[tuple[float, float]] = deque()

    def observe(self, decision: Decision, time: float) -> Moment:
        tension = self._tension(decision)
        self._recent.append((decision.time, tension))
        while self._recent[0][0] < decision.time - _REMEMBERED_SECONDS:
            self._recent.popleft()
        gesture, lead = decision.gesture, 0.0
        started = gesture != REST and bool(decision.events)
        if started:
            lead = decision.events[-1].lead
            if not self._continues(decision):
                self._moves.append(_Move(gesture, lead, decision.time, tension))
        if self._moves and self._moves[-1].gesture == gesture:
            self._moves[-1].decisions.append(decision)
            self._moves[-1].ended = decision.time
        return Moment(time, gesture, decision.effort, tension, started, lead)

    def repetitions(self) -> Counter[str]:
        return Counter(move.gesture for move in self._moves)

    def measures(self) -> dict[str, float]:
        """Medians over the moves. `game.report.measures` defines each."""
        found: dict[str, list[float | None]] = {
            "device_delay": [move.lead for move in self._moves],
            "hold_waver": [_waver(move) for move in self._moves],
            "co_contraction": [self._co_contraction(move) for move in self._moves],
        }
        known = {name: [x for x in values if x is not None] for name, values in found.items()}
        return {name: median(values) for name, values in known.items() if values}

    def _continues(self, start: Decision) -> bool:
        """Whether the recogniser only lost a gesture that the muscles never let go of."""
        if not self._moves:
            return False
        last = self._moves[-1]
        slackest = min(tension for time, tension in self._recent if time >= last.ended)
        brief = start.time - last.ended <= DROPOUT_SECONDS
        return brief and last.gesture == start.gesture and slackest > _STILL_TENSE * last.tension

    def _co_contraction(self, move: _Move) -> float | None:
        """Activity on the far side of the arm against that on the working side."""
        sound = [d.amplitudes for d in move.decisions if d.amplitudes and not d.bad_channels]
        channels = len(self._tension.rest)
        if not sound or channels < 4:
            return None
        rise = (np.mean(sound, axis=0) - self._tension.rest).clip(0)
        reach = channels // 8
        sides = np.sum([np.roll(rise, shift) for shift in range(-reach, reach + 1)], axis=0)
        working = int(sides.argmax())
        opposite = sides[(working + channels // 2) % channels]
        return float(opposite / sides[working]) if sides[working] else None


def _waver(move: _Move) -> float | None:
    efforts = np.array([d.effort for d in move.decisions[_SETTLING_DECISIONS:-_SETTLING_DECISIONS]])
    if len(efforts) < _FEWEST_HELD_DECISIONS or not efforts.any():
        return None
    return float(efforts.std() / efforts.mean())
