"""What one player should do next, from their plan and their history."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta

from calibration.profiles.history import Best, History, Plans
from calibration.profiles.plan import Dose
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.records import Pace, Profile
from game.activities.base.game import Game
from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.levels import is_passed, open_levels
from game.session.difficulty import USUAL_STEP, next_difficulty

_FIRST_STEPS = {Pace.OWN: 2.0}  # someone who could not calibrate to a beat


class Coach:
    """With `simulated`, it sees only the simulator's plays, and otherwise only the person's."""

    def __init__(self, history: History, today: date, *, simulated: bool) -> None:
        self._history, self._today, self._simulated = history, today, simulated
        self.plan = history.plan()

    def dose(self) -> Dose:
        doses = self._history.doses(self._today, simulated=self._simulated)
        return doses.get(self._today, Dose())

    def streak(self) -> int:
        doses = self._history.doses(date.min, simulated=self._simulated)
        return streak(doses, self._history.plans_as_played(simulated=self._simulated), self._today)

    def bests(self, activity: str = SONGS) -> dict[str, Best]:
        return self._history.bests(activity, simulated=self._simulated)

    def open_levels(self) -> list[str]:
        return open_levels(self.bests(), all_open=self.plan.all_levels_open)

    def fit(self, profile: Profile, gestures: tuple[str, ...], game: Game) -> PlayerFit:
        steered = SONGS if game.has_luck else game.id
        latest = self._history.latest(steered, 1, simulated=self._simulated)
        done: Counter[str] = Counter()
        for play in self._plays_today():
            done.update({name: tally.repetitions for name, tally in play.gestures.items()})
        return PlayerFit(
            gestures,
            self.plan,
            next_difficulty(latest, self.plan, _FIRST_STEPS.get(profile.pace, USUAL_STEP)),
            profile.lateness,
            profile.notes_wait,
            dict(done),
        )

    def next_up(self, games: Sequence[Game]) -> str:
        """The next song of today's plan, or the id of one of `games`."""
        # Songs carry most of the repetitions, and the games give a change.
        order = [name for game in games for name in (SONGS, SONGS, game.id)] or [SONGS]
        plays = [p for p in self._plays_today() if p.completed and p.activity in order]
        turn = len(plays) % len(order)
        if order[turn] != SONGS:
            return order[turn]
        bests, levels = self.bests(), self.open_levels()
        new = [level for level in levels if not is_passed(bests.get(level))]
        known = sorted(
            (level for level in levels if level not in new), key=lambda i: bests[i].latest
        )
        # A known song to warm up, and then a new one.
        return (known + new)[0] if turn % 3 == 0 and len(known) > 2 else (new + known)[0]

    def _plays_today(self) -> list[Play]:
        return self._history.since(self._today, simulated=self._simulated)


def streak(doses: dict[date, Dose], plans: Plans, today: date) -> int:
    """Days on which the plan was met, back to a week with more days off than it allows."""
    count, days_off, day = 0, 0, today
    while True:
        if plans.is_met(day, doses):
            count += 1
        elif day < today:  # today is not over
            days_off += 1
            if days_off > 7 - plans.on(day).days_a_week:
                return count
        if day.weekday() == 0:
            days_off = 0
        day -= timedelta(days=1)
