"""Timed inputs for rules, with no signal behind them."""

from dataclasses import dataclass

from game.activities.base.rules import Moment

LEAD = 0.2


@dataclass(frozen=True)
class Held:
    """Recognised from `start` up to `stop`. A "rest" is tension that is no gesture."""

    gesture: str
    start: float
    stop: float
    effort: float = 1.0
    tone: float = 0.0


def moments(inputs, seconds):
    before = "rest"
    for step in range(1, round(seconds * 20) + 1):
        time = step / 20
        now = next(
            (h for h in inputs if h.start - 1e-6 <= time < h.stop - 1e-6), Held("rest", 0, 0, 0)
        )
        started = now.gesture not in ("rest", before)
        yield Moment(
            time, now.gesture, now.effort, now.effort, started, LEAD * started, tone=now.tone
        )
        before = now.gesture


def replay(rules, inputs, seconds=None):
    """The grades, in the order in which they were given."""
    found = [j for m in moments(inputs, seconds or rules.seconds + 0.1) for j in rules.observe(m)]
    return " ".join(judgement.grade for judgement in found)
