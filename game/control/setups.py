"""A player's named set-ups."""

from collections.abc import Sequence
from dataclasses import replace

from calibration.profiles.bindings import (
    FIRST_NAME,
    MAX_SETUP_NAME,
    MAX_SETUPS,
    SETUP_VERSION,
    Setup,
    Wake,
)
from calibration.profiles.records import Arm, Pace, Profile
from calibration.profiles.store import normalise_name
from game.control.bindings import DEFAULT_PRESET, POINTING_PRESET, in_use, preset
from gestures.errors import FlexbeatError


def usual_wake(player: Profile | None) -> Wake:
    """With no gesture yet. Someone who calibrates at their own pace cannot move twice quickly."""
    return Wake("", is_slow=True if player and player.pace is Pace.OWN else None)


def with_preset(setup: Setup, name: str, gestures: Sequence[str], *, left_arm: bool) -> Setup:
    """With these keys. The gesture that they need least is the wake gesture, if it has one."""
    keys, wake = preset(name, gestures, left_arm=left_arm), setup.wake
    if wake is not None:
        able = [gesture for gesture in gestures if gesture not in keys] or list(keys)[-1:]
        wake = wake if wake.gesture in able else replace(wake, gesture=able[0])
        keys = preset(name, gestures, left_arm=left_arm, wake=wake.gesture)
    pointing = replace(setup.pointing, is_on=name == POINTING_PRESET)
    return replace(setup, bindings=keys, wake=wake, pointing=pointing)


def fitted(setup: Setup, gestures: Sequence[str]) -> Setup:
    """For a calibration whose gestures may have changed. It never loses its wake gesture."""
    setup = replace(setup, bindings=in_use(setup.bindings, gestures))
    if setup.wake is None or setup.wake.gesture in gestures:
        return setup
    # A lock is the best choice, and then a gesture that does nothing.
    gesture = min(gestures, key=lambda g: (setup.has_key(g), g not in setup.bindings))
    return replace(setup, wake=replace(setup.wake, gesture=gesture))


class Setups:
    """A view of one profile's. Each change returns the profile to be saved."""

    def __init__(self, profile: Profile, gestures: Sequence[str]) -> None:
        self._profile, self._gestures = profile, gestures
        self._saved = profile.setups or {FIRST_NAME: self._new()}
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
        blank, left_arm = Setup(wake=usual_wake(self._profile)), self._profile.arm is Arm.LEFT
        return with_preset(blank, DEFAULT_PRESET, self._gestures, left_arm=left_arm)

    def _with(self, setups: dict[str, Setup], name: str) -> Profile:
        setups = {each: replace(setup, version=SETUP_VERSION) for each, setup in setups.items()}
        return self._profile.changed(setups=setups, setup=name)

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
