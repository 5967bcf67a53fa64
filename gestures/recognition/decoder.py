"""Evidence in, a calm state out.

    rest -> starting -> held -> letting go -> settling -> rest

The decoder keeps the score of the most likely way into each state (Viterbi's rule), and into one
more for an unknown movement. The state that is shown changes once another leads by a margin.
Scores, costs and margins are log odds. A step takes one of `Observer`'s rows, about every 25 ms.
"""

import math
from collections.abc import Sequence

from gestures.errors import FlexbeatError
from gestures.recognition.parameters import PARAMETERS, DecoderParameters

DEFAULT_SENSITIVITY = 0.5
NO_GESTURE = -1
_TRUST_STEPS = 20  # of recognised rest, before which nothing shows that the model fits today's arm
_FORGETTING_STEPS = 160  # without a gesture, after which strong moves are half forgotten
_STIRRING = 0.2  # below this effort, a candidate is shown ever more faintly
_NEVER = -1e30


class Decoder:
    """Follows one stream. `sensitivity` runs from 0 (calmest) to 1 (quickest).

    While a gesture is under way, evidence counts `release_gain` times. From rest it never does, so
    that a faint arm gives no more false starts than a strong one.

    The steps run for every window, so they compare where they could call `max`. `benchmarks.tune`
    compiles them, so they use only numbers and lists of numbers.
    """

    def __init__(
        self,
        gestures: int,
        sensitivity: float = DEFAULT_SENSITIVITY,
        release_gain: float = 1.0,
        parameters: DecoderParameters = PARAMETERS.decoder,
    ) -> None:
        if not 0 <= sensitivity <= 1:
            raise FlexbeatError(f"Sensitivity {sensitivity:g} is out of range. Give 0 to 1.")
        caution, p = 2 ** (1 - 2 * sensitivity), parameters
        self._p, self._release_gain = p, release_gain
        self._weight, self._faint = p.weight / caution, p.faint * caution**0.5
        self._tolerance = caution**-0.7
        self._relaxed = 0.0
        self._unknown = self._best = self._second = self._own = -p.start_cost
        self._starting, self._held = [-p.start_cost] * gestures, [-p.start_cost] * gestures
        self._letting_go, self._settling = [_NEVER] * gestures, [_NEVER] * gestures
        self._moving_steps, self._release_steps = [0] * gestures, [0] * gestures
        self._scales = [1.0] * gestures  # how strong each gesture has lately been
        self._age = self._known_rests = self._leader = 0
        self._hold_margin = self._readiness = self._peak = self._total = 0.0
        self.current = NO_GESTURE
        """The number of the gesture under way."""
        self.evidence_steps = 0
        """For how long the evidence for the latest change had been gathering."""

    def step(self, row: Sequence[float]) -> int:
        """Take one window's row, and return the state after it."""
        p, current, efforts = self._p, self.current, 2 + 6 * len(self._held)
        self._age += 1
        self._hold_margin -= self._hold_margin / p.after_hold_steps
        settled = self._age / p.held_steps if self._age < p.held_steps else 1.0
        if current != NO_GESTURE:
            effort = row[efforts + current]
            self._peak = max(effort, self._peak - self._peak / p.peak_steps)
            self._total += effort
        self._step_paths(row, settled)
        leader, best = self._leader, self._best
        other = self._relaxed if self._relaxed > self._unknown else self._unknown
        self._readiness = 0.0
        if leader != current and best - other > -p.start_cost:
            effort, full = row[efforts + leader], p.full_effort * self._scales[leader]
            needed = p.over_rest + self._hold_margin
            if effort < full:
                tone = row[efforts + len(self._held) + leader]
                faint = self._faint / (1 + self._moving_steps[leader] / p.faint_steps)
                needed += (faint + p.tone_faint * tone) * (1 - effort / full)
            self._readiness = (best - other + p.start_cost) / (needed + p.start_cost)
            self._readiness *= min(1.0, effort / _STIRRING)
            is_clear = best > self._unknown and best - self._second > p.over_others
            if is_clear and best - self._relaxed > needed:
                self.current, self.evidence_steps = leader, self._moving_steps[leader]
                self._age, self._peak, self._total = 0, effort, 0.0
                return leader
        if current != NO_GESTURE and other - self._own > p.release:
            self.current, self.evidence_steps = NO_GESTURE, self._release_steps[current] + 1
            scale = max(_STIRRING, self._total / self._age / p.usual_effort) ** p.scale_power
            self._age, self._hold_margin, self._readiness = 0, p.after_hold * settled**2, 0.0
            self._scales[current] += p.scale_rate * (scale - self._scales[current])
        if self._age % _FORGETTING_STEPS == _FORGETTING_STEPS - 1 and current == NO_GESTURE:
            for k, scale in enumerate(self._scales):  # or one who has tired would be locked out
                self._scales[k] = min(scale, (1 + scale) / 2)
        return self.current

    def _step_paths(self, row: Sequence[float], settled: float) -> None:
        p, current, n, weight = self._p, self.current, len(self._held), self._weight
        starting, held = self._starting, self._held
        letting_go, settling = self._letting_go, self._settling
        moving_steps, release_steps = self._moving_steps, self._release_steps
        start_bias, hold_bias, release_cost = p.start_bias, p.hold_bias, p.release_cost
        novelty_weight, tone_share = p.novelty_weight, p.tone_share
        if row[0] == 0 and row[1 + 4 * n] < 1:
            self._known_rests += 1
        tolerance = self._tolerance if self._known_rests >= _TRUST_STEPS else p.leniency
        start_limit, hold_limit = p.start_limit * tolerance, p.hold_limit * tolerance
        gain = 1.0 if current == NO_GESTURE else self._release_gain
        loud = row[2 + 6 * n + self._leader] / self._scales[self._leader] - p.loud_effort
        loud = 0.0 if loud < 0 else p.loud * min(loud, 1.0)
        calm = self._relaxed if self._relaxed > self._unknown else self._unknown
        anew = calm - p.start_cost
        best = second = relaxed = own = unknown_fit = _NEVER
        for k in range(n):
            start, hold = gain * row[1 + k] - start_bias, gain * row[1 + n + k] - hold_bias
            start_novelty = row[2 + 4 * n + k] / start_limit
            hold_novelty = row[2 + 5 * n + k] / hold_limit
            entry, effort, least = anew, row[2 + 6 * n + k], tone_share * row[2 + 7 * n + k]
            if k == current:  # if it could start anew, it would never fall far enough behind
                entry, least = _NEVER, least + p.fade_share * self._peak
                start_novelty *= tolerance / p.leniency
                hold_novelty *= tolerance / p.leniency
                hold += p.held_bonus * settled
            if effort < least:
                fade = p.fade * (1 - effort / least)
                start, hold = start - fade, hold - fade
            # An unknown movement fits as well as the nearest gesture, once that is a poor match.
            if start_novelty > 1:
                unlike, start = start, start - novelty_weight * (start_novelty - 1)
            else:
                unlike = start - novelty_weight * (1 - start_novelty)
            unknown_fit = unlike if unlike > unknown_fit else unknown_fit
            if hold_novelty > 1:
                unlike, hold = hold, hold - novelty_weight * (hold_novelty - 1)
            else:
                unlike = hold - novelty_weight * (1 - hold_novelty)
            unknown_fit = unlike if unlike > unknown_fit else unknown_fit
            begun, released, calmed = starting[k], letting_go[k], settling[k]
            moving = begun if begun > held[k] else held[k]
            moving_steps[k] = 1 if entry > moving else moving_steps[k] + 1
            starting[k] = begun = (entry if entry > begun else begun) + weight * start
            held[k] = score = (entry if entry > moving else moving) + weight * hold
            calmed = released if released > calmed else calmed
            settling[k] = calmed = calmed + weight * (gain * row[1 + 3 * n + k] - loud)
            if moving - release_cost > released:
                released, release_steps[k] = moving - release_cost, 0
            else:
                release_steps[k] += 1
            letting_go[k] = released = released + weight * (gain * row[1 + 2 * n + k] - loud)
            relaxed = calmed if calmed > relaxed else relaxed
            relaxed = released if released > relaxed else relaxed
            score = begun if begun > score else score
            own = score if k == current else own
            if score > best:
                best, second, self._leader = score, best, k
            elif score > second:
                second = score
        rest = calm + weight * (gain * row[0] - loud)
        left = (self._relaxed if self._relaxed > self._best else self._best) - p.unknown_cost
        self._unknown = (left if left > self._unknown else self._unknown) + weight * unknown_fit
        self._relaxed = rest if rest > relaxed else relaxed
        self._best, self._second, self._own = best, second, own

    def candidate(self) -> tuple[int, float]:
        """The gesture that may be starting, and how far it is toward a decision, from 0 to 1."""
        if self.current != NO_GESTURE or self._readiness <= 0:
            return NO_GESTURE, 0.0
        return self._leader, min(1.0, self._readiness)

    def confidence(self) -> float:
        """The chance of the state that is shown, by the paths into each."""
        scores = [*map(max, self._starting, self._held), self._unknown, self._relaxed]
        best = max(scores)
        return math.exp(scores[self.current] - best) / sum(math.exp(s - best) for s in scores)


def chance(row: Sequence[float], gestures: int, state: int) -> float:
    """Of a gesture, or of the relaxed arm, from one row alone."""
    total = own = math.exp(max(row[0], *row[1 + 2 * gestures : 1 + 4 * gestures]))
    for k in range(gestures):
        start, hold = row[1 + k], row[1 + gestures + k]
        odds = math.exp(start if start > hold else hold)
        total, own = total + odds, odds if k == state else own
    return own / total
