"""All that a gesture can be bound to. An action is one of these, or keys joined by `+`."""

import re
import unicodedata

from calibration.profiles.bindings import LOCK

RECENTRE = "recentre"
CLICKS = ("left-click", "right-click", "middle-click")
DOUBLE_CLICK, DRAG = "double-click", "drag"
POINTER = {
    "pointer-left": (-1, 0),
    "pointer-right": (1, 0),
    "pointer-up": (0, -1),
    "pointer-down": (0, 1),
}
WHEEL = {"wheel-up": (0, -1), "wheel-down": (0, 1), "wheel-left": (-1, 0), "wheel-right": (1, 0)}
CHARACTER_ROWS = ("1234567890-=", "qwertyuiop[]", "asdfghjkl;'", "zxcvbnm,./")
ARROWS = ("left", "right", "up", "down")
MODIFIERS = ("ctrl", "shift", "alt", "super")
NAMED_KEYS = (
    "space",
    "enter",
    "escape",
    "tab",
    "backspace",
    "pageup",
    "pagedown",
    "home",
    "end",
    "delete",
    "insert",
)
FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 13))
NUMBER_PAD = tuple(
    f"numpad-{name}"
    for name in (*"0123456789", "dot", "plus", "minus", "multiply", "divide", "enter")
)
PLAYER_KEYS = ("play-pause", "previous-track", "next-track", "mute")
"""These are only ever tapped. Held down, they would switch again and again."""
MEDIA_KEYS = (*PLAYER_KEYS, "volume-down", "volume-up")
KEYS = (
    *"".join(CHARACTER_ROWS),
    *ARROWS,
    *MODIFIERS,
    *NAMED_KEYS,
    *FUNCTION_KEYS,
    *NUMBER_PAD,
    *MEDIA_KEYS,
)
ALONE = (*POINTER, DOUBLE_CLICK, DRAG, RECENTRE, LOCK)
"""These are never part of a combination, and have no mode."""
ACTIONS = (*KEYS, *CLICKS, *WHEEL, *ALONE)

_MOST_PARTS, _LONGEST = 5, 40
_ALIASES = {
    "return": "enter",
    "esc": "escape",
    "control": "ctrl",
    "click": "left-click",
    "plus": "+",
    **dict.fromkeys(("cmd", "command", "win", "windows", "meta"), "super"),
    **{f"scroll{way}": f"wheel-{way}" for way in ARROWS},
    **dict.fromkeys(("recenter", "centre", "center"), RECENTRE),
}
_TITLES = {
    "pageup": "Page up",
    "pagedown": "Page down",
    "home": "Home key",
    "end": "End key",
    LOCK: "Lock",
    RECENTRE: "Re-centre",
    "play-pause": "Play or pause",
}


def parts_of(action: str) -> list[str]:
    """`"ctrl++" -> ["ctrl", "+"]`."""
    return re.findall(r"(.+?)(?:\+(?=.)|\Z)", action, re.DOTALL)


def action_named(name: str) -> str | None:
    """Whatever its case, and with or without its dashes. Any one character is a key."""
    name = unicodedata.normalize("NFC", name)
    parts = [_part_named(part) for part in parts_of(re.sub(r"\s*\+\s*", "+", name.strip()))]
    found = sorted(dict.fromkeys(filter(None, parts)), key=_rank)
    if not found or len(found) != len(parts) or len(found) > _MOST_PARTS:
        return None
    if len(found) > 1 and (set(found) & set(ALONE) or set(found[:-1]) & set(WHEEL)):
        return None
    return action if len(action := "+".join(found)) <= _LONGEST else None


def keys_of(action: str) -> list[str]:
    """The keys and buttons that it holds down."""
    if action in (DOUBLE_CLICK, DRAG):
        return [CLICKS[0]]
    return [part for part in parts_of(action) if part not in (*WHEEL, *ALONE)]


def action_title(action: str) -> str:
    return " + ".join(map(_part_title, parts_of(action)))


def _part_named(name: str) -> str | None:
    if len(name) == 1:
        lower = name.lower() if len(name.lower()) == 1 else name
        return lower if name.isprintable() and not name.isspace() else None
    known = {_bare(action): action for action in ACTIONS if len(action) > 1} | _ALIASES
    return known.get(_bare(name.casefold()))


def _rank(part: str) -> int:
    """Modifiers go down first."""
    return MODIFIERS.index(part) if part in MODIFIERS else len(MODIFIERS)


def _part_title(part: str) -> str:
    if part in ARROWS:
        return f"{part.title()} arrow"
    if len(part) == 1:
        return part.upper() if len(part.upper()) == 1 else part
    return _TITLES.get(part, part.replace("-", " ").capitalize())


def _bare(name: str) -> str:
    return "".join(letter for letter in name if letter not in "-_ ")
