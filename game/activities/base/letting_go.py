"""Asking an arm that stays tense to let go, without nagging one that cannot."""

from game.activities.base.rules import Moment, Rules

TENSE_TONE = 0.25  # of a calibrated gesture
_STILL_WORKING = 0.4  # tone and tension together, with nothing to hold
_TENSE_SECONDS = 2.5  # a loose arm comes back sooner, even between the quickest notes
_SHORTEST_SECONDS, LONGEST_SECONDS = 2.0, 4.0  # of one request. The voice needs the first.
_QUIET_SECONDS = 20.0  # after a request. It doubles with each that was in vain.
MOST_REQUESTS = 4  # in one play


def is_tense(moment: Moment, *, is_holding: bool = False) -> bool:
    """Its background is raised, or it has not let go of a move."""
    is_working = not is_holding and moment.tone + moment.tension >= _STILL_WORKING
    return moment.tone >= TENSE_TONE or is_working


class LettingGo:
    """While it `is_asking`, the activity's time may not pass `until`."""

    def __init__(self, rules: Rules) -> None:
        self.until: float | None = None
        self._rules = rules
        self._requests = 0
        self._tense_for = self._asked_for = self._quiet_for = 0.0
        self._quiet = _QUIET_SECONDS

    @property
    def is_asking(self) -> bool:
        return self.until is not None

    def observe(self, moment: Moment, elapsed: float) -> None:
        """`elapsed` is on the clock, which goes on while the activity stands still."""
        tense = is_tense(moment, is_holding=self._rules.is_holding(moment))
        self._tense_for = self._tense_for + elapsed if tense else 0.0
        self._quiet_for -= elapsed
        if self.is_asking:
            self._asked_for += elapsed
            if self._asked_for >= (LONGEST_SECONDS if tense else _SHORTEST_SECONDS):
                self._quiet = 2 * self._quiet if tense else _QUIET_SECONDS
                self.stop()
        elif self._is_due():
            self.until, self._asked_for = self._rules.time_to_let_go(moment), 0.0
            self._requests += self.is_asking

    def stop(self) -> None:
        if self.is_asking:
            self.until, self._quiet_for = None, self._quiet

    def _is_due(self) -> bool:
        may_ask = self._quiet_for <= 0 and self._requests < MOST_REQUESTS
        return may_ask and self._tense_for >= _TENSE_SECONDS
