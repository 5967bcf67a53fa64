"""Bindings from a preset, or from `GESTURE=KEY` on the command line."""

from collections.abc import Sequence

from calibration.profiles.bindings import Binding, Bindings, Mode
from game.system.key_output.actions import ACTIONS, DRAG, LOCK, RECENTRE, action_named
from gestures.errors import FlexbeatError

DEFAULT_PRESET, POINTING_PRESET = "arrows", "point"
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
    POINTING_PRESET: "Point",
}
# The gestures that feel like each of those ways, for a right arm.
_NATURAL = (("flexion",), ("extension",), ("radial", "open", "paper"), ("ulnar", "fist", "rock"))


def preset(
    name: str, gestures: Sequence[str], *, left_arm: bool = False, wake: str | None = None
) -> Bindings:
    """A gesture that is left over becomes the lock. With a `wake` gesture there is no lock, and
    that gesture gets a key only if the set needs it."""
    left, right, up, down = _NATURAL
    if left_arm:
        left, right = right, left
    wishes: list[tuple[Binding, tuple[str, ...]]]
    if name == "one-button":
        wishes = [(Binding("space"), ("fist",))]
    elif name == "slides":
        wishes = [(Binding("pagedown", Mode.TAP), right), (Binding("pageup", Mode.TAP), left)]
    elif name == POINTING_PRESET:
        actions = ("left-click", "wheel-down", "wheel-up", "right-click", RECENTRE, DRAG)
        suited: list[tuple[str, ...]] = [("fist", "pinch"), left, right, (), (), ()]
        # One gesture is kept free, as waking also re-centres.
        wishes = list(zip(map(Binding, actions), suited, strict=True))[: max(1, len(gestures) - 1)]
    else:
        wishes = list(zip(map(Binding, _PRESETS[name]), (left, right, up, down, ()), strict=True))
    if wake is not None and len(gestures) > len(wishes):
        gestures = [gesture for gesture in gestures if gesture != wake]
    wishes = [*wishes, *[(Binding(LOCK), ())] * (wake is None)][: len(gestures)]
    found: Bindings = {}
    for binding, liked in wishes:
        if gesture := next((g for g in liked if g in gestures and g not in found), None):
            found[gesture] = binding
    spare = [gesture for gesture in gestures if gesture not in found]
    return found | dict(zip(spare, [b for b, _ in wishes if b not in found.values()], strict=False))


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
