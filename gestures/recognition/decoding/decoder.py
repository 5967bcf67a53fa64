"""Evidence in, a calm state out.

`Viterbi` says how likely each state is. The state that is shown changes only when another leads by
a margin, which gives the hysteresis. Margins are log odds, and each step is about 25 ms.
"""

import math
from collections.abc import Sequence

from gestures.errors import FlexbeatError
from gestures.recognition.decoding.viterbi import START_COST, Observation, Viterbi
from gestures.vocabulary import REST

DEFAULT_SENSITIVITY = 0.5

OVER_REST = 1.7
OVER_OTHER_GESTURES = 5.2
# A start that was seen only once or twice is easily confused, so it needs up to this much more.
UNPRACTISED_OVER_REST, PRACTISED_STARTS = 1.9, 8.0
# So does a move below this effort, which may be a restless arm or the run-up to another gesture.
FAINT, FAINT_EFFORT = 9.3, 0.9
RELEASE, SWITCH = 7.3, 10.2
# A gesture that has been held for long is less likely to be over at the first wobble, and its
# release stirs the arm for longer. Quick moves get little of this, so that runs stay quick.
HELD_RELEASE, HELD_SWITCH, HELD_FAVOUR, HELD_STEPS = 5.0, 6.6, 1.2, 60
AFTER_HOLD, AFTER_HOLD_STEPS = 9.1, 15.0
# The limit on novelty is this many times higher for a gesture that is under way. So it is for every
# gesture until rest has been recognised, since a model that does not fit would lock the player out.
LENIENCY = 5.0
TRUST_STEPS = 20
_STIRRING = 0.2  # below this effort, a candidate is shown ever more faintly
_CONFIDENCE_SMOOTHING = 0.25


class Decoder:
    """Follows one stream. `sensitivity` runs from 0 (calmest) to 1 (quickest).

    `starts_seen` is how many starts of each gesture the model has learnt from. While a gesture is
    under way, evidence counts `release_gain` times. From rest it never does, so that a faint arm
    gives no more false starts than a strong one.
    """

    def __init__(
        self,
        gestures: Sequence[str],
        starts_seen: Sequence[float],
        sensitivity: float = DEFAULT_SENSITIVITY,
        release_gain: float = 1.0,
    ) -> None:
        if not 0 <= sensitivity <= 1:
            raise FlexbeatError(f"Sensitivity {sensitivity:g} is out of range. Give 0 to 1.")
        caution = 2 ** (1 - 2 * sensitivity)
        self._names, self._release_gain = tuple(gestures), release_gain
        self._unpractised = [1 / (1 + min(seen, PRACTISED_STARTS)) for seen in starts_seen]
        self._faint, self._room = FAINT * caution**0.5, caution**-0.7
        self._paths = Viterbi(len(gestures), 1 / caution)
        self._age = self._known_rests = self._leader = 0
        self._wariness = self._readiness = 0.0
        self.current: int | None = None
        """The number of the gesture under way."""
        self.confidence = 0.5
        self.evidence_steps = 0
        """For how long the evidence for the latest change had been gathering."""

    @property
    def gesture(self) -> str:
        return REST if self.current is None else self._names[self.current]

    def candidate(self) -> tuple[str, float]:
        """The gesture that may be starting, and how far it is toward a decision, from 0 to 1."""
        if self.current is not None or self._readiness <= 0:
            return REST, 0.0
        return self._names[self._leader], min(1.0, self._readiness)

    def step(self, observation: Observation) -> str:
        """Take one step's evidence, and return the state after it."""
        paths, current = self._paths, self.current
        self._known_rests += observation.rest == 0 and observation.rest_novelty < 1
        room = [self._room if self._known_rests >= TRUST_STEPS else LENIENCY] * len(self._names)
        if current is not None:
            room[current] = LENIENCY
        is_amplified = current is not None and self._release_gain > 1
        self._age += 1
        self._wariness *= 1 - 1 / AFTER_HOLD_STEPS
        held = min(self._age / HELD_STEPS, 1.0)
        weighed = observation.amplified(self._release_gain) if is_amplified else observation
        paths.step(weighed, room, current, HELD_FAVOUR * held)
        self._leader = leader = paths.gestures.index(max(paths.gestures))
        if leader != current and self._has_started(leader, observation.efforts[leader], held):
            self._change(leader, paths.moving_steps[leader])
        elif current is not None and (
            max(paths.relaxed, paths.unknown) - paths.gestures[current]
            > RELEASE + HELD_RELEASE * held
        ):
            self._change(None, paths.release_steps[current] + 1)
            self._wariness, self._readiness = AFTER_HOLD * held**2, 0.0
        else:
            odds = _odds(observation)
            chance = odds[-1 if current is None else current] / sum(odds)
            self.confidence += _CONFIDENCE_SMOOTHING * (chance - self.confidence)
        return self.gesture

    def _has_started(self, k: int, effort: float, held: float) -> bool:
        paths, scores = self._paths, self._paths.gestures
        needed = OVER_REST + UNPRACTISED_OVER_REST * self._unpractised[k] + self._wariness
        needed += self._faint * max(0.0, 1 - effort / FAINT_EFFORT)
        lead = scores[k] - max(paths.relaxed, paths.unknown)
        self._readiness = (lead + START_COST) / (needed + START_COST) * min(1.0, effort / _STIRRING)
        if scores[k] - paths.relaxed <= needed or scores[k] <= paths.unknown:
            return False
        switch = SWITCH + HELD_SWITCH * held
        if self.current is not None and scores[k] - scores[self.current] <= switch:
            return False
        rival = max((score for j, score in enumerate(scores) if j != k), default=-math.inf)
        return scores[k] - rival > OVER_OTHER_GESTURES

    def _change(self, state: int | None, evidence_steps: int) -> None:
        paths = self._paths
        odds = [math.exp(score) for score in (*paths.gestures, paths.unknown, paths.relaxed)]
        self.current, self._age, self.evidence_steps = state, 0, evidence_steps
        self.confidence = odds[-1 if state is None else state] / sum(odds)


def _odds(observation: Observation) -> list[float]:
    """Of each gesture, and last of the relaxed arm, from this window alone."""
    relaxed = max(observation.rest, *observation.letting_go, *observation.settling)
    return [*map(math.exp, map(max, observation.starting, observation.held)), math.exp(relaxed)]
