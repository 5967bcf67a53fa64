"""A player's named set-ups: their keys, from a preset or `GESTURE=KEY`, and how they wake."""

from collections.abc import Sequence
from dataclasses import replace

from calibration.profiles.bindings import (
    FIRST_NAME,
    MAX_SETUP_NAME,
    MAX_SETUPS,
    SETUP_VERSION,
    Binding,
    Bindings,
    Mode,
    Setup,
    Wake,
)
from calibration.profiles.records import Arm, Pace, Profile
from calibration.profiles.store import normalise_name
from game.control.controller import usual_idle_seconds
from game.system.key_output import actions
from game.system.key_output.actions import ACTIONS, DRAG, RECENTRE, action_named, action_title
from gestures.errors import FlexbeatError
from gestures.recognition.commands.wake import Pattern
from gestures.vocabulary import join_words

DEFAULT_PRESET, POINTING_PRESET = "arrows", "point"
PRESETS = {
    "arrows": "Arrows",
    "wasd": "WASD",
    "one-button": "One button",
    "slides": "Slides",
    "mouse": "Mouse",
    POINTING_PRESET: "Point",
}
# The gestures that feel like each way, for a right arm.
_LEFT, _RIGHT = ("flexion",), ("extension",)
_UP, _DOWN = ("radial", "open", "paper"), ("ulnar", "fist", "rock")
_OTHER_ARM = {"flexion": "extension", "extension": "flexion"}
_Wishes = dict[str, tuple[str, ...]]
# What each set needs, with the gestures that suit it, and what it does with any more gestures.
_NEEDED: dict[str, _Wishes] = {
    "arrows": {"left": _LEFT, "right": _RIGHT, "up": _UP, "down": _DOWN},
    "wasd": {"a": _LEFT, "d": _RIGHT, "w": _UP, "s": _DOWN},
    "one-button": {"space": ("fist",)},
    "slides": {"pagedown": _RIGHT, "pageup": _LEFT},
    "mouse": dict(zip(actions.POINTER, (_LEFT, _RIGHT, _UP, _DOWN), strict=True))
    | {"left-click": ()},
    POINTING_PRESET: {"left-click": ("fist", "pinch")},
}
_EXTRA: dict[str, _Wishes] = {
    "arrows": {"space": ()},
    "wasd": {"space": ()},
    POINTING_PRESET: {"wheel-down": _LEFT, "wheel-up": _RIGHT}
    | dict.fromkeys(("right-click", RECENTRE, DRAG), ()),
}

_TURNING_ON = {
    Pattern.TWO_MOVES: "Make {} twice to turn keys on.",
    Pattern.TWO_HOLDS: "Hold {} twice to turn keys on.",
    Pattern.THREE_HOLDS: "Hold {} three times to turn keys on.",
}


def preset(
    name: str, gestures: Sequence[str], *, left_arm: bool = False, wake: str | None = None
) -> Bindings:
    """The `wake` gesture gets a key only if the set cannot do without."""
    if len(gestures) > len(_NEEDED[name]):
        gestures = [gesture for gesture in gestures if gesture != wake]
    wishes = list((_NEEDED[name] | _EXTRA.get(name, {})).items())[: len(gestures)]
    found: dict[str, str] = {}
    for action, suited in wishes:
        liked = (_OTHER_ARM.get(g, g) if left_arm else g for g in suited)
        if gesture := next((g for g in liked if g in gestures), None):
            found[gesture] = action
    spare = [gesture for gesture in gestures if gesture not in found]
    found |= zip(spare, [a for a, _ in wishes if a not in found.values()], strict=False)
    mode = Mode.TAP if name == "slides" else Mode.HOLD
    return {gesture: Binding(action, mode) for gesture, action in found.items()}


def shortfall(name: str, bindings: Bindings) -> str:
    """What a set lacks with these keys, as a sentence, or nothing."""
    have = {binding.action for binding in bindings.values()}
    lacking = [action_title(action) for action in _NEEDED[name] if action not in have]
    if not lacking:
        return ""
    count = len(_NEEDED[name])
    return f"{PRESETS[name]} needs {count} gestures. There is none for {join_words(lacking)}."


def in_use(saved: Bindings, gestures: Sequence[str]) -> Bindings:
    """The saved bindings that still apply."""
    return {g: b for g, b in saved.items() if g in gestures and action_named(b.action) == b.action}


def parse_bindings(texts: Sequence[str], gestures: Sequence[str]) -> Bindings:
    """Each text is `GESTURE=KEY`, or `GESTURE=KEY:MODE`."""
    known, found = {gesture.casefold(): gesture for gesture in gestures}, Bindings()
    for text in texts:
        # Both a gesture's name and a key can hold an equals sign.
        cuts = [i for i, letter in enumerate(text) if letter == "="]
        cut = next((i for i in reversed(cuts) if text[:i].strip().casefold() in known), None)
        if cut is None:
            raise FlexbeatError(
                f"--map {text}: write GESTURE=KEY, with one of the gestures {', '.join(gestures)}."
            )
        gesture, key, mode = known[text[:cut].strip().casefold()], text[cut + 1 :], ""
        if action_named(key) is None and ":" in key:  # a colon can be the key, too
            key, _, mode = key.rpartition(":")
        action, mode = action_named(key), mode.strip().casefold() or Mode.HOLD
        if action is None:
            raise FlexbeatError(
                f"--map {text}: there is no key {key!r}. Use one character, keys joined as in "
                f"ctrl+z, or one of: {', '.join(action for action in ACTIONS if len(action) > 1)}."
            )
        if mode not in tuple(Mode):
            raise FlexbeatError(f"--map {text}: after the colon, write one of: {', '.join(Mode)}.")
        if gesture in found:
            raise FlexbeatError(f"--map names {gesture} twice. Keep one.")
        found[gesture] = Binding(action, Mode(mode))
    return found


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


def duration(seconds: float) -> str:
    if seconds < 60 or seconds % 60:
        return "1 second" if seconds == 1 else f"{seconds:g} seconds"
    return "1 minute" if seconds == 60 else f"{seconds / 60:g} minutes"


def turning_on(gesture: str, pattern: Pattern) -> str:
    return _TURNING_ON[pattern].format(gesture)


def turning_off(setup: Setup) -> str:
    assert setup.wake is not None
    if setup.wake_turns_off:
        return "The same turns them off."
    if setup.wake.idle_seconds == 0:
        return "The Pause button turns them off."
    idle = duration(setup.wake.idle_seconds or usual_idle_seconds(setup))
    return f"The Pause button turns them off, and so does a rest of {idle}."
