"""Bindings from a preset, or from `GESTURE=KEY` on the command line."""

from collections.abc import Sequence

from calibration.profiles.bindings import Binding, Bindings, Mode
from game.system.key_output import actions
from game.system.key_output.actions import ACTIONS, DRAG, RECENTRE, action_named, action_title
from gestures.errors import FlexbeatError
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
