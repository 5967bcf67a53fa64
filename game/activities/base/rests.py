"""When to rest. This goes by time and by results; it measures no muscle fatigue."""

from collections import deque

from calibration.profiles.plan import Plan

_RECENT = 10
_EARLIER = 30
_DECLINED_SHARE = 0.3  # by chance, a player at 80% falls to this in about 1 of 1,000 tens
_LEAST_FALL = 0.35


class RestPlanner:
    """Follows one session. Times are on the program's clock."""

    def __init__(self) -> None:
        self._outcomes: deque[bool] = deque(maxlen=_RECENT + _EARLIER)
        self._played = 0.0
        self._stopped_at: float | None = None

    def note(self, *, hit: bool) -> None:
        self._outcomes.append(hit)

    def is_declining(self) -> bool:
        outcomes = list(self._outcomes)
        earlier, recent = outcomes[:-_RECENT], sum(outcomes[-_RECENT:]) / _RECENT
        if len(earlier) < _RECENT:
            return False
        return recent <= _DECLINED_SHARE and sum(earlier) / len(earlier) - recent >= _LEAST_FALL

    def forget_results(self) -> None:
        """A break was offered, and is not offered again for the same results."""
        self._outcomes.clear()

    def played(self, seconds: float, now: float) -> None:
        self._played, self._stopped_at = self._played + seconds, now

    def rest_owed(self, plan: Plan, now: float) -> float:
        """Seconds of planned rest still to take. Time since the last activity counts as rest."""
        if self._stopped_at is None or plan.rest_every_minutes is None:
            return 0.0
        owed = plan.rest_seconds - (now - self._stopped_at)
        if owed <= 0:
            self.rested()
        return owed if self._played >= 60 * plan.rest_every_minutes else 0.0

    def rested(self) -> None:
        self._played = 0.0
