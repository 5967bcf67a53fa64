"""The spoken prompts. `assets/voice/prompts.toml` has their words."""

from functools import cache
from pathlib import Path

from game.system.assets import ASSETS
from gestures.vocabulary import KNOWN_GESTURES

_WITHOUT_A_BAND = {
    "signal_good": "sensors_good",
    "signal_bad": "sensors_bad",
    "lost_band": "sensors_bad",
    "band_slipped": "sensors_bad",
}


def prompt_file(name: str) -> Path:
    return ASSETS / "voice" / f"{name}.ogg"


def prompt_for(name: str, *, is_ring: bool) -> str:
    """The prompt, or the one that stands in for it where the sensors are on no band."""
    return name if is_ring else _WITHOUT_A_BAND.get(name, name)


def move_prompt(gesture: str) -> str:
    return f"move_{gesture.casefold()}" if gesture.casefold() in KNOWN_GESTURES else "move_own"


def button_prompt(button_id: str) -> str | None:
    name = f"button_{button_id}"
    return name if name in _names() else None


@cache
def _names() -> frozenset[str]:
    return frozenset(file.stem for file in (ASSETS / "voice").glob("*.ogg"))
