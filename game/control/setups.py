"""A player's named set-ups."""

from collections.abc import Sequence
from dataclasses import replace

from calibration.profiles.bindings import MAX_SETUP_NAME, MAX_SETUPS, Setup, Wake
from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import normalise_name
from game.control.bindings import DEFAULT_PRESET, POINTING_PRESET, in_use, preset
from game.system.key_output.actions import LOCK
from gestures.errors import FlexbeatError

FIRST_NAME = "My keys"


def with_preset(setup: Setup, name: str, gestures: Sequence[str], *, left_arm: bool) -> Setup:
    """With these keys. The gesture that they need least is the wake gesture, if it has one."""
    keys = preset(name, gestures, left_arm=left_arm)
    if setup.wake is not None:
        spare = [g for g in gestures if g not in keys or keys[g].action == LOCK]
        able = spare or list(reversed(keys))
        gesture = setup.wake.gesture if setup.wake.gesture in able else able[0]
        keys = {g: binding for g, binding in keys.items() if binding.action != LOCK}
        setup = replace(setup, wake=replace(setup.wake, gesture=gesture))
    pointing = replace(setup.pointing, is_on=name == POINTING_PRESET)
    return replace(setup, bindings=keys, pointing=pointing)


def fitted(setup: Setup, gestures: Sequence[str]) -> Setup:
    """For a calibration whose gestures may have changed. It never loses its wake gesture."""
    bindings, wake = in_use(setup.bindings, gestures), setup.wake
    if wake is not None and wake.gesture not in gestures:
        wake = replace(wake, gesture=min(gestures, key=lambda gesture: gesture in bindings))
    return replace(setup, bindings=bindings, wake=wake)


class Setups:
    """A view of one profile's. Each change returns the profile to be saved."""

    def __init__(self, profile: Profile, gestures: Sequence[str]) -> None:
        self._profile, self._gestures = profile, gestures
        earlier = self._new() if profile.bindings is None else Setup(profile.bindings)
        self._saved = profile.setups or {FIRST_NAME: earlier}
        self.names = list(self._saved)
        self.name = profile.setup if profile.setup in self._saved else self.names[0]

    @property
    def current(self) -> Setup:
        return self[self.name]

    def __getitem__(self, name: str) -> Setup:
        found = self._matching(name)
        if found is None:
            raise FlexbeatError(
                f"{self._profile.name} has no set-up {name!r}. There are: {', '.join(self.names)}. "
                "Make one in the game, under Other games."
            )
        return fitted(self._saved[found], self._gestures)

    def changing(self, setup: Setup) -> Profile:
        return self._with(self._saved | {self.name: setup}, self.name)

    def choosing(self, name: str) -> Profile:
        return self._with(self._saved, name)

    def adding(self, name: str) -> Profile:
        if len(self.names) >= MAX_SETUPS:
            raise FlexbeatError(f"There is room for {MAX_SETUPS} set-ups. Delete one first.")
        name = self._free(name)
        return self._with(self._saved | {name: self._new()}, name)

    def renaming(self, name: str) -> Profile:
        name = self._free(name, own=self.name)
        return self._with({name if n == self.name else n: s for n, s in self._saved.items()}, name)

    def deleting(self) -> Profile:
        others = {name: setup for name, setup in self._saved.items() if name != self.name}
        return self._with(others, next(iter(others), ""))

    def _new(self) -> Setup:
        blank, left_arm = Setup(wake=Wake("")), self._profile.arm is Arm.LEFT
        return with_preset(blank, DEFAULT_PRESET, self._gestures, left_arm=left_arm)

    def _with(self, setups: dict[str, Setup], name: str) -> Profile:
        return self._profile.changed(setups=setups, setup=name, bindings=None)

    def _matching(self, name: str) -> str | None:
        wanted = normalise_name(name).casefold()
        return next(
            (each for each in self.names if each.casefold() == wanted or each == name), None
        )

    def _free(self, name: str, own: str | None = None) -> str:
        name = normalise_name(name)
        if not 0 < len(name) <= MAX_SETUP_NAME:
            raise FlexbeatError(f"Type a name of at most {MAX_SETUP_NAME} letters.")
        if self._matching(name) not in (None, own):
            raise FlexbeatError(f"There is already a set-up called {name}. Choose another name.")
        return name
