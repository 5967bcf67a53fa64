"""All that a gesture can be bound to."""

LOCK = "lock"
CLICKS = ("left-click", "right-click", "middle-click")
POINTER = {
    "pointer-left": (-1, 0),
    "pointer-right": (1, 0),
    "pointer-up": (0, -1),
    "pointer-down": (0, 1),
}
CHARACTER_ROWS = ("1234567890-=", "qwertyuiop[]", "asdfghjkl;'", "zxcvbnm,./")
ARROWS = ("left", "right", "up", "down")
NAMED_KEYS = (
    *("space", "enter", "escape", "tab", "backspace", "shift", "ctrl", "alt"),
    *("pageup", "pagedown", "home", "end", "delete"),
)
FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 13))
KEYS = (*"".join(CHARACTER_ROWS), *ARROWS, *NAMED_KEYS, *FUNCTION_KEYS)
ACTIONS = (*KEYS, *CLICKS, *POINTER, LOCK)

_ALIASES = {"return": "enter", "esc": "escape", "control": "ctrl", "click": "left-click"}
_TITLES = {"pageup": "Page up", "pagedown": "Page down", LOCK: "Lock and unlock"}


def action_named(name: str) -> str | None:
    """Whatever its case, and with or without its dashes."""
    known = {_bare(action): action for action in ACTIONS} | _ALIASES
    return known.get(_bare(name.strip().casefold()))


def action_title(action: str) -> str:
    if action in ARROWS:
        return f"{action.title()} arrow"
    return _TITLES.get(action, (action.replace("-", " ").strip() or action).capitalize())


def _bare(name: str) -> str:
    return "".join(letter for letter in name if letter not in "-_ ") or name
