"""Gesture names, and other shared words. Any text can name a gesture; some have a picture."""

from datetime import date

REST = "rest"

# Name in files and models -> words on screen.
KNOWN_GESTURES = {
    "fist": "Fist",
    "open": "Open hand",
    "flexion": "Bend in",
    "extension": "Bend out",
    "radial": "Tilt to thumb",
    "ulnar": "Tilt to pinky",
    "pronation": "Palm down",
    "supination": "Palm up",
    "pinch": "Pinch",
    "rock": "Rock",
    "paper": "Paper",
    "scissors": "Scissors",
}


def title(gesture: str) -> str:
    """The words for a gesture on screen."""
    return "Relax" if gesture == REST else KNOWN_GESTURES.get(gesture.casefold(), gesture)


def join_words(words: list[str]) -> str:
    """["a", "b", "c"] -> "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def day_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def counted(count: int, noun: str) -> str:
    """`(2, "channel") -> "2 channels"`. For the terminal, whose words are not translated."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
