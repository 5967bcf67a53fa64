"""A computer with a store and a clock of its own, for tests of merging."""

from datetime import date, timedelta

from calibration.link.sync import sync
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from game.activities.journey.progress import read_journey
from game.report.progress import Progress
from tests.support.history import NOON, play

MONDAY = NOON + timedelta(days=1)
YEAR = timedelta(days=365)


class Computer:
    def __init__(self, folder, now=MONDAY):
        self.now, self.folder = now, folder
        self.store = Store(folder, lambda: self.now)

    kim = property(lambda self: self.store.profile_named("Kim"))
    history = property(lambda self: self.store.history(self.kim))
    plan = property(lambda self: self.history.plan())

    def change(self, **changes):
        self.history.change_plan(**changes)

    def play(self, repetitions=100, **others):
        return self.history.add(play(now=self.now, repetitions=repetitions, **others))

    def play_days(self, days):
        """On weekdays."""
        for _ in range(days):
            if self.now.weekday() < 5:
                self.play()
            self.now += timedelta(days=1)

    def export(self, name="kim"):
        export_profile(self.store, self.kim, file := self.folder / f"{name}.flexbeat")
        return file

    def take(self, other):
        file = other.export() if isinstance(other, Computer) else other
        return " ".join(import_profile(self.store, file).sentences())

    def sync(self):
        return sync(self.store, self.kim)

    def journey(self):
        return read_journey(self.history, self.now.date(), simulated=False)

    def adherence(self):
        return Progress.read(self.history, self.now.date(), None, simulated=False).adherence()

    def days_met(self):
        goals, doses = (
            self.history.goals(simulated=False),
            self.history.doses(date.min, simulated=False),
        )
        return {day for day, dose in doses.items() if goals.is_met(day, dose)}
