"""The person who is playing: their profile, plan and history."""

from datetime import datetime

from calibration.profiles.history import History
from calibration.profiles.plan import Plan
from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import Store


class Player:
    """With no `profile` they are a guest, with the usual choices. Nothing of theirs is saved."""

    def __init__(self, store: Store, profile: Profile | None) -> None:
        self._store = store
        self.is_guest = profile is None
        self.profile = profile or Profile(0, "Guest", Arm.RIGHT)

    @property
    def history(self) -> History:
        return self._store.history(self.profile)

    @property
    def plan(self) -> Plan:
        return self.history.plan()

    @property
    def left_handed(self) -> bool:
        return self.profile.arm is Arm.LEFT

    def now(self) -> datetime:
        """The time that their records are given."""
        return self._store.now()

    def change(self, **changes: object) -> None:
        self.save(self.profile.changed(**changes))

    def save(self, profile: Profile) -> None:
        self.profile = self._store.save_profile(profile, before=self.profile)

    def reload(self) -> None:
        self.profile = self._store.reloaded(self.profile)
