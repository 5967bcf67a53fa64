"""How a set-up turns on and off, in sentences for the window and the terminal."""

from calibration.profiles.bindings import Setup
from game.control.idleness import usual_idle_seconds
from gestures.recognition.commands.wake import Pattern

_TURNING_ON = {
    Pattern.TWO_MOVES: "Make {} twice to turn keys on.",
    Pattern.TWO_HOLDS: "Hold {} twice to turn keys on.",
    Pattern.THREE_HOLDS: "Hold {} three times to turn keys on.",
}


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
