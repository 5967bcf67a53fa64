"""Bindings from a preset, or from `GESTURE=KEY` on the command line."""

from collections.abc import Sequence

from calibration.profiles.bindings import Binding, Bindings, Mode
from game.system.key_output.actions import ACTIONS, LOCK, action_named
from gestures.errors import FlexbeatError

DEFAULT_PRESET = "arrows"
# Left, right, up, down, and what a fifth gesture does.
_PRESETS = {
    "arrows": ("left", "right", "up", "down", "space"),
    "wasd": ("a", "d", "w", "s", "space"),
    "mouse": ("pointer-left", "pointer-right", "pointer-up", "pointer-down", "left-click"),
}
PRESETS = {
    "arrows": "Arrows",
    "wasd": "WASD",
    "one-button": "One button",
    "slides": "Slides",
    "mouse": "Mouse",
}
# The gestures that feel like each of those ways, for a right arm.
_NATURAL = (("flexion",), ("extension",), ("radial", "open", "paper"), ("ulnar", "fist", "rock"))


def preset(name: str, gestures: Sequence[str], *, left_arm: bool = False) -> Bindings:
    """A gesture that is left over becomes the lock."""
    left, right, up, down = _NATURAL
    if left_arm:
        left, right = right, left
    wishes: list[tuple[Binding, tuple[str, ...]]]
    if name == "one-button":
        wishes = [(Binding("space"), ("fist",))]
    elif name == "slides":
        wishes = [(Binding("pagedown", Mode.TAP), right), (Binding("pageup", Mode.TAP), left)]
    else:
        wishes = list(zip(map(Binding, _PRESETS[name]), (left, right, up, down, ()), strict=True))
    wishes = [*wishes, (Binding(LOCK), ())][: len(gestures)]
    found: Bindings = {}
    for binding, liked in wishes:
        if gesture := next((g for g in liked if g in gestures and g not in found), None):
            found[gesture] = binding
    spare = [gesture for gesture in gestures if gesture not in found]
    return found | dict(zip(spare, [b for b, _ in wishes if b not in found.values()], strict=False))


def in_use(saved: Bindings | None, gestures: Sequence[str], *, left_arm: bool = False) -> Bindings:
    """The saved bindings that still apply; with none saved, the default preset."""
    if saved is None:
        return preset(DEFAULT_PRESET, gestures, left_arm=left_arm)
    return {g: each for g, each in saved.items() if g in gestures and each.action in ACTIONS}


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
        gesture = known[text[:cut].strip().casefold()]
        key, _, mode = text[cut + 1 :].partition(":")
        action, mode = action_named(key), mode.strip().casefold() or Mode.HOLD
        if action is None:
            raise FlexbeatError(
                f"--map {text}: there is no key {key!r}. Use a letter, a digit, or one of: "
                f"{', '.join(action for action in ACTIONS if len(action) > 1)}."
            )
        if mode not in tuple(Mode):
            raise FlexbeatError(f"--map {text}: after the colon, write one of: {', '.join(Mode)}.")
        if gesture in found:
            raise FlexbeatError(f"--map names {gesture} twice. Keep one.")
        found[gesture] = Binding(action, Mode(mode))
    return found
